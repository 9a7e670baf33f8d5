"""The stable law and the generalised gamma family by routes that their formulas do not take."""

import itertools

from ..._precision import mp
from ..numerics._evaluate import Point
from ..numerics._numbers import Real, to_real
from ._law import IntegratedLaw


def stable_series(kind: str, law: IntegratedLaw, at: Point) -> Real:
    """The "pdf", "cdf" or "sf" of the law with the Laplace transform exp(-(ct)^α / cos(πα/2)).

    The transform's power series is inverted term by term, which converges for every x > 0.
    """
    with mp.workdps(law.digits + 40):  # in the left tail the terms cancel
        alpha, point = to_real(at["alpha"]), _point(at)
        ratio = -((to_real(law.scale) / point) ** alpha) / mp.cospi(alpha / 2)
        total, coefficient = mp.mpf(0), mp.mpf(1)
        for k in itertools.count(1):
            coefficient *= ratio / k
            argument = k * alpha + 1 if kind == "pdf" else k * alpha
            size = coefficient * mp.gamma(argument) / mp.pi
            total -= size * mp.sinpi(k * alpha)
            if abs(size) < abs(total) * mp.mpf(10) ** -(law.digits + 20):
                break
        return {"pdf": total / point, "cdf": 1 - total, "sf": total}[kind]


def log_stable_series(kind: str, law: IntegratedLaw, at: Point) -> Real:
    return mp.log(stable_series(kind, law, at))


def _point(at: Point) -> Real:
    return to_real(at["x"]) if "x" in at else mp.exp(to_real(at["log_x"]))


def gengamma_marginal(law: IntegratedLaw, at: Point) -> Real:
    """The product of the densities, integrated numerically over the log of the scale."""
    n, power, shape = (to_real(at[name]) for name in ("n", "power", "shape"))
    sum_log, log_sum_power = to_real(at["sum_log"]), to_real(at["log_sum_power"])

    def log_likelihood(log_scale: Real) -> Real:
        constants = n * mp.log(abs(power) / mp.gamma(shape)) - sum_log
        powers = power * shape * (sum_log - n * log_scale)
        return constants + powers - mp.exp(log_sum_power - power * log_scale)

    with mp.workdps(law.digits + 15):
        peak = (log_sum_power - mp.log(n * shape)) / power
        height = log_likelihood(peak)
        # On the slow side the integrand falls like exp(-n·shape·power·distance).
        distances = [-8, -3, -1, 0, 1, 3, 10, 30 + 3 * law.digits / (n * shape)]
        cuts = sorted(peak + distance / power for distance in distances)
        return height + mp.log(mp.quad(lambda t: mp.exp(log_likelihood(t) - height), cuts))
