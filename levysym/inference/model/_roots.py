"""Solve one equation for each row of a batch at once."""

from collections.abc import Callable

import numpy as np

from ..sample import Array

_MOST_STEPS = 200
_TOLERANCE = 1e-9
"""Of the last Newton step, which leaves an error of about its square."""


def decreasing_root(
    equation: Callable[[Array, Array | slice], tuple[Array, Array]],
    start: Array,
    low: Array,
    high: Array,
    tolerance: float = _TOLERANCE,
) -> Array:
    """The root in (low, high) of a decreasing function, by Newton's method with bisection.

    `equation(points, rows)` gives the value and the slope for the rows that have not yet
    converged. SciPy's vectorised solvers either lack the safeguard or cost a slow import.
    """
    roots = np.full(len(start), np.nan)
    active, point = np.arange(len(start)), start
    for _ in range(_MOST_STEPS):
        if not len(active):
            break
        value, slope = equation(point, slice(None) if len(active) == len(roots) else active)
        low, high = np.where(value > 0, point, low), np.where(value < 0, point, high)
        newton = np.where(value == 0, point, point - value / slope)  # on a plateau both are 0
        done = abs(newton - point) <= tolerance
        roots[active[done]] = newton[done]
        point = np.where((low < newton) & (newton < high), newton, (low + high) / 2)
        active, point, low, high = (array[~done] for array in (active, point, low, high))
    return roots
