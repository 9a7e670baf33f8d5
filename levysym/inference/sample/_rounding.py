"""The steps that values were rounded to, as needed to round resamples alike."""

from dataclasses import dataclass

import numpy as np

from ..._errors import InputError
from ._floats import Array

_OFF_THE_GRID = 1 / 8
"""In steps. Frames of 1/30 s that are printed with two decimals are a tenth of a step off."""
_PRINTED = 1e-5
"""The relative error of a large value that is printed with six digits."""


def reciprocal(low: Array, high: Array) -> tuple[Array, Array]:
    """The intervals of 1/x, for positive x."""
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / np.maximum(high, 0.0), 1 / np.maximum(low, 0.0)


@dataclass(frozen=True)
class Grid:
    """Equal steps. They are steps of the value plus `shift`, or of the reciprocal of that."""

    edge: float
    step: float
    shift: float
    inverted: bool

    def cells(self, values: Array) -> tuple[Array, Array]:
        """The ends of the step that each value falls in."""
        rounded = values + self.shift
        if self.inverted:
            rounded = reciprocal(rounded, rounded)[0]
        index = np.floor((rounded - self.edge) / self.step)
        low, high = self.edge + index * self.step, self.edge + (index + 1) * self.step
        if self.inverted:
            low, high = reciprocal(low, high)
        return low - self.shift, high - self.shift


@dataclass(frozen=True, eq=False)
class Bins:
    """Classes of any width. A value outside them is kept as it is."""

    low: Array
    high: Array

    def cells(self, values: Array) -> tuple[Array, Array]:
        index = np.minimum(self.high.searchsorted(values), len(self.high) - 1)
        inside = (self.low[index] < values) & (values <= self.high[index])
        return np.where(inside, self.low[index], values), np.where(inside, self.high[index], values)


def grid_of(starts: Array, step: float, shift: float, inverted: bool) -> Grid:
    """The grid on which rounded values' intervals start, or an error if there is none."""
    edge = float(starts[np.argmin(abs(starts))])
    if (off := _off_the_grid(starts, edge, step)).any():
        raise InputError(
            f"a test rounds its resamples as the data were, but two of the values lie "
            f"{abs(starts[off][0] - edge):g} apart, which is no whole number of steps of {step:g}; "
            "give the exact resolution, such as 1/30 for 0.033"
        )
    return Grid(edge, step, shift, inverted)


def _off_the_grid(starts: Array, edge: float, step: float) -> Array:
    steps = (starts - edge) / step
    return np.asarray(abs(steps - np.rint(steps)) > _OFF_THE_GRID + _PRINTED * abs(steps))


def classes_of(low: Array, high: Array, has_exact_values: bool) -> Grid | Bins:
    """The rule behind intervals that a user gave one by one, or an error if they show none."""
    low, high = np.unique([low, high], axis=1)
    widths = high - low
    if (low[1:] < high[:-1] - 1e-9 * widths[:-1]).any():
        raise InputError(
            "a test records its resamples as the data were, and intervals that overlap do not show "
            "how that was; fit takes them as they are, and for a test give classes that do not "
            "overlap, or a resolution"
        )
    if has_exact_values:
        return Bins(low, high)
    # The first class may have been cut off at zero.
    step, edge = float(widths[-1]), float(low[-1])
    is_even = np.allclose(widths[1:], step, rtol=1e-6, atol=0) and widths[0] < 1.000001 * step
    if is_even and not _off_the_grid(high, edge, step).any():
        return Grid(edge, step, 0.0, False)
    edges = np.unique(np.concatenate([low, high]))
    return Bins(edges[:-1], edges[1:])
