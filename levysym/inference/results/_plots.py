"""The arrays behind the plots of a test, and the page that holds them all."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr

from ..._errors import InputError
from ...report import Result, page, plots
from ..calibration import Estimator, NormalNull
from ..engine import DEFAULT_SEED, seed_from
from ..statistics import FITTED_LAW
from . import _fit_plots
from ._analysed import AnalysedData
from ._compared import compared
from ._outcome import Outcome

_BINS = 60


def require_one_sample(data: AnalysedData) -> None:
    if data.samples.shape:
        raise InputError("a plot shows one sample, and this result has many; run that one alone")


def null_distribution(ax: Any, outcome: Outcome, n: int, level: float) -> Any:
    """The bins are even on the scale where the statistic is nearest to normal."""
    statistic, null = outcome.statistic, outcome.null
    observed, region = outcome.values.item(), null.critical(level, outcome.alternative)
    if isinstance(null, NormalNull):
        low, high = -4 * null.deviation, 4 * null.deviation
    else:
        finite = null.draws[np.isfinite(null.draws)]
        low, high = np.quantile(statistic._to_normal(finite, n), [0.001, 0.997])
    seen, span = float(statistic._to_normal(np.asarray(observed), n)), high - low or 1.0
    if low - span < seen < high + span:
        low, high = min(low, seen), max(high, seen)
    even = np.linspace(low - 0.04 * span, high + 0.04 * span, _BINS + 1)
    edges = statistic._from_normal(even, n)
    if isinstance(null, NormalNull):
        shares = np.diff(ndtr(even / null.deviation))
    else:
        shares = np.histogram(null.draws, edges)[0] / null.resamples

    ax, axis_name = plots.axes(ax), statistic.name
    if np.ptp(np.diff(edges)) > 0.5 * np.diff(edges).min():
        warp = (lambda v: statistic._to_normal(v, n), lambda v: statistic._from_normal(v, n))
        ax.set_xscale("function", functions=warp)
        ticks = sorted({float(f"{edge:.2g}") for edge in edges[5:-1:12]})
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axis_name += " (even in the log of the ratio)"
    else:
        ax.locator_params(axis="x", nbins=5)
    plots.null_density(ax, edges, shares, region, observed, f"{level:.0%}")
    title = f"Null distribution at n = {n:,}"
    return plots.describe(ax, title, axis_name, "probability of the bin")


def report(
    data: AnalysedData, verdict: str, result: Result, nulls: Sequence[Callable[..., Any]]
) -> str:
    """The page. Each of `nulls` draws one test's null distribution on the `ax` that it is given."""
    figure, panels = plots.detached(len(nulls))
    for plot, panel in zip(nulls, panels, strict=True):
        plot(ax=panel)
    figures = [("The statistic under the null hypothesis", figure)]
    ((loc, scale),) = data.maximum_likelihood
    if np.all(np.isfinite(scale) & ((scale > 0) | data.samples.groups[0].is_truncated)):
        figure, panels = plots.detached(len(_fit_plots.KINDS))
        fitted = compared(data, Estimator(), loc, scale, seed_from(DEFAULT_SEED))
        _fit_plots.draw_all(panels, fitted, is_our_figure=True)
        law = "the given law" if None not in (data.loc, data.scale) else FITTED_LAW
        figures.insert(0, (f"The data against {law}", figure))
    title = f"Does {data.samples.name} follow a Lévy distribution?"
    return page(title, verdict, [result.render("html")], figures)
