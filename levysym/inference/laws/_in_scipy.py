"""The named laws as SciPy distributions, and the ones that SciPy lacks. Importing this is slow."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from ..sample import Array
from ._named import BuiltIn


class _AbsoluteLogGamma(stats.rv_continuous):
    """The law of |centre - G| for a standard Gumbel variable G."""

    def _argcheck(self, centre: Array) -> Array:
        return np.asarray(np.isfinite(centre))

    def _logpdf(self, x: Array, centre: Array) -> Array:
        sides = stats.gumbel_r.logpdf([centre - x, centre + x])
        return np.asarray(np.logaddexp(*sides))

    def _cdf(self, x: Array, centre: Array) -> Array:
        return np.asarray(stats.gumbel_r.cdf(centre + x) - stats.gumbel_r.cdf(centre - x))


_abs_loggamma = _AbsoluteLogGamma(a=0, name="abs_loggamma")

_FROZEN: dict[str, Callable[..., Any]] = {
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "chi2": lambda df: stats.chi2(df),
    "weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, scale=np.exp(meanlog)),
    "pareto": lambda shape, scale: stats.pareto(shape, scale=scale),
    "rayleigh": lambda scale: stats.rayleigh(scale=scale),
    "halfnormal": lambda scale: stats.halfnorm(scale=scale),
    "frechet": lambda shape, scale: stats.invweibull(shape, scale=scale),
    "abs_loggamma": lambda loc, scale: _abs_loggamma(loc / scale, scale=scale),
    "invgauss": lambda mean, dispersion: stats.invgauss(mean * dispersion, scale=1 / dispersion),
    "burr": lambda power, shape, scale: stats.burr12(power, shape, scale=scale),
    "levy": lambda loc, scale: stats.levy(loc, scale),
}

_POWER_AND_SHAPE: dict[type, Callable[..., tuple[float, float]]] = {
    type(stats.gengamma): lambda a, c: (c, a),
    type(stats.gamma): lambda a: (1, a),
    type(stats.erlang): lambda a: (1, a),
    type(stats.expon): lambda: (1, 1),
    type(stats.chi2): lambda df: (1, df / 2),
    type(stats.chi): lambda df: (2, df / 2),
    type(stats.halfnorm): lambda: (2, 1 / 2),
    type(stats.rayleigh): lambda: (2, 1),
    type(stats.maxwell): lambda: (2, 3 / 2),
    type(stats.nakagami): lambda nu: (2, nu),
    type(stats.weibull_min): lambda c: (c, 1),
    type(stats.invweibull): lambda c: (-c, 1),
    type(stats.invgamma): lambda a: (-1, a),
    type(stats.levy): lambda: (-1, 1 / 2),
}


def frozen(law: BuiltIn) -> Any:
    return _FROZEN[law.family](**dict(law.parameters))


def shape_names(family: Any) -> list[str]:
    return str(family.shapes or "").replace(",", " ").split()


def power_and_shape(distribution: Any) -> tuple[float, float] | None:
    """Those of a frozen distribution in the generalised gamma family, measured from its start."""
    family = getattr(distribution, "dist", None)
    if family is None or type(family) not in _POWER_AND_SHAPE:
        return None
    names = shape_names(family)
    given = dict(zip(names, distribution.args, strict=False)) | distribution.kwds
    power, shape = _POWER_AND_SHAPE[type(family)](**{name: given[name] for name in names})
    return float(power), float(shape)
