"""The plot of a test: its null distribution."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from ..._errors import InputError
from ...report import plots
from ..calibration import NormalNull
from ._analysed import AnalysedData
from ._outcome import Outcome
from ._words import LEVEL, equals

_BINS = 60
ON_THE_PANELS = (
    "Each panel shows how a statistic is spread over Lévy samples of this size. The shaded ends "
    f"are where it rejects at {LEVEL:.0%}. The blue line is its value for the data, and an arrow "
    "stands for a value off the scale."
)


def require_one_sample(data: AnalysedData) -> None:
    if data.samples.shape:
        raise InputError("a plot shows one sample, and this result has many; run that one alone")


def null_distribution(ax: Any, outcome: Outcome, n: int, is_one_of_many: bool = False) -> Any:
    """The bins are even on the scale where the statistic is nearest to normal."""
    statistic, null = outcome.statistic, outcome.null
    observed, region = outcome.values.item(), null.critical(LEVEL, outcome.alternative)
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

    ax, axis_name = plots.axes(ax), f"value of {statistic.name}"
    if np.ptp(np.diff(edges)) > 0.5 * np.diff(edges).min():
        warp = (lambda v: statistic._to_normal(v, n), lambda v: statistic._from_normal(v, n))
        ax.set_xscale("function", functions=warp)
        ticks = sorted({float(f"{edge:.2g}") for edge in edges[5:-1:17]})
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axis_name += ", on an uneven axis"
    else:
        ax.locator_params(axis="x", nbins=4)
    if is_one_of_many:
        plots.null_density(ax, edges, shares, region, observed, None)
        ax.set_yticks([])
        ax.spines["left"].set_visible(False)
        return plots.describe(ax, f"{statistic.name}, p {equals(outcome.pvalues.item())}", "", "")
    plots.null_density(ax, edges, shares, region, observed, f"{LEVEL:.0%}")
    title = f"Null distribution at n = {n:,}"
    return plots.describe(ax, title, axis_name, "probability of the bin")
