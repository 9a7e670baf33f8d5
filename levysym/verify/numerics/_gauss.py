"""Gauss–Legendre rules of any order. Those of mpmath come only in orders 3·2^k."""

from functools import lru_cache
from typing import Any

import mpmath
import numpy as np

Real = Any
"""An mpmath number."""


@lru_cache(maxsize=256)
def gauss_legendre(order: int, bits: int) -> tuple[tuple[Real, Real], ...]:
    """The nodes and weights on (0, 1) of an even order, in increasing order."""
    # Fixed-point integers are ten times as fast as mpmath's numbers.
    shift = bits + 64
    one = 1 << shift
    rule = []
    for start in np.polynomial.legendre.leggauss(order)[0][order // 2 :]:
        root = int(start * 2**60) << (shift - 60)
        step = one
        while step * step > one:  # Halley's method; Legendre's equation gives the second derivative
            value, slope = _legendre(order, root, shift)
            bend = (2 * root * slope - order * (order + 1) * (value << shift) << shift) // (
                one**2 - root**2
            )
            step = (2 * value * slope << shift) // (2 * slope**2 - value * bend)
            root, slope = root - step, slope - (bend * step >> shift)
        weight = one**5 // ((one**2 - root**2) * slope**2)
        rule += [((one - root) // 2, weight), ((one + root) // 2, weight)]
    with mpmath.workprec(bits):
        return tuple((mpmath.mpf((n, -shift)), mpmath.mpf((w, -shift))) for n, w in sorted(rule))


def _legendre(order: int, x: int, shift: int) -> tuple[int, int]:
    """The Legendre polynomial and its slope, in units of 2^-shift."""
    previous, value = 1 << shift, x
    for k in range(2, order + 1):
        previous, value = value, ((2 * k - 1) * (x * value >> shift) - (k - 1) * previous) // k
    return value, (order * (x * value - (previous << shift)) << shift) // (x * x - (1 << 2 * shift))
