"""`recorded`: values together with how they were recorded."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._errors import InputError
from ..._marks import ROUNDINGS, Marks
from . import arguments
from ._floats import Array, as_floats, refuse, unit_of
from ._rounding import reciprocal

UNTRUNCATED = (-math.inf, math.inf)
_MOST_COUNTED = 10**10
"""Beyond this, floats cannot place single ranks in a batch of resamples."""


@dataclass(frozen=True, eq=False, repr=False)
class Recorded:
    """What `recorded` returns. It goes wherever a sample goes; ``1 / data`` is its reciprocal."""

    _source: Any
    """The user's own object, for its name and labels."""
    _values: Array
    _right: Array
    _left: Array
    _counts: Array | None = None
    _resolution: float | None = None
    _rounding: str = "nearest"
    _truncation: tuple[float, float] = UNTRUNCATED
    _intervals: tuple[Array, Array] | None = None
    """What each uncensored value stands for, unless all are exact."""
    _inverted: bool = False
    """Whether the rounding came before a reciprocal."""
    _unit: str | None = None

    __array_ufunc__ = None  # so that NumPy leaves 1 / data to __rtruediv__

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        counts = np.where(np.isnan(self._values), 0, 1 if self._counts is None else self._counts)
        censored = [
            f"{counts[flags].sum():,.0f} {side}-censored"
            for side, flags in [("right", self._right), ("left", self._left)]
            if flags.any()
        ]
        parts = [f"{counts.sum():,.0f} values", *censored]
        if self._resolution:
            parts.append(f"rounded {self._rounding_in_words}")
        if self._truncation != UNTRUNCATED:
            parts.append(self._truncation_in_words)
        return f"<recorded: {', '.join(parts)}>"

    def __rtruediv__(self, numerator: Any) -> "Recorded":
        if np.ndim(numerator) or numerator != 1:
            raise InputError("recorded data have a reciprocal, 1 / data, and no other arithmetic")
        _, high = self._bounds()
        refuse(self._source, self._values, high <= 0, "not positive", "they have no reciprocal")
        lowest, highest = self._truncation
        source = self._source
        if getattr(source, "name", None) is not None:
            source = source.rename(f"1/{source.name}")
        return dataclasses.replace(
            self,
            _source=source,
            _values=reciprocal(self._values, self._values)[0],
            _right=self._left,
            _left=self._right,
            _truncation=(
                1 / highest if highest < math.inf else -math.inf,
                1 / lowest if lowest > 0 else math.inf,
            ),
            _intervals=self._intervals and reciprocal(*self._intervals),
            _unit=self._unit and _reciprocal_unit(self._unit),
            _inverted=self._intervals is not None and not self._inverted,
        )

    def _bounds(self) -> tuple[Array, Array]:
        """The least and the most that each true value can be, whatever the truncation."""
        low, high = self._intervals or (self._values, self._values)
        low = np.select([self._right, self._left], [self._values, -np.inf], low)
        high = np.select([self._right, self._left], [np.inf, self._values], high)
        return low, high

    @property
    def _rounding_in_words(self) -> str:
        how = {"nearest": "to the nearest", "up": "up to a", "down": "down to a"}[self._rounding]
        when = ", before the reciprocal" if self._inverted else ""
        return f"{how} multiple of {self._resolution:.6g}{when}"

    @property
    def _truncation_in_words(self) -> str:
        limits = zip(("below", "above"), self._truncation, strict=True)
        sides = [f"{side} {limit:.15g}" for side, limit in limits if math.isfinite(limit)]
        return f"none seen {' or '.join(sides)}"


def _reciprocal_unit(unit: str) -> str:
    return unit.removeprefix("1/") if unit.startswith("1/") else f"1/{unit}"


