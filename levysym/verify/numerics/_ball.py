"""Numbers that carry their error, so that cancellation shows as a wide ball, not a wrong value."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import mpmath

from ._errors import Imprecise, Undefined
from ._gauss import Real

_MAX_EXACT_BITS = 100_000
_MAX_MAGNITUDE = 2**990
_NARROW = 2.0**-20
"""Across a ball of this radius a function that is not monotone still counts as straight."""


@dataclass(frozen=True)
class Ball:
    """A real number within `radius` of `middle`. Infinities have no radius."""

    middle: Real
    radius: Real = 0
    exact: Fraction | None = None
    """The number itself while it is rational, which decides ties such as x <= 1/10 at 1/10."""

    @classmethod
    def of(cls, number: Fraction) -> "Ball":
        middle = mpmath.fdiv(number.numerator, number.denominator)
        is_dyadic = number.denominator.bit_count() == 1
        fits = is_dyadic and number.numerator.bit_length() <= mpmath.mp.prec
        return cls(middle, 0 if fits else _rounding(middle), number)

    @classmethod
    def rounded(cls, middle: Real, radius: Real = 0) -> "Ball":
        """The result of one operation at the working precision."""
        if mpmath.isnan(middle):
            raise Undefined("it takes a form such as 0/0 or inf/inf")
        if mpmath.isinf(middle):
            return cls(middle)
        if middle and abs(mpmath.mag(middle)) > _MAX_MAGNITUDE:
            raise Imprecise("a number is too large or too small to compute")
        return cls(middle, radius + _rounding(middle))

    def __add__(self, other: "Ball") -> "Ball":
        if self.exact is not None and other.exact is not None:
            return Ball.of(self.exact + other.exact)
        return Ball.rounded(self.middle + other.middle, self.radius + other.radius)

    def __neg__(self) -> "Ball":
        exact = None if self.exact is None else -self.exact
        return Ball(mpmath.fneg(self.middle, exact=True), self.radius, exact)

    def __mul__(self, other: "Ball") -> "Ball":
        if self.exact is not None and other.exact is not None:
            return Ball.of(self.exact * other.exact)
        if mpmath.isinf(self.middle) or mpmath.isinf(other.middle):
            return Ball.rounded(self.sign() * other.sign() * mpmath.inf)
        spread = abs(self.middle) * other.radius + (abs(other.middle) + other.radius) * self.radius
        return Ball.rounded(self.middle * other.middle, spread)

    def __pow__(self, other: "Ball") -> "Ball":
        whole = other.exact.numerator if other.exact and other.exact.denominator == 1 else None
        if not (whole and whole > 0) and self.sign() == 0 and other.sign() < 0:
            raise Undefined("it divides by zero")
        if self.exact == 1:
            return self
        if whole and self.exact is not None:
            bits = self.exact.numerator.bit_length() + self.exact.denominator.bit_length()
            if bits * abs(whole) < _MAX_EXACT_BITS:
                return Ball.of(self.exact**whole)
        return apply(mpmath.power, [self, other], monotone=True)

    def sign(self) -> int:
        if self.radius and abs(self.middle) <= self.radius:
            raise Imprecise("a number cannot be told from zero")
        return int(mpmath.sign(self.middle))

    def has_digits(self, digits: int) -> bool:
        return bool(self.radius <= abs(self.middle) * mpmath.mpf(10) ** -digits)

    def compare(self, other: "Ball") -> int:
        """The sign of self - other."""
        if mpmath.isinf(self.middle) and self.middle == other.middle:
            return 0
        return (self + -other).sign()


def _rounding(value: Real) -> Real:
    """Some units in the last place: mpmath's special functions may be off by a few."""
    return mpmath.ldexp(abs(value), 4 - mpmath.mp.prec)


def apply(function: Callable[..., Real], balls: Sequence[Ball], *, monotone: bool) -> Ball:
    """A function of balls, whose error is its largest change over their corners."""
    if not monotone and any(ball.radius > _NARROW for ball in balls):
        raise Imprecise("an argument is known too roughly")
    middle = _real_value(function, [ball.middle for ball in balls])
    if not any(ball.radius for ball in balls):
        if middle is None:
            raise Undefined("it is not a real number")
        if all(ball.middle == 0 for ball in balls) and mpmath.isint(middle):
            return Ball.of(Fraction(int(middle)))  # exp(0) - 1 is exactly 0
        return Ball.rounded(middle)
    ends = [{b.middle - b.radius, b.middle + b.radius} if b.radius else {b.middle} for b in balls]
    values = [middle, *(_real_value(function, corner) for corner in itertools.product(*ends))]
    if all(value is None for value in values):
        raise Undefined("it is not a real number")
    if any(value is None or mpmath.isinf(value) for value in values):
        raise Imprecise("an argument lies at the edge of a function's domain")
    return Ball.rounded(middle, 2 * max(abs(value - middle) for value in values))


def _real_value(function: Callable[..., Real], arguments: Sequence[Real]) -> Real:
    """The value, or None if it is not a real number."""
    try:
        value = mpmath.mpmathify(function(*arguments))
    except (ZeroDivisionError, ValueError):  # mpmath's words for a pole
        return None
    except (OverflowError, mpmath.libmp.NoConvergence) as error:
        raise Imprecise("an argument is beyond the range of mpmath") from error
    return None if mpmath.im(value) or mpmath.isnan(value) else mpmath.re(value)
