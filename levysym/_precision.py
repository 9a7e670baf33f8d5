"""An mpmath context of levysym's own.

The precision of `mpmath` itself is one for the whole process, and SymPy changes it from any thread.
"""

import threading
from typing import Any

import mpmath

mp = mpmath.MPContext()
mp._mp = mp  # far up the critical strip, zeta looks for its context here

ONE_AT_A_TIME = threading.RLock()
"""Whoever sets the precision of `mp`, or Arb's, holds this."""


def for_users(number: Any) -> Any:
    """The same number in mpmath's own context, where it follows their precision and can pickle."""
    return None if number is None else mpmath.mpmathify(number)
