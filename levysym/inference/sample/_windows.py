"""Quantile windows, and the order statistics that fall in them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..._errors import InputError
from .arguments import real

_ROUNDING = Fraction(1, 2**51)
"""A level is taken to mean the slightly larger fraction that it may be a rounding of."""
_SEARCH = 2000


class Window(NamedTuple):
    a: float
    b: float

    def __str__(self) -> str:
        return f"({self.a:.12g}, {self.b:.12g})"

    def ranks(self, n: int) -> slice:
        """The order statistics [na] + 1 to [nb], where [90 × 0.7] is 63, and not a float's 62."""
        return slice(*(math.floor(n * (Fraction(level) + _ROUNDING)) for level in self))

    def count(self, n: int) -> int:
        ranks = self.ranks(n)
        return int(ranks.stop - ranks.start)


Need = tuple[Window, int]
"""A window, and the fewest observations that it must hold."""


def window(edges: Any, *, may_reach_one: bool = False) -> Window:
    try:
        low, high = edges
    except (TypeError, ValueError):
        raise InputError(f"a window is a pair of levels such as (0, 0.3), not {edges!r}") from None
    # A float32 stands for the decimal that it prints as.
    decimals = (float(str(e)) if isinstance(e, np.floating) else e for e in (low, high))
    a, b = (real("the edge of a window", edge) for edge in decimals)
    if not 0 <= a < b <= 1 or (b == 1 and not may_reach_one):
        upper = "<= 1" if may_reach_one else "< 1"
        upper += ", as the law's moments are infinite at b = 1" * (a < b == 1 and not may_reach_one)
        raise InputError(f"the window ({a}, {b}) must have quantile levels 0 <= a < b {upper}")
    return Window(a, b)


def require_observations(user: str, needs: Sequence[Need], n: int) -> None:
    """Refuse a sample size that leaves a window too small, and name the nearest that works."""
    for short, least in needs:
        if short.count(n) < least:
            raise InputError(
                f"the window {short} is too small for {user} at n = {n}: it holds "
                f"{short.count(n)} of the observations and needs {least}; widen it, or change the "
                f"sample ({_size_that_works(needs, n)})"
            )


def _size_that_works(needs: Sequence[Need], n: int) -> str:
    for size in (n + sign * step for step in range(1, _SEARCH) for sign in (1, -1)):
        if size > 2 and all(edges.count(size) >= least for edges, least in needs):
            return f"the nearest size that works is n = {size}"
    enough = max(math.ceil(least / (Fraction(b) - Fraction(a))) for (a, b), least in needs)
    return f"every size from n = {enough} works"
