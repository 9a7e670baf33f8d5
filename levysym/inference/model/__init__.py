"""The likelihood, the estimates and the law's moments."""

from ._batch import BATCH_VALUES, Batch, in_batches, normalised, rows_per_batch, thinning
from ._estimates import MLE, Estimate, estimate_both, estimate_scale, obstacle_to_the_joint_fit
from ._moments import qcm, qcv, sample_qcm, sample_qcv
from ._precise import constant, precisely
from ._roots import decreasing_root

__all__ = [
    "BATCH_VALUES",
    "MLE",
    "Batch",
    "Estimate",
    "constant",
    "decreasing_root",
    "estimate_both",
    "estimate_scale",
    "in_batches",
    "normalised",
    "obstacle_to_the_joint_fit",
    "precisely",
    "qcm",
    "qcv",
    "rows_per_batch",
    "sample_qcm",
    "sample_qcv",
    "thinning",
]
