"""Where to cut the range of a user's integral, so that each piece is smooth and shows its mass."""

import bisect
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import sympy as sp
from flint import arb, ctx

from ._compile import Scope
from ._landmarks import Heights, along, distinct, landmarks
from ._numbers import Ball, is_infinite, magnitude, power_of_two
from ._structure import sharp_parts, sizes_of_factors, sizes_of_products, switches

FARTHEST_BITS = 8192
_AT_REST = 1e-4
_THIN_BITS = 8
"""A layer this many powers of two thinner than its piece could lie between the nodes."""


def first_past(exponents: range, is_past: Callable[[int], bool]) -> int | None:
    """The exponent from which something holds, unless it does from the start or never."""
    if is_past(exponents[0]) or not is_past(exponents[-1]):
        return None
    return exponents[bisect.bisect(exponents, False, key=is_past)]


@dataclass(frozen=True)
class Pieces:
    """An integrand with values for its parameters, read at Arb's working precision."""

    integrand: sp.Expr
    variable: sp.Symbol
    scope: Scope

    @property
    def is_nested(self) -> bool:
        return bool(self.integrand.has(sp.Integral, sp.Sum))

    def edges(self, low: Ball, high: Ball, phases: Sequence[sp.Expr] = ()) -> list[Ball]:
        """The limits, and between them kinks, poles, peaks and where a phase stands still."""
        parts = [*switches(self.integrand), *sharp_parts(self.integrand)]
        zeros, turns = landmarks(parts, self.variable, self.scope, low, high, complete=True)
        turns += landmarks(phases, self.variable, self.scope, low, high)[1]
        inner = distinct([*zeros, *turns])
        if not inner and is_infinite(low) and is_infinite(high):
            inner = [arb(0)]
        return [low, *distinct([*inner, *self._joint_peaks([low, *inner, high])]), high]

    def _joint_peaks(self, edges: list[Ball]) -> Iterator[Ball]:
        """Narrow peaks that no factor has by itself, as that of x^1000000·exp(-x)."""
        finite = [edge for edge in edges if not is_infinite(edge)]
        for size in sizes_of_products(self.integrand, self.variable):
            curve = along(size, self.variable, self.scope)
            for peak in landmarks([size], self.variable, self.scope, edges[0], edges[-1])[1]:
                step = min(abs(peak - edge).mid() for edge in finite) / 4
                top, beside = curve(peak), curve(peak + step)
                if top is not None and beside is not None and top - beside > 1:
                    yield peak

    def layers(self, edge: Ball, direction: int, length: Ball) -> list[Ball]:
        """The distances from an edge at which a factor of the integrand sets in or dies out."""
        lowest = int(max(magnitude(edge) - int(0.9 * ctx.prec), -FARTHEST_BITS))
        highest = FARTHEST_BITS if is_infinite(length) else int(magnitude(length)) - _THIN_BITS
        found: set[int] = set()
        sizes = sizes_of_factors(self.integrand) + sizes_of_products(self.integrand, self.variable)
        for size in sizes:
            if self.variable in size.free_symbols and lowest < highest:
                curve = along(size, self.variable, self.scope)
                found.update(self._depths(curve, edge, direction, range(lowest, highest)))
        return [power_of_two(exponent) for exponent in sorted(found)]

    def _depths(self, size: Heights, edge: Ball, direction: int, exponents: range) -> Iterator[int]:
        """Where the log of a factor leaves its value at the edge, and where it comes to rest."""

        def at(exponent: int) -> Ball | None:
            return size(edge + direction * power_of_two(exponent))

        if (start := size(edge)) is not None:
            yield from self._departures(at, start, exponents)
        rest, before = at(exponents[-1]), at(exponents[-1] - 1)
        if rest is not None and before is not None and abs(rest - before) < _AT_REST:
            yield from self._departures(at, rest, exponents[::-1])

    def _departures(self, size: Heights, start: Ball, exponents: range) -> Iterator[int]:
        """Where a log has changed by 1, and where by enough to make its factor negligible."""

        def crossing(threshold: float) -> int | None:
            def is_past(exponent: int) -> bool:
                height = size(exponent)
                return height is None or not abs(height - start) <= threshold

            return first_past(exponents, is_past)

        if (first := crossing(1)) is not None:
            yield first
            last = crossing(1.5 * self.scope.digits * math.log(10))
            if last is not None and abs(last - first) < 2 * _THIN_BITS:
                yield last
