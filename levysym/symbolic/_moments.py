"""Moments of the law: whole, up to a quantile, and on a window."""

from collections.abc import Iterator
from functools import cache

import sympy as sp

from ._formula import Formula, derived
from ._law import WEIGHT, X_OF_U, mass_beyond_u
from ._special import G
from ._symbols import a, b, c, p, s, u, x


def monomials(expression: sp.Expr, variable: sp.Symbol) -> Iterator[tuple[sp.Expr, int, int]]:
    """Split a sum of terms coefficient·variable^k·log(variable)^m into (coefficient, k, m)."""
    logarithm = sp.Dummy()
    polynomial = sp.expand(sp.expand_log(expression).xreplace({sp.log(variable): logarithm}))
    for term in sp.Add.make_args(polynomial):
        rest, power = term.as_coeff_exponent(variable)
        coefficient, log_power = rest.as_coeff_exponent(logarithm)
        if coefficient.has(variable, logarithm):
            raise NotImplementedError(f"{term} is no monomial in {variable} and its logarithm")
        yield coefficient, int(power), int(log_power)


@cache
def _mellin() -> sp.Expr:
    """∫ u^(s-1) against the weight. Each derivative in s brings down a log u."""
    return sp.integrate(u ** (s - 1) * WEIGHT, (u, 0, sp.oo), meijerg=True)


@cache
def _whole(power: int, log_power: int) -> sp.Expr:
    if power < 0:
        return sp.oo
    # SymPy knows the polygamma functions at 1/2 and 1, and steps down to them only for a symbol.
    start = power % 2 + 1
    stepped = sp.expand_func(sp.expand(_mellin().subs(s, s + power + 1 - start)))
    return sp.expand(stepped.diff(s, log_power).subs(s, start))


@cache
def _beyond(power: int, log_power: int) -> sp.Expr:
    """∫ v^power·log(v)^log_power against the weight from u to ∞, for an even power.

    SymPy takes minutes over these directly. Integration by parts steps the power towards 0.
    """
    if (power, log_power) == (0, 0):
        return mass_beyond_u()
    if (power, log_power) == (0, 1):
        mass = (1 - mass_beyond_u()).rewrite(sp.erf)
        return _whole(0, 1) - mass * sp.log(u) + sp.integrate(mass / u, u, meijerg=True)
    boundary = u ** (power - sp.sign(power)) * sp.log(u) ** log_power * WEIGHT
    terms = {(k, m): factor for factor, k, m in monomials(boundary.diff(u) / WEIGHT, u)}
    own = terms.pop((power, log_power))
    others = sum(factor * _beyond(*key) for key, factor in terms.items())
    return sp.expand((-boundary - others) / own)


def expectation(integrand: sp.Expr) -> sp.Expr:
    """E[integrand], for a polynomial in 1/x and log x."""
    terms = monomials(integrand.subs(x, X_OF_U), u)
    return sp.expand(sum(factor * _whole(k, m) for factor, k, m in terms))


def expectation_below(integrand: sp.Expr) -> sp.Expr:
    """E[integrand; X ≤ c/(2u²)] as a function of u, for a polynomial in x, 1/x and log x."""
    terms = monomials(integrand.subs(x, X_OF_U), u)
    return sp.expand(sum(factor * _beyond(k, m) for factor, k, m in terms))


def _order_in_a_name(order: int) -> str:
    return str(order).replace("-", "minus")


@cache
def partial_moment(order: int, log_power: int = 0) -> Formula:
    """E[X^order·log(X)^log_power; X ≤ Q(p)]."""

    def derive() -> sp.Expr:
        in_u = expectation_below(x**order * sp.log(x) ** log_power)
        with_level = sp.expand(in_u.xreplace({sp.erfc(u): p, sp.erf(u): 1 - p}))
        form = sp.factor_terms(sp.collect(with_level, [sp.exp(-(u**2)), p])).subs(u, G(p))
        # The integral over an empty range is 0, where the closed form may be ∞·0.
        regular = order >= 0 and not log_power
        return form if regular else sp.Piecewise((0, sp.Eq(G(p), sp.oo)), (form, True))

    kind, logarithm, letter = ("log_", " log X", "N") if log_power else ("", "", "M")
    return Formula(
        f"partial_{kind}moment_{_order_in_a_name(order)}",
        f"partial moment E[X^{order}{logarithm}; X <= Q(p)]",
        (p, c),
        derive,
        latex=rf"{letter}_{{{order}}}",
    )


def _window_mean(order: int) -> sp.Expr:
    return (partial_moment(order)(b, c) - partial_moment(order)(a, c)) / (b - a)


@cache
def conditional_moment(order: int) -> Formula:
    """E[X^order | Q(a) ≤ X ≤ Q(b)]."""
    return Formula(
        f"moment_{_order_in_a_name(order)}",
        f"conditional moment of order {order}",
        (a, b, c),
        lambda: _window_mean(order),
        latex=f"m_{{{order}}}",
        positive=True,
    )


@derived("quantile conditional mean", a, b, c, latex=r"\mu", positive=True)
def qcm() -> sp.Expr:
    return _window_mean(1)


@derived("quantile conditional variance", a, b, c, latex=r"\sigma^2", positive=True)
def qcv() -> sp.Expr:
    return _window_mean(2) - qcm(a, b, c) ** 2


@derived("unconditional mean, which diverges", c, latex=r"\mathrm{E}X")
def mean() -> sp.Expr:
    return expectation(x)
