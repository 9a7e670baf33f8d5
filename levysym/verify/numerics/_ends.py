"""Whether an integrand dies out towards the end of a piece.

Quadrature cannot tell: a divergent part that is small at every node, as in exp(-x) + 1e-100, leaves
all its sums in agreement.
"""

from collections.abc import Callable

import mpmath

from ._compile import LARGEST_ARGUMENT_BITS
from ._errors import Divergent, Untrusted
from ._gauss import Real

_LEAST_SLOPE = 0.01
"""The slowest power of the distance with which the mass may fall off."""


def require_decay(
    integrand: Callable[[Real], Real], edge: Real, distance: Real, stride: int
) -> None:
    """Probe from edge + distance in steps of 2^stride: to the edge if negative, else away."""

    def log_mass(step: int) -> Real:
        offset = mpmath.ldexp(distance, step * stride)
        try:
            size = mpmath.log(abs(integrand(edge + offset) * offset), 2)
        except (ArithmeticError, ValueError, TypeError, mpmath.libmp.NoConvergence):
            return mpmath.nan  # the quadrature will report it, if it matters
        is_saturated = mpmath.mag(size) > LARGEST_ARGUMENT_BITS - 8
        return size * mpmath.inf if is_saturated else size

    def stalls(near: Real, far: Real) -> bool:
        return bool(far > -mpmath.inf and far >= near - _LEAST_SLOPE * abs(stride))

    if not stalls(log_mass(2), log_mass(3)):
        return
    tolerance = mpmath.ldexp(1, -abs(stride))
    # Cancellation raises false alarms, as in (exp(x) - 1 - x)/x², and goes away with more digits.
    with mpmath.extraprec(16 * abs(stride)):
        first, second, third = map(log_mass, (1, 2, 3))
        if not stalls(second, third):
            return
        grows = third - second > max(second - first, 0) - mpmath.sqrt(tolerance)
        grows = grows and third - second > -tolerance
    at = place(edge if stride < 0 else mpmath.inf * distance)
    if grows:
        raise Divergent(f"the integral diverges at {at}")
    raise Untrusted(f"the integral diverges, or converges too slowly, at {at}")


def place(point: Real) -> str:
    if mpmath.isinf(point):
        return "infinity" if point > 0 else "minus infinity"
    return str(mpmath.nstr(point, 6)).removesuffix(".0")
