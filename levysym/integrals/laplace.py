"""The integrals over t in R and J, on a grid that is even in log t.

There the trapezoid rule converges geometrically. With a whole number of steps to each doubling of
t, t/4 is a node whenever t is.
"""

import functools
import math
from typing import Any

import numpy as np

from ..generated import for_numpy as generated
from .quadrature import Array

STEPS_PER_DOUBLING = 3
"""Makes the rule's error about 1e-15 of the terms of the double sum."""
STEP = math.log(2) / STEPS_PER_DOUBLING
QUARTER = 2 * STEPS_PER_DOUBLING


@functools.lru_cache(maxsize=32)
def nodes(a: float) -> Array:
    """The values of t outside which the weight leaves less than 1e-12, after those for t/4."""
    low, high = math.log(2.0**-15 / max(1, a)), math.log(35 / a)
    return np.exp(low + STEP * np.arange(-QUARTER, (high - low) / STEP + 1))


def _rule(a: float) -> tuple[Array, Array]:
    t = nodes(a)
    return t, STEP * t * generated.laplace_weight(t, a)


def influence_R(x: Any, a: float) -> Any:
    terms = (
        weight * generated.laplace_influence(x, t) for t, weight in zip(*_rule(a), strict=True)
    )
    return np.asarray(sum(terms))[()]


def tau2_R(a: float) -> float:
    t, weights = _rule(a)
    return float(weights @ generated.laplace_kernel(t[:, None], t) @ weights)
