"""The range of each symbol, and simple numbers within it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy as sp

from ..._errors import InputError
from ..._precision import mp
from ..numerics._evaluate import Point
from ..numerics._landmarks import spread
from ..numerics._numbers import Real, to_rational, to_real
from ._writing import written


@dataclass(frozen=True)
class Range:
    """The values of one symbol. Its bounds may contain the symbols before it."""

    symbol: sp.Symbol
    low: sp.Expr = -sp.oo
    high: sp.Expr = sp.oo
    excluded: tuple[sp.Expr, ...] = ()
    """The bounds that are open."""
    within: tuple["Range", ...] = ()
    """What a fixed value must still respect."""

    @property
    def is_fixed(self) -> bool:
        return bool(self.low == self.high)

    def __and__(self, other: "Range") -> "Range":
        if other.is_fixed or self.is_fixed:
            fixed, wide = (other, self) if other.is_fixed else (self, other)
            return replace(fixed, within=(*fixed.within, wide))
        low, high = sp.Max(self.low, other.low), sp.Min(self.high, other.high)
        return Range(self.symbol, low, high, self.excluded + other.excluded)

    @property
    def depends_on(self) -> set[str]:
        own = {symbol.name for symbol in self.low.free_symbols | self.high.free_symbols}
        return own.union(*(wide.depends_on for wide in self.within))

    def exact_bounds(self, point: Point) -> tuple[sp.Expr, sp.Expr]:
        return put_in(self.low, point), put_in(self.high, point)

    def bounds(self, point: Point) -> tuple[Real, Real]:
        low, high = self.exact_bounds(point)
        if not (low.is_extended_real and high.is_extended_real):
            return mp.inf, -mp.inf
        return to_real(low), to_real(high)

    def admits(self, value: sp.Expr, point: Point) -> bool:
        if not value.is_real or any(value == put_in(bound, point) for bound in self.excluded):
            return False
        if self.symbol.is_integer and not value.is_integer:
            return False
        if self.symbol.is_zero is False and value == 0:
            return False
        low, high = self.bounds(point)
        return low <= to_real(value) <= high and all(w.admits(value, point) for w in self.within)

    def value(self, odds: Real, leeway: Real, point: Point) -> sp.Expr:
        """A simple number that divides the range in about those odds; 0 and ∞ give its edges."""
        low, high = self.bounds(point)
        if odds in (0, mp.inf) or not low < high:
            exact_low, exact_high = self.exact_bounds(point)
            return exact_high if odds else exact_low
        odds = mp.mpf(odds)
        number = simplest_between(
            spread(odds / leeway, low, high), spread(odds * leeway, low, high)
        )
        if not self.symbol.is_integer:
            return number
        return sp.floor(number) if self.admits(sp.floor(number), point) else sp.ceiling(number)

    def odds(self, point: Point) -> Real:
        """The inverse of `value`."""
        low, high = self.bounds(point)
        value = to_real(point[self.symbol.name])
        if mp.isinf(low) and mp.isinf(high):
            return mp.exp(mp.asinh(value / 2))
        left, right = (1 if mp.isinf(gap) else gap for gap in (value - low, high - value))
        return left / right if right else mp.inf

    def __str__(self) -> str:
        if self.is_fixed:
            return f"{self.symbol} = {written(self.low)}"
        left, right = self._sign_at(self.low), self._sign_at(self.high)
        text = f"{written(self.low)} {left} {self.symbol} {right} {written(self.high)}"
        notes = ["whole"] if self.symbol.is_integer else []
        if self.low.is_number and self.high.is_number:
            for value in dict.fromkeys(self.excluded):
                if value.is_number and self.low < value < self.high:
                    notes.append(f"not {written(value)}")
        return f"{text} ({', '.join(notes)})" if notes else text

    def _sign_at(self, bound: sp.Expr) -> str:
        return "<" if bound in self.excluded or bound.is_infinite else "<="


def put_in(expression: sp.Expr, point: Point) -> sp.Expr:
    return expression.xreplace({symbol: point[symbol.name] for symbol in expression.free_symbols})


def in_order(ranges: Mapping[str, Range]) -> list[Range]:
    """Each range after those that its bounds mention, and otherwise as given."""
    ordered: dict[str, Range] = {}
    while waiting := [name for name in ranges if name not in ordered]:
        ready = next((name for name in waiting if ranges[name].depends_on <= ordered.keys()), None)
        if ready is None:
            raise InputError(
                f"the bounds of {', '.join(waiting)} depend on each other in a circle; "
                "give one of them numbers as its bounds"
            )
        ordered[ready] = ranges[ready]
    return list(ordered.values())


def simplest_between(low: Real, high: Real) -> sp.Rational:
    """The decimal with the fewest digits strictly between two numbers."""
    if low < 0 < high:
        return sp.S.Zero
    middle = (low + high) / 2
    first = int(mp.log10(abs(middle))) + 1 if middle else 0
    for exponent in range(first, first - mp.dps, -1):
        unit = mp.mpf(10) ** exponent
        count = mp.nint(middle / unit)
        # The margin keeps out a decimal that is an end itself, but for rounding.
        if abs(count * unit - middle) < 0.499 * (high - low):
            return int(count) * sp.Integer(10) ** exponent
    return to_rational(middle)
