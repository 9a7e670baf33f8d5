"""What simulations, intervals and the joint fit rest on: the sampler, a pivot and an equation."""

from typing import Any

import sympy as sp

from ._estimators import moment, profile_root, scale_mle
from ._formula import derived
from ._law import DENSITY, WEIGHT, X_OF_U
from ._symbols import c, p, u, x

n, m1, m2, m3 = sp.symbols("n m1 m2 m3", positive=True)
z = sp.Symbol("z", real=True)


@derived("a value of Lv(c), from a standard normal z", z, c)
def from_normal() -> sp.Expr:
    # The density of u is half-normal, so u is |z| times its root mean square.
    mean_square = sp.integrate(u**2 * WEIGHT, (u, 0, sp.oo))
    return X_OF_U.subs(u**2, mean_square * z**2)


class gammaincinv(sp.Function):
    """The point that leaves the mass p below it, in the gamma law of that shape and rate 1."""

    nargs = 2

    def _numpycode(self, printer: Any) -> str:
        # SymPy lacks it, and SciPy has it under the same name.
        function = printer._module_format(f"scipy.special.{type(self).__name__}")
        return f"{function}({', '.join(map(printer.doprint, self.args))})"


class gammainccinv(gammaincinv):
    """Likewise, with the mass p above it."""


def _pivot_quantile(gamma_quantile: type[gammaincinv]) -> sp.Expr:
    """1/X is a gamma variable, and a sum of n such has n times the shape."""
    y = sp.Dummy(positive=True)
    density = DENSITY.subs({x: 1 / y, c: 1}) * abs((1 / y).diff(y))
    slope = sp.expand(sp.expand_log(sp.log(density)).diff(y))  # which is (shape - 1)/y - rate
    shape, rate = slope.coeff(y, -1) + 1, -slope.coeff(y, 0)
    return scale_mle.expression.subs(moment, gamma_quantile(n * shape, p) / (n * rate))


@derived("value that the MLE of n values of Lv(1) falls below with probability p", p, n)
def pivot_lower() -> sp.Expr:
    return _pivot_quantile(gammainccinv)


@derived("value that it exceeds with probability p", p, n)
def pivot_upper() -> sp.Expr:
    return _pivot_quantile(gammaincinv)


@derived("likelihood equation in the location, from the means of w = gap/(x - loc) and w^2", m1, m2)
def profile_equation() -> sp.Expr:
    return sp.log(m2 / m1**2 / profile_root.expression)


@derived("its slope in the log of the gap, with the mean of w^3", m1, m2, m3)
def profile_slope() -> sp.Expr:
    gap, w = sp.Dummy(positive=True), sp.Dummy(positive=True)
    of_the_gap = gap / (x + gap)  # here x is measured from the minimum
    (x_of_w,) = sp.solve(of_the_gap - w, x)
    w_slope = sp.cancel((gap * of_the_gap.diff(gap)).subs(x, x_of_w))
    means = {w: m1, w**2: m2, w**3: m3}
    slopes = (
        profile_equation.expression.diff(means[power])
        * sp.expand(power.diff(w) * w_slope).xreplace(means)
        for power in (w, w**2)
    )
    return sp.expand(sp.Add(*slopes))


OF_INFERENCE = [from_normal, pivot_lower, pivot_upper, profile_equation, profile_slope]
