"""The likelihood of tables of intervals under any SciPy family, whose location is 0."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..model import NARROW
from ..sample import UNTRUNCATED, Array, Table

_LEAST_SPREAD = 1e-6
_SMALLEST_LOG = -700


class Parameters(NamedTuple):
    """As SciPy takes them. Each is one number, or has one for each sample."""

    shapes: Sequence[Any]
    scale: Any
    loc: Any = 0.0

    def take(self, samples: Array) -> "Parameters":
        def taken(value: Any) -> Any:
            return value[samples] if np.ndim(value) else value

        return Parameters([*map(taken, self.shapes)], taken(self.scale), taken(self.loc))

    @property
    def arguments(self) -> tuple[Any, ...]:
        return (*self.shapes, self.loc, self.scale)


class Moments(NamedTuple):
    """Rough ones for each sample, in the likelihood's unit, to start a search from."""

    mean_log: Array
    spread: Array
    """The standard deviation of the logarithms."""
    mean: Array
    mean_inverse: Array


class AnyLikelihood:
    def __init__(
        self, table: Table, truncation: tuple[float, float], widths: Array | None = None
    ) -> None:
        self.size, self._table, self._truncation = table.size, table, truncation
        self.n = self._totals(table, 1.0)
        with np.errstate(invalid="ignore"):
            widths = table.high - table.low if widths is None else widths
            is_point = np.isfinite(widths) & (widths <= NARROW * table.low)
        points, widths = table.take(is_point), widths[is_point]
        self._points = points._replace(low=points.low + widths / 2)
        self._log_widths = self._totals(points, np.log(np.where(widths > 0, widths, 1)))
        self._intervals = table.take(~is_point)

    def _totals(self, table: Table, terms: Array | float) -> Array:
        return np.bincount(table.sample, table.counts * terms, self.size).astype(float)

    @property
    def typical(self) -> Table:
        """One positive value for each entry that has one, as both its ends."""
        _, low, high, _ = self._table
        values = np.where(np.isfinite(high), np.maximum(low, 0) / 2 + high / 2, low)
        return self._table._replace(low=values, high=values).take(values > 0)

    def moments(self, unit: float) -> Moments:
        typical = self.typical
        values, n = typical.low / unit, self._totals(typical, 1.0)
        mean_log = self._totals(typical, np.log(values)) / n
        variance = self._totals(typical, (np.log(values) - mean_log[typical.sample]) ** 2) / n
        spread = np.maximum(np.sqrt(variance), _LEAST_SPREAD)
        means = (self._totals(typical, terms) / n for terms in (values, 1 / values))
        return Moments(mean_log, spread, *means)

    def at(self, law: Any, parameters: Parameters, wanted: Array | None = None) -> Array:
        """Of the samples that `wanted` marks, or of all; -inf where it cannot be computed."""
        points, intervals = self._points, self._intervals
        if wanted is not None:
            points, intervals = (part.take(wanted[part.sample]) for part in (points, intervals))
        with np.errstate(all="ignore"):
            densities = law.logpdf(points.low, *parameters.take(points.sample).arguments)
            llf = self._log_widths + self._totals(points, densities)
            if len(intervals.sample):
                of_each = parameters.take(intervals.sample)
                llf += self._totals(
                    intervals, log_mass(law, of_each, intervals.low, intervals.high)
                )
            if self._truncation != UNTRUNCATED:
                low, high = (np.full(self.size, limit) for limit in self._truncation)
                llf -= self.n * log_mass(law, parameters, low, high)
        return np.where(np.isfinite(llf), llf, -np.inf)


def log_mass(law: Any, parameters: Parameters, low: Array, high: Array) -> Array:
    """From the tail that is the smaller, where a difference does not cancel."""
    larger = _log_tail(law, "sf", parameters, low)
    is_left = (larger > np.log(0.5)) & np.isfinite(high)
    on_the_left, on_the_right = parameters.take(is_left), parameters.take(~is_left)
    smaller = np.empty(len(low))
    smaller[~is_left] = _log_tail(law, "sf", on_the_right, high[~is_left])
    if is_left.any():
        larger[is_left] = _log_tail(law, "cdf", on_the_left, high[is_left])
        smaller[is_left] = _log_tail(law, "cdf", on_the_left, low[is_left])
    rest = np.log(-np.expm1(np.minimum(smaller - larger, 0)))
    return np.where(larger > -np.inf, larger + rest, -np.inf)


def _log_tail(law: Any, tail: str, parameters: Parameters, x: Array) -> Array:
    """SciPy's own logarithm only where it is needed, as for many laws it solves for the median."""
    logs = np.array(np.log(getattr(law, tail)(x, *parameters.arguments)))
    if (underflows := (logs < _SMALLEST_LOG) & (x > 0) & (x < np.inf)).any():
        arguments = parameters.take(underflows).arguments
        logs[underflows] = getattr(law, f"log{tail}")(x[underflows], *arguments)
    return logs
