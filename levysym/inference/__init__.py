"""Estimators, statistics, null distributions, tests and power. Import them from `levysym`."""

from ._comparing import compare
from ._fitting import fit, plot_estimators
from ._power import power
from ._testing import levy_battery, levy_test
from .laws import ALTERNATIVES
from .model import qcm, qcv, sample_qcm, sample_qcv
from .results import BatteryResult, CompareResult, FitResult, LawFit, LevyTestResult, PowerResult
from .sample import Recorded, recorded
from .statistics import Statistic, statistic

__all__ = [
    "ALTERNATIVES",
    "BatteryResult",
    "CompareResult",
    "FitResult",
    "LawFit",
    "LevyTestResult",
    "PowerResult",
    "Recorded",
    "Statistic",
    "compare",
    "fit",
    "levy_battery",
    "levy_test",
    "plot_estimators",
    "power",
    "qcm",
    "qcv",
    "recorded",
    "sample_qcm",
    "sample_qcv",
    "statistic",
]
