"""From whatever holds a user's numbers to a float64 array."""

import numbers
from datetime import timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, warn
from ..._marks import Unit

Array = NDArray[Any]


def as_floats(x: Any, name: str = "x") -> Array:
    """A float64 array, with NaN for whatever is missing."""
    try:
        array = np.asarray(_unmasked(x))
    except ValueError:
        raise InputError(
            f"the rows of {name} differ in length; pass them one by one, or pad them with NaN "
            'and use nan_policy="omit"'
        ) from None
    if array.dtype.kind == "m" or _holds_durations(array):
        return _in_seconds(array, name)
    if array.dtype.kind == "O":
        return np.array([_float(item, name) for item in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "iuf":
        kinds = {"U": "strings", "S": "strings", "b": "booleans", "c": "complex numbers"}
        raise InputError(
            f"{name} must hold real numbers, not {kinds.get(array.dtype.kind, array.dtype)}; "
            "convert it first, or read a file with read_sample, which takes '>60' as censored"
        )
    values = array.astype(float, copy=False)
    if array.dtype.kind in "iu" and array.size and abs(values).min() > 2**53:
        warn(
            f"{name} holds only integers beyond 2^53, which lose their last digits as floats; "
            "if they share an offset, as time stamps do, subtract it first"
        )
    return values


def _holds_durations(array: Array) -> bool:
    return array.dtype.kind == "O" and any(isinstance(item, timedelta) for item in array.flat)


def _in_seconds(array: Array, name: str) -> Array:
    if array.dtype.kind == "O":
        if not all(
            isinstance(item, timedelta) or item is None or item != item for item in array.flat
        ):
            raise InputError(f"{name} mixes durations with other values; give each one a unit")
        seconds = [
            item.total_seconds() if isinstance(item, timedelta) else np.nan for item in array.flat
        ]
        return np.reshape(seconds, array.shape)
    if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
        raise InputError(f"{name} is in months, years or no unit; convert it to numbers first")
    return np.asarray(array / np.timedelta64(1, "s"))


def unit_of(x: Any, values: Array) -> str | None:
    """Seconds for durations. A file's unit holds for as long as the values are the file's."""
    if isinstance(unit := getattr(x, "attrs", {}).get("unit"), Unit):
        return str(unit) if np.isin(values[~np.isnan(values)], unit.values).all() else None
    array = np.asarray(_unmasked(x))
    return "s" if array.dtype.kind == "m" or _holds_durations(array) else None


def _unmasked(x: Any) -> Any:
    """With NaN for masked entries, also in a list of masked arrays, whose masks NumPy drops."""
    if isinstance(x, np.ma.MaskedArray) and x.dtype.kind in "iufO":
        return np.where(np.ma.getmaskarray(x), np.nan, x.data)
    if isinstance(x, np.ma.MaskedArray) and x.dtype.kind == "m":
        return x.filled(np.timedelta64("NaT"))
    if isinstance(x, list | tuple) and not set(map(type, x)) <= {float, int}:
        return [_unmasked(item) for item in x]
    return x


def _float(item: Any, name: str) -> float:
    if item is None or type(item).__name__ == "NAType":
        return np.nan
    if isinstance(item, bool) or not isinstance(item, numbers.Real | Decimal):
        kind = "the string" if isinstance(item, str) else f"the {type(item).__name__}"
        raise InputError(
            f"{name} must be a list or array of real numbers, but holds {kind} {item!r:.40}; "
            "convert or remove it"
        )
    try:
        return float(item)
    except OverflowError:
        raise InputError(f"{name} holds a number too large for a float; rescale it") from None


def refuse(x: Any, values: Array, bad: Array, what: str, way_out: str) -> None:
    """Raise an error that counts the bad values, and says where in `x` the first one stands."""
    if not (count := int(bad.sum())):
        return
    first = np.unravel_index(np.argmax(bad), bad.shape)
    place = f"index {', '.join(map(str, first))}"
    if values.ndim == 1 and hasattr(x, "iloc"):
        place = f"{x.index.name or 'index'} {x.index[first[0]]}"
    subject = "1 value is" if count == 1 else f"{count:,} values are"
    which = f"{values[first]:g} at {place}" if count == 1 else f"first {values[first]:g} at {place}"
    raise InputError(f"{subject} {what} ({which}); {way_out}")
