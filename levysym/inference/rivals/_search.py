"""The maximum of one sample's likelihood."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ..sample import Array, RecordedGroup, Table
from ._families import Family
from ._likelihood import AnyLikelihood, Moments, Parameters

FARTHEST_MODE = 200
"""In the log, from the sample's median."""
_MOST_RESTARTS = 12
_NEGLIGIBLE_GAIN = 1e-7
_VALUES_TO_START_FROM = 2000
_MOST_ENTRIES = 10_000
_CONDENSED_STEP = 4e-3
"""In log x. It moves a maximum by about a millionth."""


class NoFit(Exception):
    """Says why."""


@dataclass(frozen=True, eq=False)
class Sample:
    group: RecordedGroup

    @cached_property
    def likelihood(self) -> AnyLikelihood:
        return AnyLikelihood(self.group.table, self.group.truncation, self.group.widths)

    @cached_property
    def _representatives(self) -> Array:
        """The values, or evenly spaced quantiles of very many, with a censored one at its limit."""
        typical = self.likelihood.typical
        order = np.argsort(typical.low)
        totals = typical.counts[order].cumsum()
        count = int(min(totals[-1], _VALUES_TO_START_FROM))
        ranks = np.linspace(0.5, totals[-1] - 0.5, count)
        return np.asarray(typical.low[order[totals.searchsorted(ranks)]])

    @cached_property
    def unit(self) -> float:
        """A power of two near the median, so that dividing by it rounds nothing."""
        return float(2 ** np.round(np.log2(np.median(self._representatives))))

    @cached_property
    def moments(self) -> Moments:
        return self.likelihood.moments(self.unit)

    @cached_property
    def _searched(self) -> AnyLikelihood:
        if len(self.group.values) <= _MOST_ENTRIES:
            return self.likelihood
        step = _CONDENSED_STEP * min(1, self.moments.spread[0])
        return AnyLikelihood(_condensed(self.group.table, step), self.group.truncation)

    def llf(self, law: Any, parameters: Parameters, quick_law: Any = None) -> float:
        """Of the whole sample. A slow law takes from `quick_law` only what condensing changes."""
        if quick_law is None or self._searched is self.likelihood:
            return float(self.likelihood.at(law, parameters)[0])
        change = self.llf(quick_law, parameters) - float(
            self._searched.at(quick_law, parameters)[0]
        )
        return float(self._searched.at(law, parameters)[0]) + change

    def objective(self, family: Family) -> Callable[[Array], float]:
        def llf(coordinates: Array) -> float:
            return float(self._searched.at(family.quick_law, family.at(coordinates, self.unit))[0])

        return llf

    def maximum(self, family: Family) -> Array:
        """The coordinates of a built-in family's fit."""
        llf, (start,) = self.objective(family), family.first_guess(self.moments)
        # An outlier can leave the first guess with no likelihood, where a wider law has some.
        starts = [start + np.array([shift, 0]) for shift in (0, -1, 1, -3, 3)]
        bounds = Bounds([family.limits[0], -FARTHEST_MODE], [family.limits[1], FARTHEST_MODE])
        start = max((np.clip(each, bounds.lb, bounds.ub) for each in starts), key=llf)
        steps = np.array([0.3, 0.3 * min(1, self.moments.spread[0])])
        return _climb(llf, start, steps, bounds)

    def fit_of(self, law: Any) -> tuple[Parameters, bool]:
        """Those of a user's family, and whether its location was fitted, as it has no lower end."""
        values = self._representatives / self.unit
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # SciPy's fit is only where the search starts
            has_a_start = law.a > -np.inf
            *shapes, loc, scale = law.fit(values, **({"floc": 0} if has_a_start else {}))

        def parameters(point: Array) -> Parameters:
            shift = 0 if has_a_start else scale * point[-2]
            stretch = np.exp(point[-1])
            return Parameters(
                list(point[: len(shapes)]), self.unit * scale * stretch, self.unit * (loc + shift)
            )

        start = np.array([*shapes, *([0.0] if has_a_start else [0.0, 0.0])])
        steps = np.where(start, 0.1 * abs(start), 0.1)
        best = _climb(lambda point: self.llf(law, parameters(point)), start, steps, None)
        return parameters(best), not has_a_start


def _condensed(table: Table, step: float) -> Table:
    """Entries whose ends agree to within the step become one, at their mean."""
    with np.errstate(divide="ignore"):
        low, high = (np.round(np.log(np.maximum(end, 0)) / step) for end in (table.low, table.high))
    order = np.lexsort((low, high))
    is_new = np.ones(len(order), dtype=bool)
    is_new[1:] = (low[order[1:]] != low[order[:-1]]) | (high[order[1:]] != high[order[:-1]])
    table, classes = table.take(order), is_new.cumsum() - 1
    counts = np.bincount(classes, table.counts)
    shares = table.counts / counts[classes]
    ends = [np.bincount(classes, shares * end) for end in (table.low, table.high)]
    return Table(np.zeros(len(counts), dtype=int), ends[0], ends[1], counts)


def _climb(llf: Callable[[Array], float], start: Array, steps: Array, bounds: Any) -> Array:
    """Nelder and Mead's search, which copes with edges, begun anew until it gains no more."""
    point, height = start, llf(start)
    if height == -np.inf:
        raise NoFit("it gives some of the data no probability, or none that a float can hold")
    for _ in range(_MOST_RESTARTS):
        inwards = steps if bounds is None else np.where(point + steps > bounds.ub, -steps, steps)
        options: dict[str, Any] = {"initial_simplex": [point, *(point + np.diag(inwards))]}
        options |= {"xatol": 1e-3 * steps.min(), "fatol": _NEGLIGIBLE_GAIN / 10}
        with np.errstate(all="ignore"):
            found = minimize(
                lambda p: -llf(p), point, method="Nelder-Mead", bounds=bounds, options=options
            )
        gain, point, height = -found.fun - height, found.x, -found.fun
        if gain < _NEGLIGIBLE_GAIN + 1e-13 * abs(height):
            return np.asarray(point)
    raise NoFit("its likelihood keeps rising, and seems to have no maximum")
