"""Correctly rounded values from the generated mpmath functions."""

import functools
from collections.abc import Callable
from typing import Any

from ..._errors import InputError

_DIGITS = [30 * 2**doubling for doubling in range(7)]
_AGREEMENT = 1e-18


@functools.lru_cache(maxsize=1024)
def precisely(function: Callable[..., Any], *arguments: float) -> float:
    """Double the precision until cancellation no longer shows in a float."""
    from ..._precision import ONE_AT_A_TIME, mp

    previous = value = mp.nan
    with ONE_AT_A_TIME:
        for digits in _DIGITS:
            with mp.workdps(digits):
                previous = value
                try:
                    value = function(*arguments)
                except ZeroDivisionError:  # a divisor cancelled to nothing
                    value = mp.nan
                # Strictly less: two zeros agree, but may both be total cancellation.
                if abs(value - previous) < abs(value) * _AGREEMENT:
                    return float(value)
    if float(value) == float(previous):  # 0 or infinite, also at the two highest precisions
        return float(value)
    raise InputError(
        f"{function.__name__}{arguments} does not settle within {_DIGITS[-1]:,} digits; choose "
        "windows that are less extreme, or a formula that cancels less"
    )


def constant(name: str, *arguments: float) -> float:
    """The value of a function of `levysym.generated.for_mpmath`, which is imported on first use."""
    from ...generated import for_mpmath

    return precisely(getattr(for_mpmath, name), *arguments)
