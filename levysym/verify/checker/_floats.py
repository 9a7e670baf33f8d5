"""What the floats in the input can be blamed for: Python rounded them before levysym saw them."""

import contextlib
import numbers
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import sympy as sp
from flint import arb

from ...symbolic._exact import exact
from ..numerics._evaluate import Point, Reference
from ..numerics._numbers import Ball

_SLACK_BITS = 7
"""A float is often the result of a few operations, each of which has rounded."""
_TYPED_DIGITS = 12
"""A float that prints with no more was probably meant as that decimal."""
_DIGITS_PER_BIT = 0.30103


def floats_in(value: Any) -> set[sp.Float]:
    if isinstance(value, sp.Basic):
        return set(value.atoms(sp.Float))
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    return set(sp.Float(value).atoms(sp.Float)) if is_float else set()


def nudged(number: sp.Float) -> sp.Rational:
    return exact(number) * (1 + sp.Rational(1, 2 ** (number._prec - _SLACK_BITS)))


@dataclass(frozen=True)
class Floats:
    written: set[sp.Float]
    """In the formula or the integral."""
    fixed: Mapping[str, sp.Float]
    """As the one value of a symbol."""
    difference: Callable[[dict[sp.Float, sp.Rational]], Reference]
    """The formula less the integral, with other numbers in the place of some floats."""

    @property
    def _all(self) -> list[sp.Float]:
        return [*self.written, *self.fixed.values()]

    def __bool__(self) -> bool:
        return bool(self._all)

    def digits_held(self, most: int) -> int:
        """Fewer than `most` if some float has clearly been rounded."""
        for number in self._all:
            as_typed = sp.Rational(str(sp.Float(number, _TYPED_DIGITS)))
            if exact(number) != as_typed:
                its_digits = max(int(_DIGITS_PER_BIT * number._prec), 1)
                most = min(most, its_digits)
        return most

    def leeway(self, point: Point, digits: int) -> Ball:
        centre = self.difference({})(point, digits).mid()
        total = arb(0)
        for difference, at in self._nudges(point):
            with contextlib.suppress(ArithmeticError):  # as in (-1)**2.0, which must stay whole
                total += abs(difference(at, digits).mid() - centre)
        return total

    def _nudges(self, point: Point) -> Iterator[tuple[Reference, Point]]:
        for number in self.written:
            yield self.difference({number: nudged(number)}), point
        for name, number in self.fixed.items():
            yield self.difference({}), {**point, name: nudged(number)}
