"""Adaptive quadrature that either reaches a relative accuracy or says that it did not.

`mpmath.quad` aims at an absolute error, so it is 1% off on a tiny integral at any precision, and
it returns a number for a divergent one.
"""

import itertools
import math
from collections.abc import Sequence

import mpmath

from ._ball import Ball
from ._errors import Untrusted
from ._gauss import Real
from ._panel_sum import GUARD_BITS, Integrand, PanelSum, magnitude
from ._panels import Layers, cover

_EVALUATIONS_PER_BIT = 100


def integrate(
    integrand: Integrand,
    edges: Sequence[Real],
    digits: int,
    least: Real = 0,
    layers: Layers | None = None,
) -> list[Ball]:
    """Integrate from the first edge to the last, to `digits` digits of the integral of |f|.

    The edges increase and count as exact. The integrand must be smooth between them. An integral
    that is a small part of a sum needs fewer digits: it then counts as being of size `least`.
    """
    bits = math.ceil(digits * math.log2(10))
    with mpmath.workprec(bits + GUARD_BITS):
        pieces = [(low, high) for low, high in itertools.pairwise(edges) if low < high]
        panels = [panel for piece in pieces for panel in cover(*piece, layers or {})]
        sums = [PanelSum(integrand, panel, bits) for panel in panels]
        budget = _EVALUATIONS_PER_BIT * max(bits, 150) * math.sqrt(len(pieces))
        while budget > 0:
            columns = zip(*(panel.sizes for panel in sums), strict=True)
            scales = [max(magnitude(least), *sizes) for sizes in columns]
            worst = max(sums, key=lambda panel: panel.missing_bits(scales))
            if worst.missing_bits(scales) <= 0:
                return _totals(sums, scales, bits)
            sums.remove(worst)
            sums += (better := worst.refined(scales))
            budget -= sum(panel.order for panel in better) * len(better)
    raise Untrusted("the quadrature does not settle; the integrand may oscillate or be singular")


def _totals(sums: list[PanelSum], scales: list[float], bits: int) -> list[Ball]:
    columns = zip(*(panel.values for panel in sums), strict=True)
    return [
        Ball(
            mpmath.fsum(column),
            mpmath.ldexp(len(sums), int(scale) - bits) if scale > -math.inf else mpmath.mpf(0),
        )
        for column, scale in zip(columns, scales, strict=True)
    ]
