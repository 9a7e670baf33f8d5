"""`fit`, and the estimators compared."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._errors import InputError
from ..generated.declarations import ESTIMATOR_WINDOWS
from ..report import plots
from .calibration import Estimator, Intervals
from .engine import DEFAULT_SEED, MAX_RESAMPLES, MAX_SIZE, Runner, null_draws, seed_from
from .model import Estimate, estimate_both, estimate_scale, obstacle_to_the_joint_fit
from .results import AnalysedData, FitResult
from .sample import Array, Group, arguments, read, require_observations, window
from .statistics import OUT_OF_RANGE


def fit(
    x: ArrayLike,
    method: str = "mle",
    *,
    split: tuple[float, float] | None = None,
    loc: float | None = 0.0,
    n_resamples: int | None = None,
    rng: Any = DEFAULT_SEED,
    axis: int = 0,
    nan_policy: str = "raise",
    workers: Any = None,
) -> FitResult:
    """Estimate the scale of a one-sided Lévy distribution, and if need be its location.

    Parameters
    ----------
    x : array_like
        Independent observations. With more than one dimension, each sample lies along `axis`.
    method : {"mle", "cov", "qcm", "qcv"}
        Maximum likelihood, the covariance of 1/x and its log, or the mean or variance on a window.
    split : (a, b), optional
        The window; by default (0.02, 0.48) for "qcm" and (0, 0.7) for "qcv".
    loc : float or None, default 0
        The known location. None fits it too, by maximum likelihood.
    n_resamples, rng, workers
        For intervals that are simulated; as for `levy_test`.
    nan_policy : {"raise", "omit"}

    Returns
    -------
    FitResult

    Examples
    --------
    >>> import levysym as ls
    >>> result = fit(1 / ls.load_dataset("vessels"))
    >>> round(result.scale, 5), result.conf_int().round(5)
    (0.00174, array([[0.00083, 0.00297]]))
    """
    loc = arguments.location(loc)
    estimator = _estimator(method, split)
    if loc is None and estimator.method != "mle":
        raise InputError(
            f'only method="mle" can fit the location, so method="{estimator.method}" needs a known '
            "loc; for a scale free of location alone, take sqrt(sample_qcv(x, a, b) / qcv(a, b))"
        )
    if n_resamples is not None:
        n_resamples = arguments.count("n_resamples", n_resamples, MAX_RESAMPLES)
    intervals = Intervals(estimator, loc is not None, n_resamples, seed_from(rng), Runner(workers))
    data = AnalysedData(read(x, axis=axis, nan_policy=nan_policy, above=loc), loc)
    estimates = tuple(_estimate(data, g, estimator.estimate) for g in data.samples.groups)
    return FitResult(data, estimates, intervals)


def plot_estimators(
    n: int,
    *,
    scale: float = 1.0,
    n_resamples: int = 10_000,
    rng: Any = DEFAULT_SEED,
    ax: Any = None,
) -> Any:
    """Draw boxplots of the four estimates of the scale, over Lévy samples of size n.

    Parameters
    ----------
    n : int
    scale : float
        The true scale, which a line marks.
    n_resamples, rng
        How many samples to draw, and from what seed.
    ax : matplotlib Axes, optional

    Returns
    -------
    matplotlib Axes
    """
    n = arguments.count("n", n, MAX_SIZE)
    if arguments.real("scale", scale) <= 0:
        raise InputError(f"scale must be positive, not {scale}")
    estimators = [_estimator(method, None) for method in ESTIMATOR_WINDOWS]
    needs = [need for each in estimators for need in each.estimate.needs]
    require_observations("this comparison", needs, n)
    resamples = arguments.count("n_resamples", n_resamples, MAX_RESAMPLES)
    draws = null_draws(estimators, n, resamples, True, seed_from(rng), Runner())
    samples = {e.method.upper(): scale * d for e, d in zip(estimators, draws, strict=True)}
    plots.boxes(ax := plots.axes(ax), samples, reference=scale)
    ax.set_yscale("log")
    ax.yaxis.set_major_formatter("{x:g}")
    return plots.describe(ax, f"Estimates of the scale {scale:g}, n = {n:,}", "", "estimate")


def _estimator(method: str, split: Any) -> Estimator:
    method = arguments.choice("method", method, ESTIMATOR_WINDOWS)
    if not (defaults := ESTIMATOR_WINDOWS[method]):
        if split is not None:
            raise InputError(f'method="{method}" uses no window; split is for "qcm" and "qcv"')
        return Estimator(Estimate(f"c_{method}"))
    return Estimator(Estimate(f"c_{method}", window(defaults[0] if split is None else split)))


def _estimate(data: AnalysedData, group: Group, estimate: Estimate) -> tuple[Array | float, Array]:
    require_observations("this fit", estimate.needs, group.n)
    loc: Array | float
    if data.loc is None:
        (loc, scale), obstacle = estimate_both(group.rows), obstacle_to_the_joint_fit
    else:
        loc, scale, obstacle = data.loc, estimate_scale(group.rows, estimate), estimate.obstacle
    for row in np.flatnonzero(~(np.isfinite(scale) & (scale > 0)))[:1]:
        which = data.samples.label(group.members[row]) if data.samples.shape else "this sample"
        raise InputError(f"{which} has no estimate: {obstacle(group.rows[row]) or OUT_OF_RANGE}")
    return loc, scale
