"""R and Delta, which rest on properties that only the Lévy law has, and their influence.

R uses stability: (X1 + X2)/4 has the law of X, so L(t/4)² = L(t). Delta uses a Stein identity for
the means of min(X1, X2)/X1 and min(X1, X2)/X1².
"""

from functools import cache

import sympy as sp

from ._formula import derived, unfold
from ._influence import contaminate, gateaux
from ._law import U_OF_X, WEIGHT, X_OF_U, laplace
from ._moments import expectation, expectation_below
from ._statistics import ESTIMATORS
from ._symbols import a, c, s, t, u, x

at_quarter, at_t, u1, u2 = sp.symbols("at_quarter at_t u1 u2", positive=True)


@derived("weight of R and J", t, a, latex="w")
def laplace_weight() -> sp.Expr:
    return t ** sp.Rational(3, 2) * sp.exp(-a * t)


@derived("L(t/4)^2 - L(t), from a Laplace transform at t/4 and at t", at_quarter, at_t)
def laplace_contrast() -> sp.Expr:
    return at_quarter**2 - at_t


@derived("influence function of the Laplace contrast at t, under Lv(1)", x, t, latex=r"\psi")
def laplace_influence() -> sp.Expr:
    # The contrast is zero at every scale, so estimating the scale adds nothing at first order.
    transforms = (contaminate(laplace(rate, 1), sp.exp(-rate * x)) for rate in (t / 4, t))
    return gateaux(laplace_contrast.expression.xreplace(laplace_contrast.bind(tuple(transforms))))


@derived("covariance of the Laplace contrasts at s and t, under Lv(1)", s, t, latex="K")
def laplace_kernel() -> sp.Expr:
    product = laplace_influence.compact * laplace_influence.compact.xreplace({t: s})
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(product, power_exp=False)):
        factor, exponential = term.as_independent(x)
        rate = -sp.expand(sp.expand_log(sp.log(exponential))).coeff(x)
        total += factor * laplace(rate, 1)
    return sp.powsimp(sp.expand(unfold(total)))


@derived("influence function of R under Lv(1)", x, a, latex=r"\mathrm{IF}_R")
def influence_R() -> sp.Expr:
    return sp.Integral(laplace_influence.compact * laplace_weight.compact, (t, 0, sp.oo))


def _in_smooth_variables(form: sp.Integral) -> sp.Expr:
    """The integrand is symmetric, and on the half s < t it is smooth in √t and √(s/t)."""
    root, ratio = sp.symbols("root ratio", positive=True)
    change = {s: (root * ratio) ** 2, t: root**2}
    jacobian = abs(sp.Matrix(list(change.values())).jacobian([root, ratio]).det())
    integrand = 2 * form.function.xreplace(change) * jacobian
    return sp.Integral(integrand, (root, 0, sp.oo), (ratio, 0, 1))


@derived("asymptotic variance of sqrt(n)*R", a, latex=r"\tau^2_R", for_numbers=_in_smooth_variables)
def tau2_R() -> sp.Expr:
    weights = laplace_weight.compact * laplace_weight.compact.xreplace({t: s})
    return sp.Integral(laplace_kernel.compact * weights, (s, 0, sp.oo), (t, 0, sp.oo))


@derived("Delta, from the means of min(X1, X2)/X1 and min(X1, X2)/X1^2", u1, u2, c)
def stein_contrast() -> sp.Expr:
    return (3 * u1 - c * u2 - 1) / 2


@cache
def _mean_of_minimum(power: int) -> sp.Expr:
    """E[min(X1, X2)/X1^power], in polar coordinates, where the two u are a round normal pair."""
    radius, angle = sp.Dummy(positive=True), sp.Dummy(positive=True)
    pair = radius * sp.cos(angle), radius * sp.sin(angle)
    x1, x2 = (X_OF_U.subs(u, coordinate) for coordinate in pair)
    weight = sp.simplify(sp.Mul(*(WEIGHT.subs(u, coordinate) for coordinate in pair))) * radius
    sectors = [(x1, 0, sp.pi / 4), (x2, sp.pi / 4, sp.pi / 2)]
    return sum(
        sp.integrate(smaller / x1**power * weight, (radius, 0, sp.oo), (angle, start, stop))
        for smaller, start, stop in sectors
    )


def _influence_of_minimum(power: int) -> sp.Expr:
    """The influence function of that mean, with u standing for the u of x."""

    def with_x_as_other(k: int) -> sp.Expr:
        above = expectation(x**-k) - expectation_below(x**-k)
        return expectation_below(x ** (1 - k)) + x * above

    return with_x_as_other(0) / x**power + with_x_as_other(power) - 2 * _mean_of_minimum(power)


@derived("influence function of Delta under Lv(1)", x, latex=r"\mathrm{IF}_\Delta")
def influence_Delta() -> sp.Expr:
    influences = {
        u1: _influence_of_minimum(1),
        u2: _influence_of_minimum(2),
        c: ESTIMATORS["mle"].influence.expression,
    }
    null = {u1: _mean_of_minimum(1), u2: _mean_of_minimum(2)}
    contrast = stein_contrast.expression
    total = sp.Add(*(contrast.diff(v).subs(null) * term for v, term in influences.items()))
    # In erf, the terms that grow with x do not cancel.
    in_x = sp.expand(total.rewrite(sp.erf).subs(u, U_OF_X).subs(c, 1))
    return sp.collect(in_x, sorted(in_x.atoms(sp.erf, sp.exp), key=sp.default_sort_key))


@derived("asymptotic variance of sqrt(n)*Delta", latex=r"\tau^2_\Delta")
def tau2_Delta() -> sp.Expr:
    in_u = influence_Delta.expression.subs(x, X_OF_U.subs(c, 1))
    return sp.Integral(in_u**2 * WEIGHT, (u, 0, sp.oo))
