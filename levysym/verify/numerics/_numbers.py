"""Arb's balls, which carry their error, and the ways to and from mpmath and SymPy."""

import math
from typing import Any

import mpmath
import sympy as sp
from flint import acb, arb, ctx

from ..._precision import mp

Ball = Any
"""An `arb` or an `acb`: a real or complex number within a radius. Arb answers NaN, never raises."""
Real = Any
"""An mpmath number."""

INFINITY, NAN = arb.pos_inf(), arb.nan()
LARGEST_MAGNITUDE = 2**900
"""So that sums of magnitudes still compare with floats."""


def bits_of(digits: float) -> int:
    return math.ceil(digits * math.log2(10))


def power_of_two(exponent: int) -> Ball:
    return arb((1, exponent))


def magnitude(ball: Ball) -> float:
    """About log2 of the largest value in a finite ball, as an exact integer unless that is 0."""
    mantissa, exponent = ball.abs_upper().man_exp()
    if not mantissa:
        return -math.inf
    size = int(exponent) + int(mantissa.bit_length())
    return max(-LARGEST_MAGNITUDE, min(size, LARGEST_MAGNITUDE))


def is_out_of_range(ball: Ball) -> bool:
    return not ball.is_finite() or magnitude(ball) == LARGEST_MAGNITUDE


def is_infinite(number: Ball | Real) -> bool:
    return bool(abs(number) == math.inf)


def has_digits(ball: Ball, digits: int) -> bool:
    return bool(ball.rel_accuracy_bits() >= bits_of(digits))


def widened(ball: Ball, radius: Ball) -> Ball:
    if isinstance(ball, acb):
        return acb(widened(ball.real, radius), widened(ball.imag, radius))
    with ctx.workprec(max(ctx.prec, ball.bits())):
        return ball + arb(0, radius)


def negated(ball: Ball) -> Ball:
    """Without rounding. In python-flint 0.9, `acb.neg(exact=True)` keeps the sign."""
    if isinstance(ball, acb):
        return acb(ball.real.neg(exact=True), ball.imag.neg(exact=True))
    return ball.neg(exact=True)


def ball_of(number: Real) -> Ball:
    """An mpmath number, or a plain one, exactly."""
    if isinstance(number, mp.mpf):
        _, mantissa, _, _ = number._mpf_
        return arb(number if mantissa else float(number))  # Arb misreads its infinities
    if isinstance(number, mp.mpc):
        return acb(ball_of(number.real), ball_of(number.imag))
    return arb(number)


def middle_of(ball: Ball) -> Real:
    """As an mpmath number, exactly. It is real unless the ball is clear of the real line."""
    if isinstance(ball, acb):
        if not ball.imag.contains(0):
            return mp.make_mpc((ball.real._mpf_, ball.imag._mpf_))
        ball = ball.real
    if not ball.mid().is_finite():
        return mp.mpf(float(ball))
    return mp.make_mpf(ball._mpf_)


def to_real(number: sp.Expr) -> Real:
    """An exact SymPy number at mpmath's working precision."""
    if number.is_Rational:
        return mp.fdiv(number.p, number.q)
    if number.is_infinite:
        return mp.inf if number > 0 else -mp.inf
    real, imaginary = map(mp.mpf, number.evalf(mp.dps + 3).as_real_imag())
    return mp.mpc(real, imaginary) if imaginary else real


def to_rational(number: Real) -> sp.Rational:
    """A finite mpmath number, exactly."""
    return sp.Rational(*map(int, mpmath.libmp.to_rational(number._mpf_)))


def longest_number(*expressions: sp.Basic) -> int:
    """The bits of the longest numerator or denominator."""
    numbers = set().union(*(expression.atoms(sp.Rational) for expression in expressions))
    return max(((abs(number.p) + number.q).bit_length() for number in numbers), default=0)


def offset(anchor: Ball, distance: Ball) -> Ball:
    """The sum, with enough bits that the distance can be had back from it."""
    if anchor.is_zero():
        return distance
    with ctx.workprec(ctx.prec + int(max(0, magnitude(anchor) - magnitude(distance)))):
        return anchor + distance


def place(point: Ball) -> str:
    if is_infinite(point):
        return "infinity" if point > 0 else "minus infinity"
    return str(mp.nstr(middle_of(point), 6)).removesuffix(".0")
