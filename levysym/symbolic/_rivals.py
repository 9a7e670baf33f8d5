"""Two families that contain the Lévy law: the generalised gamma and the one-sided stable laws.

Each starts from one statement that is written down. X^power is a gamma variable in the first. In
the second, P(X <= x) is Zolotarev's integral over an angle.
"""

import sympy as sp
from sympy.codegen.cfunctions import expm1

from ._formula import derived
from ._symbols import c, x

n, shape, alpha = sp.symbols("n shape alpha", positive=True)
power = sp.Symbol("power", real=True, nonzero=True)
sum_log, log_sum_power, log_x, w, h = sp.symbols("sum_log log_sum_power log_x w h", real=True)
theta = sp.Symbol("theta", positive=True)


@derived(
    "log of the generalised gamma likelihood with its scale integrated out, from the sum of "
    "log x and the log of the sum of x^power",
    *(n, power, shape, sum_log, log_sum_power),
    latex=r"\log \bar L",
)
def gengamma_marginal() -> sp.Expr:
    rate, mean_power = sp.Dummy(positive=True), sp.Dummy(positive=True)
    gamma_variable = rate * x**power
    log_density = sp.expand_log(
        (shape - 1) * sp.log(gamma_variable) + sp.log(abs(gamma_variable.diff(x))), force=True
    )
    log_density -= gamma_variable + sp.loggamma(shape)
    # It is linear in log x and x^power, so a sample enters through their means.
    means = {sp.log(x): sum_log / n, x**power: mean_power}
    log_likelihood = sp.expand(n * log_density.xreplace(means))
    constant, in_the_rate = log_likelihood.as_independent(rate)
    scale = rate ** (-1 / power)
    measure = abs(sp.simplify(scale.diff(rate) / scale))  # d(log scale), the invariant one
    integrand = sp.Mul(*map(sp.exp, sp.Add.make_args(in_the_rate)), measure)
    integrand = integrand.replace(sp.exp, lambda term: sp.exp(sp.logcombine(term)))
    integral = sp.integrate(sp.powsimp(integrand), (rate, 0, sp.oo))
    integral = integral.subs(mean_power, sp.exp(log_sum_power) / n)
    logarithm, any_value = sp.expand_log(sp.log(integral), force=True), sp.Wild("any")
    logarithm = logarithm.replace(sp.log(sp.gamma(any_value)), sp.loggamma(any_value))
    return sp.collect(sp.expand(constant + logarithm), [sum_log, sp.log(abs(power))])


# Given the angle, the distribution function is exp(-exp(h)) for this h. The scale is the usual one
# of stable laws, which at alpha = 1/2 is Lévy's c.
_EXPONENT = (
    alpha * sp.log(sp.sin(alpha * theta))
    + (1 - alpha) * sp.log(sp.sin((1 - alpha) * theta))
    - sp.log(sp.sin(theta))
    - sp.log(sp.cos(sp.pi * alpha / 2))
    - alpha * log_x
) / (1 - alpha)
_GIVEN_THE_ANGLE = sp.exp(-sp.exp(h))
_ANGLE_OF_W = sp.pi / (1 + sp.exp(-w))


def _exact_near_pi(form: sp.Expr) -> sp.Expr:
    """The sine is even about π/2, and an angle near π would have lost its distance from π."""
    return form.xreplace({sp.sin(_ANGLE_OF_W): sp.sin(_ANGLE_OF_W.subs(w, -abs(w)))})


@derived(
    "exponent h in Zolotarev's integral at scale 1, at the angle pi/(1 + exp(-w))",
    *(w, log_x, alpha),
    for_numbers=_exact_near_pi,
)
def stable_exponent() -> sp.Expr:
    return _EXPONENT.xreplace({theta: _ANGLE_OF_W})


@derived("log of the stable distribution function, given the angle", h, alpha)
def stable_cdf_kernel() -> sp.Expr:
    return sp.expand_log(sp.log(_GIVEN_THE_ANGLE))


@derived(
    "log of the stable survival function, given the angle",
    *(h, alpha),
    for_numbers=lambda form: form.xreplace({1 - _GIVEN_THE_ANGLE: -expm1(-sp.exp(h))}),
)
def stable_sf_kernel() -> sp.Expr:
    return sp.log(1 - _GIVEN_THE_ANGLE)


@derived("log of the density of log X for a stable X, given the angle", h, alpha)
def stable_pdf_kernel() -> sp.Expr:
    slope = stable_cdf_kernel.expression.diff(h) * _EXPONENT.diff(log_x)
    return stable_cdf_kernel.expression + sp.expand_log(sp.log(slope))


def _over_the_angle(kernel: sp.Expr) -> sp.Expr:
    integrand = sp.exp(kernel).xreplace({h: _EXPONENT}).xreplace({log_x: sp.log(x / c)})
    return sp.Integral(integrand, (theta, 0, sp.pi)) / sp.pi


@derived("distribution function of the one-sided stable law", x, alpha, c, latex=r"F_\alpha")
def stable_cdf() -> sp.Expr:
    return _over_the_angle(stable_cdf_kernel.expression)


@derived("density of the one-sided stable law of index alpha", x, alpha, c, latex=r"f_\alpha")
def stable_pdf() -> sp.Expr:
    return _over_the_angle(stable_pdf_kernel.expression) / x


STABLE_PARTS = [stable_exponent, stable_cdf_kernel, stable_sf_kernel, stable_pdf_kernel]
