"""The logarithms of many integrals at once, each of a positive function with one main peak.

`scipy.integrate.tanhsinh` works in logarithms too, but has to be told where each peak lies, and a
likelihood's peak narrows with the sample size.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_expit

Array = NDArray[Any]
LogIntegrand = Callable[[Array, Array], Array]
"""From points, and the numbers of the integrals that they belong to, to log values."""

_FARTHEST_PEAK = 64
_MOST_BISECTIONS = 30
_PEAK_HEIGHT = 3.0
"""A peak is as wide as the step over which the logarithm changes by less than this."""
_FIRST_STEP, _REACH = 0.5, 6.5
_MOST_HALVINGS = 7
_SPARE = 9
"""A stretch so far below the tolerance, in the logarithm, needs no more points."""
_VALUES_AT_ONCE = 2**16
_INTEGRALS_AT_ONCE = 2**12


def log_sum(logs: Array) -> Array:
    """Along the last axis. Several times quicker than `scipy.special.logsumexp`."""
    largest = logs.max(axis=-1)
    largest = np.where(np.isfinite(largest), largest, 0)
    with np.errstate(divide="ignore"):
        return np.asarray(largest + np.log(np.exp(logs - largest[..., None]).sum(axis=-1)))


def over_the_line(integrand: LogIntegrand, count: int, tolerance: float, width: int = 1) -> Array:
    """By the trapezoid rule in v, at the points peak + spread·sinh(v).

    The step is halved until that changes the logarithm by less than `tolerance`, which for a
    smooth integrand leaves about the square of it. One point takes `width` values of memory.
    """
    evaluate = partial(_in_blocks, integrand, max(1, _VALUES_AT_ONCE // width))
    logs = np.empty(count)
    with np.errstate(all="ignore"):
        for start in range(0, count, _INTEGRALS_AT_ONCE):
            rows = np.arange(start, min(start + _INTEGRALS_AT_ONCE, count))
            logs[rows] = _trapezoid(evaluate, rows, tolerance)
    return logs


def between(
    integrand: LogIntegrand, low: Array, high: Array, tolerance: float, width: int = 1
) -> Array:
    """Likewise between limits. On each side, all are finite or none is."""
    has_low, has_high = np.isfinite(low).any(), np.isfinite(high).any()

    def on_the_line(u: Array, rows: Array) -> Array:
        if has_low and has_high:
            length = high[rows] - low[rows]
            points = low[rows] + length * expit(u)
            log_slope = np.log(length) + log_expit(u) + log_expit(-u)
        elif has_low or has_high:
            points = low[rows] + np.exp(u) if has_low else high[rows] - np.exp(u)
            log_slope = u
        else:
            points, log_slope = u, np.zeros_like(u)
        return np.asarray(integrand(points, rows) + log_slope)

    return over_the_line(on_the_line, len(low), tolerance, width)


def _in_blocks(integrand: LogIntegrand, size: int, points: Array, rows: Array) -> Array:
    flat_points, flat_rows = points.ravel(), np.broadcast_to(rows, points.shape).ravel()
    values = np.empty(points.size)
    for start in range(0, points.size, size):
        block = slice(start, start + size)
        values[block] = integrand(flat_points[block], flat_rows[block])
    # Far out, a density's code may meet 0·∞ or a pole, where the integrand is as good as 0.
    return np.where(values < np.inf, values, -np.inf).reshape(points.shape)


def _peaks(evaluate: LogIntegrand, rows: Array) -> tuple[Array, Array]:
    """Where each integrand is largest, and over what distance it falls off there."""
    peaks, spreads = np.zeros(len(rows)), np.ones(len(rows))
    heights = evaluate(peaks, rows)
    active, step = np.arange(len(rows)), float(_FARTHEST_PEAK)
    for _ in range(_MOST_BISECTIONS):
        step /= 2
        places = peaks[active, None] + np.array([0, -step, step])
        values = np.column_stack([heights[active], evaluate(places[:, 1:], rows[active, None])])
        best = np.arange(len(active)), values.argmax(axis=1)
        peaks[active], heights[active], spreads[active] = places[best], values[best], step
        if step <= 1:
            active = active[np.ptp(values, axis=1) > _PEAK_HEIGHT]
        if not len(active):
            break
    return peaks, spreads


def _trapezoid(evaluate: LogIntegrand, rows: Array, tolerance: float) -> Array:
    peaks, spreads = _peaks(evaluate, rows)

    def terms_at(v: Array, which: Array) -> Array:
        points = peaks[which] + spreads[which] * np.sinh(v)
        return np.asarray(evaluate(points, rows[which]) + np.log(spreads[which] * np.cosh(v)))

    active, step = np.arange(len(rows)), _FIRST_STEP
    terms = terms_at(np.arange(-_REACH, _REACH + step, step), active[:, None])
    logs = log_sum(terms) + np.log(step)
    for _ in range(_MOST_HALVINGS):
        neighbours = np.maximum(terms[:, :-1], terms[:, 1:])
        which, gaps = np.nonzero(neighbours > logs[active, None] + np.log(tolerance) - _SPARE)
        finer = np.full((len(active), 2 * terms.shape[1] - 1), -np.inf)
        finer[:, ::2] = terms
        finer[which, 2 * gaps + 1] = terms_at((gaps + 0.5) * step - _REACH, active[which])
        step /= 2
        better = log_sum(finer) + np.log(step)
        is_unsettled = abs(better - logs[active]) > tolerance
        logs[active] = better
        active, terms = active[is_unsettled], finer[is_unsettled]
        if not len(active):
            break
    return np.asarray(logs)
