"""One test of the samples of one size, before it is put into words."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...report import Cell, resolved
from ..calibration import Null, tail_level
from ..sample import Array
from ..statistics import Statistic
from . import _words

_DRAWN = {"recorded samples": " recorded like the data", "counts in cells": " of counts in cells"}


@dataclass(frozen=True, eq=False)
class Outcome:
    statistic: Statistic
    alternative: str
    values: Array
    null: Null

    @cached_property
    def pvalues(self) -> Array:
        return self.null.pvalue(self.values, self.alternative)

    @property
    def at_resolution(self) -> bool:
        """Whether a p-value is the smallest that so many resamples can give."""
        if not self.null.resamples:
            return False
        least = 1 / tail_level(self.null.resamples + 1, self.alternative)
        return bool(np.isclose(self.pvalues, least, rtol=1e-9, atol=0).any())

    @property
    def can_reject(self) -> bool:
        """Not so with very few resamples, or for JEL on a handful of observations."""
        extremes = np.array([-np.inf, np.inf])
        return bool(self.null.pvalue(extremes, self.alternative).min() <= _words.LEVEL)

    @cached_property
    def _spread(self) -> float:
        """The width of the null distribution's middle, which for Z_A is tiny beside its values."""
        low, high = self.null.critical(0.5, "two-sided")
        return high - low if math.isfinite(high - low) else 0

    def shown(self, value: float) -> str:
        return resolved(value, self._spread)

    def shown_bounds(self, alpha: float) -> list[Cell]:
        bounds = self.null.critical(alpha, self.alternative)
        return [self.shown(bound) if math.isfinite(bound) else "-" for bound in bounds]

    @property
    def method(self) -> str:
        if self.null.resamples:
            return (
                f"simulation, {self.null.resamples:,} resamples{_DRAWN.get(self.null.source, '')}"
            )
        return f"asymptotic, {self.statistic._limit_name}"
