"""The stretches that an integral is cut into, each with the change of variable that suits it.

A panel measures distances from an anchor, an edge of the range, so that it can come as close to
a singularity there as it must.
"""

import itertools
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import mpmath

from ._gauss import Real


@dataclass(frozen=True)
class Panel(ABC):
    """The points anchor + direction·d, for d between `near` and `far`."""

    anchor: Real
    direction: int
    near: Real
    far: Real
    depth: int = 0
    """How many splits of its own kind led to this panel."""

    inner_ends: ClassVar[tuple[int, ...]] = (1,)
    """The values of s, 0 or 1, at which the panel meets another inside the range."""

    @property
    def stride(self) -> int:
        """By how many powers of two the next split advances towards an open end."""
        return int(4 ** (self.depth + 1))

    @abstractmethod
    def distance(self, s: Real) -> tuple[Real, Real]:
        """The distance from the anchor at s in (0, 1), and its rate of change."""

    @abstractmethod
    def split(self) -> list["Panel"]:
        """Two panels that cover this one, the one at its open end first."""

    def extra_bits(self, bits: int) -> int:
        """The precision that tells the panel's points from its anchor, and 1 + d from 1."""
        reach = mpmath.mag(self.near or self.far)
        apart = mpmath.mag(self.anchor) - reach if self.anchor else 0
        return int(max(apart, min(abs(reach), bits)))


@dataclass(frozen=True)
class Whole(Panel):
    """A finite range in one piece, which is enough for a smooth integrand."""

    end: Real = None
    inner_ends = ()

    def distance(self, s: Real) -> tuple[Real, Real]:
        return self.far * s, self.far

    def split(self) -> list[Panel]:
        return [End(self.anchor, 1, 0, self.far / 2), End(self.end, -1, 0, self.far / 2)]


class Geometric(Panel):
    """Points spaced evenly in the logarithm of the distance."""

    inner_ends = (0, 1)

    def distance(self, s: Real) -> tuple[Real, Real]:
        distance = self.near * mpmath.exp(self._span * s)
        return distance, distance * self._span

    @cached_property
    def _span(self) -> Real:
        return mpmath.log(self.far / self.near)

    def split(self) -> list[Panel]:
        middle = mpmath.sqrt(self.near * self.far)
        return [
            Geometric(self.anchor, self.direction, near, far, self.depth + 1)
            for near, far in [(self.near, middle), (middle, self.far)]
        ]


class End(Panel):
    """The last stretch before the anchor. Squaring makes half-integer powers smooth."""

    def distance(self, s: Real) -> tuple[Real, Real]:
        part = self.far * s
        return part * s, 2 * part

    def split(self) -> list[Panel]:
        cut = mpmath.ldexp(self.far, -self.stride)
        return [
            End(self.anchor, self.direction, 0, cut, self.depth + 1),
            Geometric(self.anchor, self.direction, cut, self.far),
        ]


class Tail(Panel):
    """Everything beyond `near`, as the mirror image of an `End`."""

    def distance(self, s: Real) -> tuple[Real, Real]:
        distance = self.near / (s * s)
        return distance, 2 * distance / s

    def split(self) -> list[Panel]:
        cut = mpmath.ldexp(self.near, self.stride)
        return [
            Tail(self.anchor, self.direction, cut, mpmath.inf, self.depth + 1),
            Geometric(self.anchor, self.direction, self.near, cut),
        ]


Layers = dict[tuple[Real, int], list[Real]]
"""For an edge and a direction from it, the distances at which the integrand changes its scale."""


def cover(low: Real, high: Real, layers: Layers) -> list[Panel]:
    """The first panels of a range, one of whose ends may be infinite."""
    sides = [(low, 1), (high, -1)]
    if mpmath.isinf(high - low):
        anchor, direction = sides[mpmath.isinf(low)]
        cuts = layers.get((anchor, direction)) or [abs(anchor) or mpmath.mpf(1)]
        return [*_outwards(anchor, direction, cuts), Tail(anchor, direction, cuts[-1], mpmath.inf)]
    if not any(map(layers.get, sides)):
        return [Whole(low, 1, 0, high - low, end=high)]
    half = (high - low) / 2
    return [panel for side in sides for panel in _outwards(*side, [*layers.get(side, ()), half])]


def _outwards(anchor: Real, direction: int, cuts: list[Real]) -> list[Panel]:
    rest = (Geometric(anchor, direction, *pair) for pair in itertools.pairwise(cuts))
    return [End(anchor, direction, 0, cuts[0]), *rest]
