"""A law's likelihood with its scale, and if need be its location, integrated out.

The measure is d(location)·d(log scale). A ratio of two such integrals is then the likelihood ratio
of all that a sample says apart from its unit and origin.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._errors import InputError
from ...generated import for_numpy as generated
from ...integrals.quadrature import between, log_sum, over_the_line
from ..sample import Array
from ._named import BuiltIn

_TOLERANCE = 3e-3
_POINTS = 70
"""About how many one integral takes."""


class ScaleFree(ABC):
    """The methods take sorted samples in rows, and return a logarithm for each."""

    def log_likelihood(self, x: Array, known_location: bool) -> Array:
        if known_location:
            unit = x[:, x.shape[1] // 2]
            return self._over_scales(x / unit[:, None]) - x.shape[1] * np.log(unit)
        distances = x - x[:, :1]
        unit = np.exp(np.log(distances[:, 1:]).mean(axis=1))
        return self._over_both(distances / unit[:, None]) - (x.shape[1] - 1) * np.log(unit)

    def cost(self, n: int, known_location: bool) -> float:
        return self._cost(n) * (1 if known_location else _POINTS)

    @abstractmethod
    def _over_scales(self, x: Array) -> Array: ...

    @abstractmethod
    def _over_both(self, distances: Array) -> Array:
        """From the distances to the minimum."""

    @abstractmethod
    def _cost(self, n: int) -> float: ...


@dataclass(frozen=True)
class GeneralisedGammas(ScaleFree):
    """The plain average over laws under which X^power is a gamma variable of some shape."""

    powers: tuple[float, ...]
    shapes: tuple[tuple[float, ...], ...]
    """As many for each power."""

    def _over_scales(self, x: Array) -> Array:
        logs = np.ascontiguousarray(np.log(x).T)
        sums = []
        for power in self.powers:
            # The largest term is taken out, so that no power overflows.
            largest = logs[-1] if power > 0 else logs[0]
            terms = np.exp(np.maximum(power * (logs - largest), -700))
            sums.append(power * largest + np.log(terms.sum(axis=0)))
        powers, shapes = np.array(self.powers)[:, None, None], np.array(self.shapes)[:, :, None]
        each = generated.gengamma_marginal(
            len(logs), powers, shapes, logs.sum(axis=0), np.array(sums)[:, None]
        )
        return np.asarray(log_sum(each.reshape(shapes.size, -1).T) - math.log(shapes.size))

    def _over_both(self, distances: Array) -> Array:
        def at_log_gap(log_gap: Array, rows: Array) -> Array:
            return self._over_scales(distances[rows] + np.exp(log_gap)[:, None]) + log_gap

        width = max(distances.shape[1], np.size(self.shapes))
        return over_the_line(at_log_gap, len(distances), _TOLERANCE, width)

    def _cost(self, n: int) -> float:
        return (len(self.powers) * n + np.size(self.shapes)) / 4


@dataclass(frozen=True, eq=False)
class _ByQuadrature(ScaleFree):
    """The law of (X - origin)/unit for any X with a density, which then lies in (low, high)."""

    distribution: Any
    origin: float
    unit: float
    low: float
    high: float

    def _log_density(self, z: Array) -> Array:
        logs = self.distribution.logpdf(self.origin + self.unit * z)
        return np.asarray(logs.sum(axis=1) + z.shape[1] * math.log(self.unit))

    def _over_scales(self, x: Array) -> Array:
        n = x.shape[1]

        def at_log_stretch(t: Array, rows: Array) -> Array:
            return self._log_density(x[rows] * np.exp(t)[:, None]) + n * t

        with np.errstate(divide="ignore"):
            low, high = np.log(max(self.low, 0) / x[:, 0]), np.log(max(self.high, 0) / x[:, -1])
        return between(at_log_stretch, low, high, _TOLERANCE, n)

    def _over_both(self, distances: Array) -> Array:
        count, n = distances.shape

        def at_minimum(minimum: Array, rows: Array) -> Array:
            def at_log_stretch(t: Array, inner: Array) -> Array:
                z = minimum[inner, None] + distances[rows[inner]] * np.exp(t)[:, None]
                return self._log_density(z) + (n - 1) * t

            high = np.log((self.high - minimum) / distances[rows, -1])
            return between(at_log_stretch, np.full(len(rows), -np.inf), high, _TOLERANCE, n)

        return between(at_minimum, np.full(count, self.low), np.full(count, self.high), _TOLERANCE)

    def _cost(self, n: int) -> float:
        return 2 * _POINTS * n


def law_with_a_density(label: str, source: Any, loc: float | None) -> ScaleFree:
    """The law of X - loc, for an alternative as `labelled` gives it."""
    from ._in_scipy import frozen, power_and_shape

    distribution = frozen(source) if isinstance(source, BuiltIn) else source
    try:
        low, high = map(float, distribution.support())
        quantile = getattr(distribution, "ppf", None) or distribution.icdf
        lower, median, upper = map(float, quantile(np.array([0.25, 0.5, 0.75])))
        is_usable = lower < upper and np.isfinite(distribution.logpdf([lower, upper])).any()
    except (AttributeError, TypeError, ValueError):
        is_usable = False
    if not is_usable:
        raise InputError(
            f"a likelihood ratio needs the density of {label!r}; give it by name, or as a frozen "
            "continuous SciPy distribution with valid parameters, such as scipy.stats.gamma(2)"
        )
    if loc in (None, low) and (found := power_and_shape(distribution)):
        return GeneralisedGammas((found[0],), ((found[1],),))
    if loc is not None and high <= loc:
        raise InputError(f"{label!r} has no mass above {loc:g}; give the law of x - loc")
    origin = loc if loc is not None else low if math.isfinite(low) else median
    unit = max(upper - lower, 0 if loc is None else median - loc)
    return _ByQuadrature(distribution, origin, unit, (low - origin) / unit, (high - origin) / unit)


def start_of(source: Any) -> float:
    from ._in_scipy import frozen

    return float((frozen(source) if isinstance(source, BuiltIn) else source).support()[0])
