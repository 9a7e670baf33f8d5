"""The terms of the likelihood, of its score and of the observed information.

A value that is known exactly contributes its density. A censored or rounded one contributes the
mass of an interval, whose derivatives are those of the distribution function at its two ends. In
all of them x is the distance from the location.
"""

import sympy as sp

from ._formula import Formula, derived
from ._law import cdf, logpdf, pdf, quantile
from ._special import G, erfcinv_exp, erfcx
from ._symbols import c, p, x

x1, x2, density = sp.symbols("x1 x2 density", positive=True)
log_p = sp.Symbol("log_p", negative=True)

LEFT_TAIL = 0.5
"""Where an interval ends below so many scales, the code of `mass` cancels: take `logmass`."""

_IN_WORDS = {"loc": "the location", "scale": "the scale"}
_LETTERS = {"loc": r"\mu", "scale": "c"}


def _derivative(form: sp.Expr, parameters: tuple[str, ...]) -> sp.Expr:
    for parameter in parameters:
        form = -form.diff(x) if parameter == "loc" else form.diff(c)
    return form


def _of_a_value(*parameters: str) -> Formula:
    kind, letter, sign = ("score", "U", 1) if len(parameters) == 1 else ("information", "J", -1)
    words = " and ".join(dict.fromkeys(_IN_WORDS[parameter] for parameter in parameters))
    return Formula(
        "_".join([kind, *parameters]),
        f"{kind} of one value on {words}",
        (x, c),
        lambda: sp.expand(sign * _derivative(logpdf.expression, parameters)),
        latex=f"{letter}_{{{' '.join(_LETTERS[parameter] for parameter in parameters)}}}",
    )


def _of_an_end(*parameters: str) -> Formula:
    """The density is an argument, so that a caller can divide it by a mass that would underflow."""
    words = " and ".join(_IN_WORDS[parameter] for parameter in parameters)
    return Formula(
        "_".join(["cdf_by", *parameters]),
        f"derivative of the distribution function by {words}, given the density",
        (x, c, density),
        lambda: density * sp.expand(_derivative(cdf.expression, parameters) / pdf.expression),
    )


_ORDERS = [("loc",), ("scale",), ("loc", "loc"), ("loc", "scale"), ("scale", "scale")]
OF_A_VALUE = [_of_a_value(*parameters) for parameters in _ORDERS]
OF_AN_END = [_of_an_end(*parameters) for parameters in _ORDERS]


@derived("mass between x1 and x2", x1, x2, c)
def mass() -> sp.Expr:
    return (cdf.expression.subs(x, x2) - cdf.expression.subs(x, x1)).rewrite(sp.erf)


def _without_underflow(form: sp.Expr) -> sp.Expr:
    (larger,) = (tail.args[0] for tail in form.atoms(sp.erfc) if tail.has(x2))
    return form.replace(sp.erfc, lambda u: erfcx(u) * sp.exp(larger**2 - u**2)) - larger**2


@derived("log of that mass, for the left tail", x1, x2, c, for_numbers=_without_underflow)
def logmass() -> sp.Expr:
    return sp.log(mass.expression.rewrite(sp.erfc))


@derived(
    "quantile at the level exp(log_p)",
    log_p,
    c,
    for_numbers=lambda form: form.xreplace({G(sp.exp(log_p)): erfcinv_exp(log_p)}),
)
def quantile_of_log() -> sp.Expr:
    return quantile.expression.subs(p, sp.exp(log_p))


OF_INTERVALS = [*OF_AN_END, mass, logmass, quantile_of_log]
