"""Where to cut the range of a user's integral, so that each piece is smooth and shows its mass."""

import bisect
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import mpmath
import sympy as sp

from ._gauss import Real
from ._landmarks import GENTLE_POWER, Curve, Values, along, landmarks, log_size, shapes, switches

_FARTHEST_BITS = 8192
_AT_REST = 1e-4
_THIN_BITS = 8
"""A layer this many powers of two thinner than its piece could lie between the nodes."""


@lru_cache(maxsize=64)
def _sizes_of_products(integrand: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """The log of each product that has several exponentials or steep powers in it."""
    sizes = []
    for product in sorted(integrand.atoms(sp.Mul), key=sp.default_sort_key):
        powers = [f for f in product.args if f.has(variable) and isinstance(f, sp.Pow | sp.exp)]
        if sum(not (p.exp.is_number and abs(p.exp) <= GENTLE_POWER) for p in powers) > 1:
            sizes.append(sp.Add(*map(log_size, powers)))
    return sizes


@dataclass(frozen=True)
class Pieces:
    """An integrand with values for its parameters, read at the precision that it is used in."""

    integrand: sp.Expr
    variable: sp.Symbol
    values: Values
    digits: int

    def edges(self, low: Real, high: Real) -> list[Real]:
        """The limits, and between them the kinks, poles and peaks of the integrand."""
        parts = [*switches(self.integrand), *(argument for argument, _ in shapes(self.integrand))]
        zeros, turns = landmarks(parts, self.variable, self.values, low, high, complete=True)
        edges = {low, *zeros, *turns, high}
        if all(map(mpmath.isinf, edges)):
            edges.add(mpmath.mpf(0))
        return sorted({*edges, *self._joint_peaks(sorted(edges))})

    def _joint_peaks(self, edges: list[Real]) -> Iterator[Real]:
        """Narrow peaks that no factor has by itself, as that of x^1000000·exp(-x)."""
        for size in _sizes_of_products(self.integrand, self.variable):
            curve = along(size, self.variable, self.values)
            for peak in landmarks([size], self.variable, self.values, edges[0], edges[-1])[1]:
                step = min(abs(peak - edge) for edge in edges) / 4
                top, beside = curve(peak), curve(peak + step)
                if top is not None and beside is not None and top - beside > 1:
                    yield peak

    def layers(self, edge: Real, direction: int, length: Real) -> list[Real]:
        """The distances from an edge at which a factor of the integrand sets in or dies out."""
        lowest = mpmath.mag(edge) - int(0.9 * mpmath.mp.prec) if edge else -_FARTHEST_BITS
        highest = mpmath.mag(length) - _THIN_BITS if mpmath.isfinite(length) else _FARTHEST_BITS
        found: set[int] = set()
        of_factors = (size for _, size in shapes(self.integrand))
        for size in (*of_factors, *_sizes_of_products(self.integrand, self.variable)):
            if size.has(self.variable) and lowest < highest:
                curve = along(size, self.variable, self.values)
                found.update(self._depths(curve, edge, direction, range(lowest, highest)))
        return [mpmath.ldexp(1, exponent) for exponent in sorted(found)]

    def _depths(self, size: Curve, edge: Real, direction: int, exponents: range) -> Iterator[int]:
        """Where the log of a factor leaves its value at the edge, and where it comes to rest."""

        def at(exponent: int) -> Real | None:
            return size(edge + mpmath.ldexp(direction, exponent))

        if (start := size(edge)) is not None:
            yield from self._departures(at, start, exponents)
        rest, before = at(exponents[-1]), at(exponents[-1] - 1)
        if rest is not None and before is not None and abs(rest - before) < _AT_REST:
            yield from self._departures(at, rest, exponents[::-1])

    def _departures(self, size: Curve, start: Real, exponents: range) -> Iterator[int]:
        """Where a log has changed by 1, and where by enough to make its factor negligible."""

        def crossing(threshold: float) -> int | None:
            def is_past(exponent: int) -> bool:
                height = size(exponent)
                return height is None or abs(height - start) > threshold

            if is_past(exponents[0]) or not is_past(exponents[-1]):
                return None
            return exponents[bisect.bisect(exponents, False, key=is_past)]

        if (first := crossing(1)) is not None:
            yield first
            last = crossing(1.5 * self.digits * math.log(10))
            if last is not None and abs(last - first) < 2 * _THIN_BITS:
                yield last
