"""Correctly rounded values from the generated mpmath functions."""

import functools
import threading
from collections.abc import Callable
from typing import Any

_PRECISION_IS_GLOBAL = threading.RLock()
_DIGITS = [30 * 2**doubling for doubling in range(7)]


@functools.lru_cache(maxsize=1024)
def precisely(function: Callable[..., Any], *arguments: float) -> float:
    """Double the precision until cancellation no longer shows in a float."""
    import mpmath

    previous = mpmath.nan
    with _PRECISION_IS_GLOBAL:
        for digits in _DIGITS:
            with mpmath.workdps(digits):
                try:
                    value = function(*arguments)
                except ZeroDivisionError:  # a divisor cancelled to nothing
                    value = mpmath.nan
                # Strictly less: two zeros agree, but may both be total cancellation.
                if abs(value - previous) < abs(value) * 1e-18:
                    break
            previous = value
    return float(value)


def constant(name: str, *arguments: float) -> float:
    """The value of a function of `levysym.generated.for_mpmath`, which is imported on first use."""
    from ...generated import for_mpmath

    return precisely(getattr(for_mpmath, name), *arguments)
