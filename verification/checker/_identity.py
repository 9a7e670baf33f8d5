"""An identity of the corpus, its domain, and ways to spoil it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import sympy as sp
from sympy import oo

a, b, c, h, k, m, p, q, r, s, t, u, v, w, x, y, z = sp.symbols("a b c h k m p q r s t u v w x y z")
mu, nu, sigma = sp.symbols("mu nu sigma")
j, n = sp.symbols("j n", integer=True)

POSITIVE, UNIT, REAL = sp.Interval.open(0, oo), sp.Interval.open(0, 1), (-oo, oo)
SIGNED_UNIT, COUNT = sp.Interval.open(-1, 1), (0, oo)
HALF = sp.S.Half


def above(bound: Any) -> sp.Interval:
    return sp.Interval.open(bound, oo)


def over(integrand: sp.Expr, low: Any = 0, high: Any = oo) -> sp.Integral:
    return sp.Integral(integrand, (x, low, high))


def on_the_line(integrand: sp.Expr) -> sp.Integral:
    return over(integrand, -oo, oo)


def total(term: sp.Expr, first: Any = 0, last: Any = oo) -> sp.Sum:
    return sp.Sum(term, (j, first, last))


@dataclass(frozen=True)
class Identity:
    name: str
    formula: Any
    integral: sp.Expr
    ranges: dict[sp.Symbol, Any] = field(default_factory=dict)
    """Of the symbols that are not simply positive."""

    @property
    def domain(self) -> dict[sp.Symbol, Any]:
        symbols = sorted(self.integral.free_symbols, key=str)
        return {symbol: self.ranges.get(symbol, POSITIVE) for symbol in symbols}

    def mutations(self) -> Iterator[tuple[str, sp.Expr]]:
        right = sp.S(self.formula)
        if right == 0:
            yield "30th digit", sp.Rational(1, 10**30)
            return
        yield "sign", -right
        yield "factor", right * 2
        if powers := sorted(right.atoms(sp.Pow, sp.exp), key=sp.default_sort_key):
            base, exponent = powers[0].as_base_exp()
            yield "exponent", right.xreplace({powers[0]: base ** (2 * exponent)})
        yield "30th digit", right * (1 + sp.Rational(3, 10**30))
