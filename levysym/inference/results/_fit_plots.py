"""A sample against the law fitted to it."""

from typing import Any, NamedTuple

import numpy as np

from ...generated import for_numpy as generated
from ...report import plots
from ..calibration import Estimator
from ..engine import LEVY, Seed
from ..model import rows_per_batch
from ..sample import Array
from ._analysed import AnalysedData

_ENVELOPE_STREAM = 3


class Fitted(NamedTuple):
    name: str
    n: int
    ranks: Array
    """The ranks that are drawn, counted from 0."""
    distances: Array
    """Those order statistics, less the location."""
    scale: float
    estimator: Estimator
    known_location: bool
    seed: Seed

    @classmethod
    def of(
        cls, data: AnalysedData, estimator: Estimator, loc: Array | float, scale: Array, seed: Seed
    ) -> "Fitted":
        (row,) = data.samples.groups[0].rows
        ranks, known = plots.thinned(len(row)), data.loc is not None
        name = data.samples.name + " - location" * (data.loc != 0)
        distances = row[ranks] - (0 if known else loc)
        return cls(name, len(row), ranks, distances, float(scale[0]), estimator, known, seed)

    @property
    def levels(self) -> Array:
        return (self.ranks + 0.5) / self.n


def _pp(ax: Any, fit: Fitted) -> Any:
    plots.against_diagonal(ax, generated.cdf(fit.distances, fit.scale), fit.levels)
    return plots.describe(ax, "PP plot", "fitted distribution function", "empirical")


def _qq(ax: Any, fit: Fitted) -> Any:
    theory = generated.quantile(fit.levels, fit.scale)
    plots.against_diagonal(ax, theory, fit.distances, _envelope(fit), "95% pointwise envelope")
    ax.set(xscale="log", yscale="log")
    return plots.describe(ax, "QQ plot", "fitted quantile", fit.name)


def _envelope(fit: Fitted) -> tuple[Array, Array]:
    """Where each order statistic falls in Lévy samples that are fitted in the same way."""
    rng, step, draws = fit.seed.stream(_ENVELOPE_STREAM), rows_per_batch(fit.n), []
    for _ in range(0, 999 if fit.n <= 10_000 else 199, step):
        batch = LEVY.draw(rng, step, fit.n, fit.known_location)
        draws.append(batch.positive[:, fit.ranks] / fit.estimator._compute(batch)[:, None])
    low, high = fit.scale * np.quantile(np.concatenate(draws), [0.025, 0.975], axis=0)
    return low, high


def _survival(ax: Any, fit: Fitted) -> Any:
    grid = np.geomspace(fit.distances[0] / 2, fit.distances[-1] * 2, 300)
    steps = fit.distances, 1 - fit.ranks / fit.n
    plots.steps_and_curve(ax, steps, (grid, generated.sf(grid, fit.scale)))
    ax.set(xscale="log", yscale="log")
    return plots.describe(ax, "Survival curve", fit.name, "share at or above")


KINDS = {"pp": _pp, "qq": _qq, "survival": _survival}
