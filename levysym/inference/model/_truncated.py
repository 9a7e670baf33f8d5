"""The law Lv(1) on an interval, in logarithms so that the left tail does not underflow."""

import numpy as np

from ...generated import for_numpy as generated
from ...generated.declarations import LEFT_TAIL
from ..sample import Array

SMALLEST, LARGEST = 1e-100, 1e100
"""Stand-ins for 0 and infinity, at which the terms of the likelihood are still finite."""
_JUST_BELOW_ONE = -4e-16


def in_units(distances: Array, scale: Array | float) -> Array:
    """Distances from the location as values of Lv(1)."""
    with np.errstate(over="ignore"):
        return np.asarray(np.clip(distances / scale, SMALLEST, LARGEST))


def log_mass(low: Array, high: Array) -> Array:
    low, high = np.broadcast_arrays(low, high)
    with np.errstate(all="ignore"):
        logarithm = np.array(np.log(generated.mass(low, high, 1.0)))
    if (left := high < LEFT_TAIL).any():
        logarithm[left] = generated.logmass(low[left], high[left], 1.0)
    return logarithm


def log_level(values: Array, low: Array, high: Array) -> Array:
    """The log of the distribution function of the law between two limits."""
    level = log_mass(low, np.clip(values, low, high)) - log_mass(low, high)
    return np.asarray(np.minimum(level, 0))


def at_log_level(level: Array) -> Array:
    """The quantile of the whole law."""
    return in_units(generated.quantile_of_log(np.minimum(level, _JUST_BELOW_ONE), 1.0), 1.0)


def between(level: Array, low: Array, high: Array) -> Array:
    """The inverse of `log_level`."""
    whole = np.logaddexp(generated.logcdf(low, 1.0), level + log_mass(low, high))
    return np.asarray(np.clip(at_log_level(whole), low, high))