def recorded(
    x: Any,
    *,
    right_censored: Any = None,
    left_censored: Any = None,
    resolution: float | None = None,
    rounding: str = "nearest",
    truncation: tuple[float | None, float | None] | None = None,
    counts: Any = None,
) -> Recorded:
    """Say how values were recorded, like R's ``Surv``. The result goes wherever a sample goes.

    Parameters
    ----------
    x : array_like
        The values as they were written down.
    right_censored, left_censored : array_like of bool, optional
        True where the real value is more, or less, than x. Such an x is a limit, and is not
        rounded.
    resolution : float, optional
        The step that the other values were rounded to. Each stands for an interval that wide.
    rounding : {"nearest", "up", "down"}
        A count of whole frames until an event is rounded up.
    truncation : (low, high), optional
        Real values outside these limits were never seen or counted. Either may be None.
    counts : array_like of int, optional
        How often each value occurred.

    Returns
    -------
    Recorded

    Notes
    -----
    Censoring must be uninformative: when a run is stopped may not depend on how soon it would
    have ended. What `read_sample` found in a file is kept, and these options are added to it.

    References
    ----------
    B. W. Turnbull, "The empirical distribution function with arbitrarily grouped, censored and
    truncated data", 1976, for the estimate that plots show. It was not consulted.

    Examples
    --------
    >>> import levysym as ls
    >>> hours = [1, 1, 2, 4, 9, 31, 60, 60]
    >>> data = recorded(hours, right_censored=[h == 60 for h in hours], resolution=1, rounding="up")
    >>> data
    <recorded: 8 values, 2 right-censored, rounded up to a multiple of 1>
    >>> round(ls.fit(data).scale, 2)
    1.52
    """
    data = as_recorded(x) or _plain(x)
    values, source = data._values, data._source
    right = data._right | _flags("right_censored", right_censored, data)
    left = data._left | _flags("left_censored", left_censored, data)
    both = "both right- and left-censored"
    refuse(source, values, right & left, both, "a value is one or the other")
    data = dataclasses.replace(data, _right=right, _left=left)

    rounding = arguments.choice("rounding", rounding, ROUNDINGS)
    if resolution is not None:
        _require_unset("resolution", data._intervals is not None)
        if (step := arguments.real("resolution", resolution)) <= 0:
            raise InputError(
                f"resolution is the width of a step and must be positive, not {step:g}"
            )
        below = ROUNDINGS[rounding]
        intervals = values - below * step, values + (1 - below) * step
        data = dataclasses.replace(data, _resolution=step, _rounding=rounding, _intervals=intervals)
    elif rounding != "nearest":
        raise InputError(f"rounding {rounding} needs a resolution, the step that was rounded to")
    if counts is not None:
        _require_unset("counts", data._counts is not None)
        data = dataclasses.replace(data, _counts=_counts(counts, data))
    if truncation is not None:
        _require_unset("truncation", data._truncation != UNTRUNCATED)
        data = dataclasses.replace(data, _truncation=_limits(truncation))
    _require_within_the_truncation(data)
    return data


def as_recorded(x: Any) -> Recorded | None:
    """The same data as a `Recorded`, if they say anything about how they were recorded."""
    if isinstance(x, Recorded):
        return x
    if any(kind.__name__ == "CensoredData" for kind in type(x).__mro__):
        return _from_scipy(x)
    marks = getattr(x, "attrs", {}).get("recorded")
    return _from_marks(x, marks) if isinstance(marks, Marks) else None


def _plain(x: Any) -> Recorded:
    values = as_floats(x).copy()
    if values.ndim == 0:
        raise InputError("x is a single number; pass a sample as a list or an array")
    none = np.zeros(values.shape, dtype=bool)
    return Recorded(x if hasattr(x, "iloc") else None, values, none, none, _unit=unit_of(x, values))


def _from_scipy(x: Any) -> Recorded:
    # CensoredData has no public way to its contents.
    starts, stops = x._interval.T
    parts = [x._uncensored, x._right, x._left, starts / 2 + stops / 2]
    kind = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    values = np.concatenate(parts)
    intervals = np.concatenate([*parts[:3], starts]), np.concatenate([*parts[:3], stops])
    return Recorded(
        None, values, kind == 1, kind == 2, _intervals=intervals if len(starts) else None
    )


