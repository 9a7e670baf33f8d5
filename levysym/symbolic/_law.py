"""The Lévy law. Its density is the one formula that is written down; the rest is derived.

The substitution x = c/(2u²) turns the density into a half-normal one in u, where every integral
is standard. The level p of the law sits at u = G(p).
"""

from collections.abc import Callable
from functools import cache

import sympy as sp
from sympy.codegen.cfunctions import log1p

from ._formula import derived
from ._special import G, erfcx
from ._symbols import c, p, t, u, x

DENSITY = sp.sqrt(c / (2 * sp.pi)) * x ** sp.Rational(-3, 2) * sp.exp(-c / (2 * x))
X_OF_U = c / (2 * u**2)
U_OF_X = sp.sqrt(c / (2 * x))
WEIGHT = sp.powsimp(-DENSITY.subs(x, X_OF_U) * X_OF_U.diff(u))
"""The density of u on (0, ∞)."""

_REAL_X = sp.Symbol("x", real=True)


def _on_the_line(
    outside: sp.Expr, rewrite: Callable[[sp.Expr], sp.Expr] = lambda form: form
) -> Callable[[sp.Expr], sp.Expr]:
    """Extend a formula for x > 0 by its value off the support."""
    return lambda form: sp.Piecewise(
        (outside, _REAL_X <= 0), (rewrite(form).xreplace({x: _REAL_X}), True)
    )


@cache
def mass_beyond_u() -> sp.Expr:
    """P(U > u), which is the CDF as a function of u."""
    antiderivative = sp.integrate(WEIGHT, u)
    return (antiderivative.subs(u, sp.oo) - antiderivative).rewrite(sp.erfc)


@derived("log density", x, c, latex=r"\log f", for_numbers=_on_the_line(-sp.oo))
def logpdf() -> sp.Expr:
    return sp.expand_log(sp.log(DENSITY))


@derived(
    "density",
    x,
    c,
    latex="f",
    # Near 0 the plain product is ∞·0.
    for_numbers=lambda _: sp.exp(logpdf(x, c)),
)
def pdf() -> sp.Expr:
    return DENSITY


@derived("distribution function", x, c, latex="F", for_numbers=_on_the_line(0))
def cdf() -> sp.Expr:
    return mass_beyond_u().subs(u, U_OF_X)


@derived("survival function", x, c, latex="S", for_numbers=_on_the_line(1))
def sf() -> sp.Expr:
    return (1 - cdf.expression).rewrite(sp.erf)


def _log_of_tail(form: sp.Expr) -> sp.Expr:
    """Rewrite log F or log S so that it neither underflows nor rounds to log 1."""
    (tail,) = form.args
    other = sf.expression if tail == cdf.expression else cdf.expression
    scaled = tail.replace(sp.erfc, lambda z: erfcx(z) * sp.exp(-(z**2)))
    return sp.Piecewise(
        (log1p(-other), other < sp.S.Half), (sp.expand_log(sp.log(scaled), force=True), True)
    )


@derived(
    "log distribution function",
    x,
    c,
    latex=r"\log F",
    for_numbers=_on_the_line(-sp.oo, _log_of_tail),
)
def logcdf() -> sp.Expr:
    return sp.log(cdf.expression)


@derived("log survival function", x, c, latex=r"\log S", for_numbers=_on_the_line(0, _log_of_tail))
def logsf() -> sp.Expr:
    return sp.log(sf.expression)


@derived("quantile function", p, c, latex="Q")
def quantile() -> sp.Expr:
    (root,) = sp.solve(mass_beyond_u() - p, u)
    return X_OF_U.subs(u, root.replace(sp.erfcinv, G))


@derived("Laplace transform E[exp(-tX)]", t, c, latex="L", positive=True)
def laplace() -> sp.Expr:
    transform = sp.integrate(sp.exp(-t * X_OF_U) * WEIGHT, (u, 0, sp.oo), meijerg=True)
    return sp.expand(transform.rewrite(sp.exp))


_FREQUENCY = sp.Symbol("t", real=True)


@derived("characteristic function E[exp(itX)]", _FREQUENCY, c, latex=r"\varphi")
def cf() -> sp.Expr:
    # The Laplace transform is analytic right of the imaginary axis, and continuous up to it.
    return laplace.expression.subs(t, -sp.I * _FREQUENCY)


@derived("entropy E[-log f(X)]", c, latex="H")
def entropy() -> sp.Expr:
    terms = sp.Add.make_args(sp.expand(-logpdf.expression.subs(x, X_OF_U)))
    return sp.Add(*(sp.integrate(term * WEIGHT, (u, 0, sp.oo)) for term in terms)).expand()
