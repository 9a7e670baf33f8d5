"""A user's data, checked and sorted."""

import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, warn

Array = NDArray[Any]


class Group(NamedTuple):
    """The samples of one size: which they are, and their values sorted along each row."""

    members: Array
    rows: Array

    @property
    def n(self) -> int:
        return int(self.rows.shape[1])


@dataclass(frozen=True)
class Samples:
    """One sample or many. Omitting missing values can leave them with different sizes."""

    name: str
    shape: tuple[int, ...]
    labels: tuple[str, ...] | None
    groups: tuple[Group, ...]
    omitted: Array
    notes: tuple[str, ...]

    def label(self, member: int) -> str:
        if not self.shape:
            return self.name
        index = ", ".join(map(str, np.unravel_index(member, self.shape)))
        return self.labels[member] if self.labels else f"sample {index}"

    def gather(self, by_group: Iterable[Any]) -> Array:
        """One value for each sample, in the user's order, from one array or value per group."""
        pairs = zip(self.groups, by_group, strict=True)
        values = np.concatenate([np.broadcast_to(part, len(g.members)) for g, part in pairs])
        return values[np.argsort(np.concatenate([group.members for group in self.groups]))]

    def shaped(self, by_group: Iterable[Any]) -> Any:
        """Those values as the user gets them: a number, or a read-only array."""
        values = self.gather(by_group).reshape(self.shape)
        values.flags.writeable = False
        return values if self.shape else values.item()

    def common(self, by_group: Iterable[Any]) -> Any:
        """The value that all groups have, or else an array."""
        values = list(by_group)
        return values[0] if len(set(values)) == 1 else self.shaped(values)


def as_floats(x: Any, name: str = "x") -> Array:
    """A float64 array, with NaN for whatever is missing."""
    try:
        array = np.asarray(_unmasked(x))
    except ValueError:
        raise InputError(
            f"the rows of {name} differ in length; pass them one by one, or pad them with NaN "
            'and use nan_policy="omit"'
        ) from None
    if array.dtype.kind == "O":
        return np.array([_float(item, name) for item in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "iuf":
        kinds = {"U": "strings", "S": "strings", "b": "booleans", "c": "complex numbers"}
        raise InputError(
            f"{name} must hold real numbers, not {kinds.get(array.dtype.kind, array.dtype)}; "
            "convert it first, or read a file with read_sample"
        )
    values = array.astype(float, copy=False)
    if array.dtype.kind in "iu" and array.size and abs(values).min() > 2**53:
        warn(
            f"{name} holds only integers beyond 2^53, which lose their last digits as floats; "
            "if they share an offset, as time stamps do, subtract it first"
        )
    return values


def _unmasked(x: Any) -> Any:
    """With NaN for masked entries, also in a list of masked arrays, whose masks NumPy drops."""
    if isinstance(x, np.ma.MaskedArray) and x.dtype.kind in "iufO":
        return np.where(np.ma.getmaskarray(x), np.nan, x.data)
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


def read(
    x: Any, *, axis: int, nan_policy: str, above: float | None = None, must_vary: bool = True
) -> Samples:
    """Check the data. With `above`, every value must exceed it, and it is subtracted."""
    if nan_policy not in ("raise", "omit"):
        raise InputError(f"nan_policy must be 'raise' or 'omit', not {nan_policy!r}")
    values = as_floats(x)
    if values.ndim == 0:
        raise InputError("x is a single number; pass a sample as a list or an array")
    if not isinstance(axis, numbers.Integral) or not -values.ndim <= axis < values.ndim:
        raise InputError(f"axis = {axis!r} is no axis of an array of {values.ndim} dimension(s)")
    if values.size == 0:
        raise InputError("the sample is empty; pass at least a few observations")
    if nan_policy == "raise":
        way_out = 'remove them, or pass nan_policy="omit"'
        _refuse(x, values, np.isnan(values), "missing (NaN)", way_out)
    _refuse(x, values, np.isinf(values), "infinite", "remove or correct them")
    if above is not None:
        way_out = (
            "the Lévy law lies above its location and has no zero or negative distance from it, "
            "so pass a lower loc, or loc=None (--loc unknown) if it is unknown"
        )
        _refuse(x, values, values <= above, f"at or below the location loc = {above:g}", way_out)

    by_row = np.moveaxis(values, axis, -1)
    rows = np.array(by_row, order="C").reshape(-1, by_row.shape[-1])
    rows.sort()  # NaN goes last
    if above:
        with np.errstate(over="ignore"):
            rows -= above
        if np.isinf(rows).any():
            raise InputError("x - loc is too large for a float; rescale both")
    omitted = np.isnan(rows).sum(axis=1)
    groups = []
    for missing in np.unique(omitted)[::-1]:
        members = np.flatnonzero(omitted == missing)
        chosen = rows if len(members) == len(rows) else rows[members]
        groups.append(Group(members, chosen[:, : rows.shape[1] - missing]))
    name = getattr(x, "name", None)
    labels = x.axes[1 - axis % 2] if hasattr(x, "columns") and hasattr(x, "axes") else None
    notes = getattr(x, "attrs", {}).get("notes", ())
    samples = Samples(
        name="x" if name is None or values.ndim > 1 else str(name),
        shape=by_row.shape[:-1],
        labels=None if labels is None else tuple(map(str, labels)),
        groups=tuple(groups),
        omitted=omitted,
        notes=tuple(map(str, notes)) if isinstance(notes, list | tuple) else (),
    )
    _require_values(samples, must_vary)
    return samples


def _refuse(x: Any, values: Array, bad: Array, what: str, way_out: str) -> None:
    if not (count := int(bad.sum())):
        return
    first = np.unravel_index(np.argmax(bad), bad.shape)
    place = f"index {', '.join(map(str, first))}"
    if values.ndim == 1 and hasattr(x, "iloc"):
        place = f"{x.index.name or 'index'} {x.index[first[0]]}"
    subject = "1 value is" if count == 1 else f"{count:,} values are"
    which = f"{values[first]:g} at {place}" if count == 1 else f"first {values[first]:g} at {place}"
    raise InputError(f"{subject} {what} ({which}); {way_out}")


def _require_values(samples: Samples, must_vary: bool) -> None:
    for group in samples.groups:
        subject = samples.label(group.members[0]) if samples.shape else "the sample"
        if group.n == 0:
            raise InputError(f"{subject} is empty once its missing values are omitted")
        if must_vary and group.n == 1:
            hint = "; check `axis`, along which each sample lies" if samples.shape else ""
            raise InputError(f"{subject} has only 1 observation, which is too few{hint}")
        if must_vary and (constant := group.rows[:, 0] == group.rows[:, -1]).any():
            subject = samples.label(group.members[constant][0]) if samples.shape else subject
            raise InputError(
                f"{subject} is constant, with no spread, which a continuous law cannot give; "
                "check that these are the right data"
            )
