"""Exact numbers and points as text."""

from decimal import Decimal, localcontext

import sympy as sp

from ..numerics._evaluate import Point


def written(number: sp.Expr) -> str:
    """An exact number as a person would type it: 0.25, 1e-30, 1 - 1e-30 or 1/3."""
    if not number.is_Rational:
        return str(number).replace("oo", "inf") if number.is_infinite else str(number)
    places = max(sp.multiplicity(2, number.q), sp.multiplicity(5, number.q))
    if 10**places % number.q:
        return str(number)
    decimal = Decimal(f"{number * 10**places}e-{places}")
    significant = len(str(abs(number * 10**places)).rstrip("0"))
    with localcontext(prec=8):
        short = +decimal
    rest = number - sp.Rational(str(short))
    if significant > 15 and len(str(abs(rest * 10**places)).rstrip("0")) <= 8:
        return f"{written(number - rest)} {'+' if rest > 0 else '-'} {written(abs(rest))}"
    with localcontext(prec=max(significant, 1)):
        decimal = decimal.normalize()
    return f"{decimal:f}" if -5 < decimal.adjusted() < 6 else f"{decimal:e}".replace("e+", "e")


def described(point: Point) -> str:
    return ", ".join(f"{name} = {written(value)}" for name, value in point.items())
