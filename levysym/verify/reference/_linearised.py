"""A formula in the estimates, linearised by a numeric gradient: the delta method, redone."""

import itertools
from collections.abc import Callable
from functools import cached_property

import sympy as sp

from ..._precision import mp
from ...symbolic._delta import Derivation
from ...symbolic._estimators import Estimate
from ..numerics._evaluate import Point
from ..numerics._numbers import Real
from ..numerics._operations import for_mpmath
from ._functionals import (
    Functional,
    cov_inverse_log,
    covariance,
    mean_inverse,
    window_mean,
    window_variance,
)
from ._law import IntegratedLaw

ESTIMATES: dict[str, tuple[Callable[..., Functional], int | None]] = {
    "c_mle": (mean_inverse, -1),
    "c_cov": (cov_inverse_log, -1),
    "c_qcm": (window_mean, 1),
    "c_qcv": (window_variance, 2),
    "qcm": (window_mean, None),
    "qcv": (window_variance, None),
}
"""The functional behind each estimate and, for a scale, the power of c that it grows with."""


def estimate_from(kind: str, moment: Real, unit: Real) -> Real:
    """A scale is the c at which the law has that moment, where Lv(1) has the moment `unit`."""
    _, degree = ESTIMATES[kind]
    return moment if degree is None else (moment / unit) ** (1 / mp.mpf(degree))


class Linearised:
    """One derivation at given windows, under a given law."""

    def __init__(self, derivation: Derivation, law: IntegratedLaw, point: Point) -> None:
        self.derivation, self.law, self.point = derivation, law, point
        self.functionals = {e: self._functional(e, law) for e in derivation.estimates}
        self.moments = {functional: functional.value for functional in self.functionals.values()}

    def _functional(self, estimate: Estimate, law: IntegratedLaw) -> Functional:
        window = self.derivation.windows.get(estimate.args, ())
        build, _ = ESTIMATES[type(estimate).__name__]
        return build(law, *(self.point[level.name] for level in window))

    def _estimate(self, estimate: Estimate, moment: Real) -> Real:
        unit_law = IntegratedLaw(sp.S.One, self.law.digits)
        unit = self._functional(estimate, unit_law).value
        return estimate_from(type(estimate).__name__, moment, unit)

    def estimates(self, moments: dict[Functional, Real]) -> list[Real]:
        return [
            self._estimate(e, moments[functional]) for e, functional in self.functionals.items()
        ]

    def _at(self, moments: dict[Functional, Real]) -> Real:
        formula = self.derivation.value
        return for_mpmath(formula.symbols, formula.compact)(*self.estimates(moments))

    @cached_property
    def _gradient(self) -> dict[Functional, Real]:
        gradient = {}
        with mp.workdps(3 * self.law.digits):
            for functional, moment in self.moments.items():
                step = moment * mp.mpf(10) ** -self.law.digits
                up = self._at(self.moments | {functional: moment + step})
                down = self._at(self.moments | {functional: moment - step})
                gradient[functional] = (up - down) / (2 * step)
        return gradient

    def null_value(self) -> Real:
        return self._at(self.moments)

    def influence(self, atom: Real) -> Real:
        return mp.fsum(slope * f.influence(atom) for f, slope in self._gradient.items())

    def variance(self) -> Real:
        slopes = self._gradient
        return mp.fsum(
            (1 if one is other else 2) * slopes[one] * slopes[other] * covariance(one, other)
            for one, other in itertools.combinations_with_replacement(slopes, 2)
        )
