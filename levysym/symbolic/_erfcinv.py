"""The inverse of erfc for mpmath, which lacks one. Copied into the generated mpmath module."""

import functools
from typing import Any

from .._precision import mp


def erfcinv(p: Any) -> Any:
    """Invert erfc to full relative precision, also where 1 - p would round to 1."""
    return _erfcinv_at(mp.convert(p), mp.prec)


@functools.lru_cache(maxsize=256)
def _erfcinv_at(p: Any, bits: int) -> Any:
    if mp.im(p) or not 0 <= p <= 2:
        return mp.nan
    if p > 1:
        return -_erfcinv_at(mp.fsub(2, p, exact=True), bits)
    if p == 0:
        return mp.inf
    complement = mp.fsub(1, p, exact=True) if p > 0.5 else None
    with mp.workprec(bits + 30 + int(mp.log(1 - mp.mag(p) + 2, 2))):
        # erf and log erfc are concave, so Newton's method is monotone from these starts.
        root = mp.sqrt(-mp.log(p)) if complement is None else mp.mpf(0)
        while True:
            slope = 2 * mp.exp(-(root**2)) / mp.sqrt(mp.pi)
            if complement is None:
                tail = mp.erfc(root)
                step = mp.log(tail / p) * tail / slope
            else:
                step = (complement - mp.erf(root)) / slope
            root += step
            if abs(step) <= mp.ldexp(root, -bits - 5):
                return root
