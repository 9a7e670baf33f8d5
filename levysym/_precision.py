"""An mpmath context of levysym's own.

The precision of `mpmath` itself is one for the whole process, and SymPy changes it from any thread.
"""

import functools
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import mpmath

mp = mpmath.MPContext()
mp._mp = mp  # far up the critical strip, zeta looks for its context here

ONE_AT_A_TIME = threading.RLock()
"""Whoever sets the precision of `mp`, or Arb's, holds this."""

_P = ParamSpec("_P")
_T = TypeVar("_T")


def one_at_a_time(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """For work in SymPy, which in two threads at once can leave mpmath's precision changed."""

    @functools.wraps(function)
    def in_turn(*arguments: _P.args, **options: _P.kwargs) -> _T:
        with ONE_AT_A_TIME:
            return function(*arguments, **options)

    return in_turn


def for_users(number: Any) -> Any:
    """The same number in mpmath's own context, where it follows their precision and can pickle."""
    return None if number is None else mpmath.mpmathify(number)
