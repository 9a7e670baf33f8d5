"""A user's integral at given values of its parameters."""

import itertools
from collections.abc import Callable

import mpmath
import sympy as sp
from sympy.functions.special.bessel import AiryBase

from ._ball import Ball
from ._ends import require_decay
from ._errors import Divergent, Untrusted
from ._gauss import Real
from ._panels import Layers
from ._pieces import Pieces
from ._quadrature import integrate

NOT_REAL = "the integrand is not finite and real throughout the range"
_STRIDE = 160
_WAVES = (sp.sin, sp.cos, sp.sinc, sp.besselj, sp.bessely, AiryBase)


def integral_over(
    pieces: Pieces, edges: list[Real], height: Callable[[Real], Real], longest: int
) -> Ball:
    """Integrate `height`. No number in it has more than `longest` bits."""
    layers: Layers = {}
    try:
        for low, high in itertools.pairwise(edges):
            for edge, direction in [(low, 1), (high, -1)]:
                if mpmath.isfinite(edge):
                    layers[edge, direction] = found = pieces.layers(edge, direction, high - low)
                    _probe(height, edge, direction, high - low, found, longest)
        (total,) = integrate(lambda x: [height(x)], edges, pieces.digits, layers=layers)
    except Divergent:
        if any(wave.has(pieces.variable) for wave in pieces.integrand.atoms(*_WAVES)):
            # Its size may well grow while the integral converges, as that of sin(x²) does.
            raise Untrusted("the integral diverges, or converges only by oscillation") from None
        raise
    except (ZeroDivisionError, OverflowError, ValueError, TypeError) as error:
        raise Untrusted(NOT_REAL) from error
    except mpmath.libmp.NoConvergence as error:
        raise Untrusted("the integrand leaves the range of mpmath") from error
    return total


def _probe(
    height: Callable[[Real], Real],
    edge: Real,
    direction: int,
    length: Real,
    layers: list[Real],
    longest: int,
) -> None:
    """Look beyond every layer: towards the edge and, if the piece is endless, away from it."""
    reach = abs(edge) or 1
    nearest = min([length / 2, reach, *layers])
    if not edge:
        require_decay(height, edge, direction * nearest, -_STRIDE - longest)
    elif mpmath.mag(edge / nearest) + 4 * _STRIDE < mpmath.mp.prec:  # the edge is known that well
        require_decay(height, edge, direction * nearest, -_STRIDE)
    if mpmath.isinf(length):
        require_decay(height, edge, direction * max([reach, *layers]), _STRIDE + longest)