def _from_marks(x: Any, marks: Marks) -> Recorded:
    import pandas as pd

    lines, rows = x.index.get_level_values(-1), np.arange(len(marks.lines))
    if not np.array_equal(lines, marks.lines):
        known = pd.Index(marks.lines)
        rows = known.get_indexer(lines) if known.is_unique else np.full(len(x), -1)
    written = marks.values[rows]
    with np.errstate(divide="ignore", over="ignore"):
        expected = 1 / written if marks.reciprocal else written
    values = as_floats(x).reshape(len(x), -1)
    is_missing = np.isnan(values[:, 0])
    if (rows < 0).any() or values.shape[1] > 1 or ((values[:, 0] != expected) & ~is_missing).any():
        raise InputError(
            f"x was read with {marks!r}, which no longer fit it, as its values or its index have "
            "changed; read it with reciprocal=True for 1/x, or pass x.to_numpy() to recorded() "
            "and say there how the new values were recorded"
        )
    plain = pd.Series(np.where(is_missing, np.nan, written), x.index, name=getattr(x, "name", None))
    plain.attrs["notes"] = x.attrs.get("notes", ())
    by_value: dict[str, Any] = {name: column[rows] for name, column in marks.by_value.items()}
    data = recorded(plain, **by_value, **marks.settings)
    data = 1 / data if marks.reciprocal else data
    return dataclasses.replace(data, _source=plain, _unit=unit_of(x, values))


def _require_unset(name: str, is_set: bool) -> None:
    if is_set:
        raise InputError(f"these data already have their {name}; leave it out")


def _for_each_value(name: str, given: Any, data: Recorded) -> Array:
    """A number for each value, and 0 for a missing one."""
    source, values = data._source, data._values
    if hasattr(source, "iloc") and hasattr(given, "iloc") and not given.index.equals(source.index):
        raise InputError(
            f"{name} and x have different indexes; align them, or pass {name}.to_numpy() to pair "
            "them by position"
        )
    array = np.asarray(given)
    try:
        if array.dtype.kind not in "biufO":
            raise TypeError
        if array.dtype.kind == "O":
            array = np.asarray([_number(item) for item in array.flat]).reshape(array.shape)
        numbers = np.where(np.ma.getmask(given), np.nan, array.astype(float))
    except TypeError:
        raise InputError(
            f'{name} must hold numbers or booleans; for labels, write status == "censored"'
        ) from None
    if numbers.shape != values.shape:
        raise InputError(
            f"{name} needs one entry for each value: x has the shape {values.shape}, "
            f"and {name} {numbers.shape}"
        )
    return np.where(np.isnan(values), 0, numbers)


def _number(item: Any) -> float:
    if isinstance(item, str):
        raise TypeError
    return np.nan if item is None or type(item).__name__ == "NAType" else float(item)


def _flags(name: str, given: Any, data: Recorded) -> Array:
    if given is None:
        return np.zeros(data._values.shape, dtype=bool)
    flags = _for_each_value(name, given, data)
    way_out = "write True or 1 for a censored value, and False or 0 for any other"
    refuse(data._source, flags, ~np.isin(flags, (0, 1)), f"no flag in {name}", way_out)
    return np.asarray(flags == 1)


def _counts(given: Any, data: Recorded) -> Array:
    counts = _for_each_value("counts", given, data)
    is_whole = np.isfinite(counts) & (counts >= 0) & (counts == np.floor(counts))
    way_out = "counts are whole numbers of 0 or more, not weights or shares"
    refuse(data._source, counts, ~is_whole, "no count", way_out)
    if counts.sum() > _MOST_COUNTED:
        raise InputError(f"the counts add up to more than {_MOST_COUNTED:.0e}, which is the limit")
    return counts


def _limits(truncation: Any) -> tuple[float, float]:
    try:
        low, high = truncation
    except (TypeError, ValueError):
        raise InputError(
            f"truncation is a pair (low, high), with None for no limit, not {truncation!r}"
        ) from None
    low, high = (
        absent if limit is None or limit == absent else arguments.real("a truncation limit", limit)
        for limit, absent in zip((low, high), UNTRUNCATED, strict=True)
    )
    if low >= high:
        raise InputError(f"truncation needs low < high, not ({low:g}, {high:g})")
    return low, high


def _require_within_the_truncation(data: Recorded) -> None:
    (low, high), (lowest, highest) = data._bounds(), data._truncation
    # An exact value may lie on a limit; an interval has to reach beyond it.
    outside = np.where(
        low == high, (high < lowest) | (low > highest), (high <= lowest) | (low >= highest)
    )
    if data._counts is not None:
        outside &= data._counts > 0
    way_out = (
        "truncation means that such values were never seen; widen its limits, or if runs were "
        "stopped at a limit and kept, mark them as censored and give no truncation"
    )
    where = f"outside the truncation ({lowest:g}, {highest:g})"
    refuse(data._source, data._values, outside, where, way_out)
