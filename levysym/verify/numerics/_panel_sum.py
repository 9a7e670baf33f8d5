"""The integral over one panel, its error, and the cheapest way to make that smaller."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import mpmath

from ._ends import place
from ._errors import Divergent, Untrusted
from ._gauss import Real, gauss_legendre
from ._panels import End, Geometric, Panel, Tail

Integrand = Callable[[Real], Sequence[Real]]
"""Several functions at once, so that their integrals share the nodes."""

GUARD_BITS = 64
_FIRST_ORDERS = (10, 14)
_MAX_BISECTIONS = 30
_MAX_STRIDES = 6
"""This many come within 10^-1600 of an edge, or go out to 10^1600."""
_CLIFF_BITS = 8


def magnitude(value: Real) -> float:
    """About log2|value|, as an exact integer unless the value is 0."""
    return mpmath.mag(value) if value else -math.inf


def _has_one_sign(column: Sequence[Real]) -> bool:
    # Comparing mpmath's numbers would take as long as summing them.
    signs = {value._mpf_[0] if hasattr(value, "_mpf_") else int(value < 0) for value in column}
    return len(signs) == 1


def _placed(panel: Panel, node: Real) -> tuple[Real, Real]:
    """The point for a node in (0, 1), and the rate of the change of variable there."""
    distance, rate = panel.distance(node)
    return (panel.anchor + distance if panel.direction > 0 else panel.anchor - distance), rate


@lru_cache(maxsize=1024)
def _rule(panel: Panel, order: int, bits: int) -> tuple[list[Real], list[Real], list[Real]]:
    """The points, rates and weights of a panel. Integrals over the same range share them."""
    nodes, weights = zip(*gauss_legendre(order, bits + GUARD_BITS), strict=True)
    with mpmath.extraprec(panel.extra_bits(bits)):
        placed = [_placed(panel, node) for node in nodes]
    points, rates = [point for point, _ in placed], [rate for _, rate in placed]
    return points, rates, [weight * rate for weight, rate in zip(weights, rates, strict=True)]


class PanelSum:
    """Gauss–Legendre sums over one panel. The change from one order to the next is the error.

    Sizes and errors are kept as magnitudes, one for each function of the integrand.
    """

    def __init__(self, integrand: Integrand, panel: Panel, bits: int) -> None:
        self.integrand, self.panel, self.bits = integrand, panel, bits
        self.order = _FIRST_ORDERS[0]
        self._last: tuple[int, float] = 0, 0
        """The order whose error was known at the last refinement, and its right bits."""
        self._at_ends = {end: self._heights_at(end) for end in panel.inner_ends}
        self.values, self.sizes, _ = self._apply_rule()
        self._raise_order(_FIRST_ORDERS[1])

    def missing_bits(self, scales: Sequence[float]) -> float:
        pairs = zip(self.errors, scales, strict=True)
        excess = (error - max(scale, error) for error, scale in pairs if error > -math.inf)
        return max(excess, default=-math.inf) + self.bits

    def refined(self, scales: Sequence[float]) -> list["PanelSum"]:
        """Raise the order if that will do, as the right bits grow in step with it. Else split."""
        right = self.bits - self.missing_bits(self.sizes)
        earlier_order, earlier_right = self._last
        self._last = self._coarse_order, right
        slope = max(right - earlier_right, 0.5) / (self._coarse_order - earlier_order)
        needed = self._coarse_order + self.missing_bits(scales) / slope
        highest = max(0.7 * self.bits, 30)
        # The first orders are too low to tell how fast the rule converges.
        is_hopeless = needed >= 2 * highest and (earlier_order or self._has_cliff)
        if self.order >= highest or is_hopeless:
            return self._split()
        # Two close orders could share their error, so the step is at least a seventh.
        wanted = min(max(needed, 8 / 7 * self.order), 2 * self.order)
        self._raise_order(4 * math.ceil(wanted / 4))
        return [self]

    def _raise_order(self, order: int) -> None:
        coarse, self._coarse_order, self.order = self.values, self.order, order
        self.values, self.sizes, unseen = self._apply_rule()
        changes = (magnitude(new - old) for new, old in zip(self.values, coarse, strict=True))
        self.errors = list(map(max, changes, unseen))
        self._has_cliff = max(unseen) > -math.inf

    def _heights_at(self, end: int) -> list[float]:
        with mpmath.extraprec(self.panel.extra_bits(self.bits)):
            point, rate = _placed(self.panel, mpmath.mpf(end))
            return [magnitude(rate * value) for value in self.integrand(point)]

    def _apply_rule(self) -> tuple[list[Real], list[float], list[float]]:
        """The sums, their sizes, and the sizes of what the nodes may have missed."""
        points, rates, scaled = _rule(self.panel, self.order, self.bits)
        with mpmath.extraprec(self.panel.extra_bits(self.bits)):
            rows = [self.integrand(point) for point in points]
        columns = list(zip(*rows, strict=True))
        values = [mpmath.fdot(scaled, column) for column in columns]
        if any(mpmath.im(value) or not mpmath.isfinite(value) for value in values):
            raise Untrusted(f"the integrand is not finite and real near {self._place()}")
        sizes = [
            value if _has_one_sign(column) else mpmath.fdot(scaled, map(abs, column))
            for value, column in zip(values, columns, strict=True)
        ]
        return values, list(map(magnitude, sizes)), self._cliffs(rates, rows)

    def _cliffs(self, rates: list[Real], rows: list[Sequence[Real]]) -> list[float]:
        """An integrand may plunge between an end and its first node, unseen by either order."""
        unseen = [-math.inf] * len(rows[0])
        for end, heights in self._at_ends.items():
            for index, (height, inner) in enumerate(zip(heights, rows[-end], strict=True)):
                if height > magnitude(rates[-end] * inner) + _CLIFF_BITS:
                    unseen[index] = max(unseen[index], height)
        return unseen

    def _split(self) -> list["PanelSum"]:
        if isinstance(self.panel, Geometric) and self.panel.depth >= _MAX_BISECTIONS:
            raise Untrusted(f"the integrand is singular or too sharp near {self._place()}")
        parts = [PanelSum(self.integrand, panel, self.bits) for panel in self.panel.split()]
        if isinstance(self.panel, End | Tail) and self.panel.depth >= _MAX_STRIDES:
            if any(new > old + 1 for new, old in zip(parts[0].sizes, self.sizes, strict=True)):
                raise Divergent(f"the integral diverges at {self._place()}")
            raise Untrusted(f"the integral diverges, or converges too slowly, at {self._place()}")
        return parts

    def _place(self) -> str:
        distance = self.panel.far if isinstance(self.panel, Tail) else self.panel.near
        return place(self.panel.anchor + self.panel.direction * distance)
