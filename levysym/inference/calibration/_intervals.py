"""Standard errors and confidence intervals, from the laws of pivots.

The ratio of a scale estimate to the scale, and a location's error over the estimated scale, have
laws that are the same for all parameters. Inverting them gives exact intervals.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..._errors import InputError
from ...generated import for_numpy as generated
from ...generated.declarations import ESTIMATOR_WINDOWS
from ..engine import Runner, Seed, default_resamples, null_draws
from ..model import MLE, Batch, Estimate, constant
from ..sample import Array
from ._null import SimulatedNull

_NORMAL_ABOVE = 5000
"""Above this size the normal limit holds its level, for the default windows."""


def require_resamples(alpha: float, resamples: int) -> None:
    if alpha * (resamples + 1) < 2:
        raise InputError(
            f"alpha = {alpha:g} is too small for {resamples:,} resamples; "
            f"fit with n_resamples of at least {2 / alpha:.0f}"
        )


@dataclass(frozen=True)
class Estimator:
    """An estimate of the scale, which under Lv(1) is its own pivot."""

    estimate: Estimate = MLE
    _thinned = False

    @property
    def method(self) -> str:
        return self.estimate.kind.removeprefix("c_")

    def _compute(self, batch: Batch) -> Array:
        return self.estimate(batch)

    def _cost(self, n: int) -> float:
        return n


@dataclass(frozen=True)
class _LocationPivot(Estimator):
    def _compute(self, batch: Batch) -> Array:
        return np.asarray((batch.x[:, 0] - batch.gap) / batch.scale)


@dataclass(frozen=True)
class Intervals:
    estimator: Estimator
    known_location: bool
    resamples: int | None
    seed: Seed
    runner: Runner

    @property
    def deviations(self) -> Array:
        """The asymptotic standard deviation of each parameter's estimate, at scale 1."""
        if not self.known_location:
            return np.sqrt([constant("var_joint_loc", 1.0), constant("var_joint_scale", 1.0)])
        levels = self.estimator.estimate.window or ()
        return np.sqrt([constant(f"var_{self.estimator.method}", *levels, 1.0)])

    @property
    def _is_chi_squared(self) -> bool:
        return self.known_location and self.estimator.method == "mle"

    def _resamples(self, n: int) -> int | None:
        """How many null samples to simulate; None for the normal limit."""
        window = self.estimator.estimate.window
        is_default = window is None or (window,) == ESTIMATOR_WINDOWS[self.estimator.method]
        if self.resamples is None and is_default and n > _NORMAL_ABOVE:
            return None
        return self.resamples or default_resamples([self.estimator], n)

    def describe(self, n: int) -> str:
        if self._is_chi_squared:
            return "exact, from the chi-squared distribution"
        if resamples := self._resamples(n):
            return f"by simulation, {resamples:,} resamples, seed {self.seed}"
        return "from the normal limit, of the log for the scale"

    def _quantiles(self, n: int, alpha: float) -> list[tuple[float, ...]]:
        """The central range of each pivot."""
        if self._is_chi_squared:  # n·c/ĉ is χ² with n degrees of freedom
            return [(generated.pivot_lower(alpha / 2, n), generated.pivot_upper(alpha / 2, n))]
        if not (resamples := self._resamples(n)):
            errors = np.outer(self.deviations, [1, -1]) * ndtri(alpha / 2) / np.sqrt(n)
            return [*map(tuple, errors[:-1]), tuple(np.exp(errors[-1]))]
        require_resamples(alpha, resamples)
        pivots = [self.estimator] if self.known_location else [_LocationPivot(), self.estimator]
        draws = null_draws(pivots, n, resamples, self.known_location, self.seed, self.runner)
        return [SimulatedNull(values).critical(alpha, "two-sided") for values in draws]

    def bounds(
        self, n: int, alpha: float, loc: Array | float, scale: Array, minimum: Array
    ) -> list[Array]:
        """The lower and upper bound of the location, if that was fitted, and of the scale."""
        quantiles = self._quantiles(n, alpha)
        low, high = quantiles[-1]
        of_scale = [scale / high, scale / low]
        if self.known_location:
            return of_scale
        # The location cannot exceed the smallest observation, so cutting there loses no coverage.
        of_location = [np.minimum(loc - q * scale, minimum) for q in reversed(quantiles[0])]
        return [*of_location, *of_scale]


@dataclass(frozen=True, eq=False)
class PivotFit:
    """The estimates of samples of one size, with intervals from pivots."""

    intervals: Intervals
    n: int
    loc: Array | float
    scale: Array
    minimum: Array
    llf: Array

    @property
    def errors(self) -> list[Array]:
        """The standard error of each fitted parameter."""
        return [self.scale / np.sqrt(self.n) * each for each in self.intervals.deviations]

    def bounds(self, alpha: float) -> list[Array]:
        return self.intervals.bounds(self.n, alpha, self.loc, self.scale, self.minimum)

    @property
    def description(self) -> str:
        return self.intervals.describe(self.n)
