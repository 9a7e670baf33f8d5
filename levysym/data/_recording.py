"""What a table says about how its values were recorded: marks in cells, flags and counts."""

import dataclasses
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._cells import Cells, Flags
from levysym.data._durations import parts_of
from levysym.data._grid import HEAD, Grid
from levysym.data._messages import option, quote
from levysym.data._numbers import MISSING, is_number, to_floats
from levysym.data._request import Request

_MARKED = re.compile(r"(?P<sign>[<>]=?|[≤≥])\s*(?P<limit>.+)|(?P<before_a_plus>.+?)\s*\+")
_FLAGS = dict.fromkeys(["1", "true", "t", "yes", "y"], True)
_FLAGS |= dict.fromkeys(["0", "false", "f", "no", "n"], False)
_TRAILING_ZEROS = re.compile(r"(?<=^[01])(?:[.,]0*)?(?:e[-+]?0+)?$")
_STATUS_NAME = re.compile(r"cens|status|event|observed|fail|dead|died|death|qualif|flag")
_STATUS_WORD = re.compile(r"[<>≤≥]=?|\+|cens.*|suspended|stopped|running|alive|timeout")
_COUNT_NAME = re.compile(
    r"n|(?:.*[ _.])?(?:counts?|freq|frequency|weights?|occurrences)|num(?:ber)?(?:[ _.]of.*)?"
)


def without_marks(
    cells: Cells, shapes: NDArray[np.int64], na_values: list[str]
) -> tuple[Cells, Flags, Flags]:
    """Return the cells with >60, 60+ and <0.3 cut down to their limits, and which were which."""
    right, left = np.zeros((2, len(cells)), dtype=bool)
    if not any(map(_MARKED.fullmatch, cells[shapes].tolist())):
        return cells, right, left
    missing = {text.casefold() for text in na_values}
    limits = {}
    for row, cell in enumerate(cells):
        if not (cell.startswith(("<", ">", "≤", "≥")) or cell.endswith("+")):
            continue
        match = _MARKED.fullmatch(cell)
        if not match or cell.casefold() in missing:
            continue
        limit = match["limit"] or match["before_a_plus"]
        if is_number(limit) or parts_of(limit):
            limits[row] = limit
            left[row] = cell.startswith(("<", "≤"))
            right[row] = not left[row]
    return cells.replaced(list(limits), limits.values()), right, left


def by_value(
    body: Grid,
    index: int,
    columns: dict[str, int],
    present: Flags,
    marked: tuple[Flags, Flags],
    request: Request,
) -> dict[str, NDArray[Any]]:
    """Return the arguments of `recorded` that have an entry for each value."""
    right, left = (flags & present for flags in marked)
    for side, flags in [("right", right), ("left", left)]:
        if flags.any():
            example = quote(body.cells[flags.argmax(), index])
            request.notes.append(
                f"Read {flags.sum():,} value(s) such as {example} as {side}-censored."
            )
    found: dict[str, NDArray[Any]] = {}
    for parameter in columns.keys() & {"event", "censored"}:
        flags = _flags(body, columns[parameter], present, parameter)
        is_censored = present & (flags if parameter == "censored" else ~flags)
        conflicts = right & ~is_censored
        if conflicts.any():
            row = conflicts.argmax()
            raise InputError(
                f"Line {body.lines[row]}: {quote(body.cells[row, index])} is censored, but its "
                f"flag says that it is not. With {option('event')} 1 means observed, and with "
                f"{option('censored')} 1 means censored."
            )
        found["right_censored"] = is_censored & ~left
    if right.any():
        found.setdefault("right_censored", right)
    if left.any():
        found["left_censored"] = left
    if "counts" in columns:
        found["counts"] = _counts(body, columns["counts"], present, request)
    return found


def _flag(cell: str) -> bool | None:
    """NumPy's savetxt writes 1 as 1.000000000000000000e+00."""
    return _FLAGS.get(_TRAILING_ZEROS.sub("", cell.casefold()))


def _flags(body: Grid, index: int, present: Flags, parameter: str) -> Flags:
    cells = body.cells[:, index].tolist()
    meanings = {cell: _flag(cell) for cell in set(cells)}
    flags = [meanings[cell] for cell in cells]
    unknown = present & np.array([flag is None for flag in flags])
    if unknown.any():
        row = unknown.argmax()
        meaning = "observed" if parameter == "event" else "censored"
        raise InputError(
            f"Line {body.lines[row]}: {quote(body.cells[row, index])} is no flag for "
            f"{option(parameter)}. Write 1, true or yes where the value is {meaning}, and 0, false "
            "or no elsewhere."
        )
    return np.array(flags, dtype=bool)


def _counts(body: Grid, index: int, present: Flags, request: Request) -> NDArray[np.float64]:
    cells = body.cells[:, index]
    without_codes = dataclasses.replace(request, na_values=[], skip_rows=None)
    counts = to_floats(cells, body.lines, without_codes, usual=None)
    is_a_count = (counts >= 0) & (counts == np.floor(counts))
    bad = present & ~is_a_count
    if bad.any():
        raise InputError(
            f"Line {body.lines[bad.argmax()]}: {quote(cells[bad.argmax()])} is no count for "
            f"{option('counts')}. Write whole numbers of 0 or more."
        )
    return counts


def unused_columns(names: list[str], body: Grid, used: dict[str, int]) -> list[str]:
    """Return a note on each other column that looks like a status or a count."""
    notes = []
    for index in sorted(set(range(len(names))) - set(used.values())):
        name = names[index].casefold()
        cells = {cell.casefold() for cell in body.cells[:HEAD, index]}
        cells -= {"", *map(str.casefold, MISSING)}
        which = f"Column {index + 1}"
        if name:
            which += f" ({quote(names[index])})"
        if not used.keys() & {"event", "censored"} and _is_a_status(name, cells):
            notes.append(
                f"{which} looks like a status and was not used. If it marks censored values, give "
                f"it to {option('event')} where 1 means observed, or to {option('censored')} where "
                "1 means censored."
            )
        elif "counts" not in used and _is_a_count(name, cells):
            notes.append(
                f"{which} looks like counts and was not used. If each value occurred so often, "
                f"give it to {option('counts')}."
            )
    return notes


def _is_a_status(name: str, cells: set[str]) -> bool:
    if not 0 < len(cells) <= 4:
        return False
    is_two_way = set(map(_flag, cells)) == {True, False}
    return is_two_way or bool(_STATUS_NAME.search(name)) or any(map(_STATUS_WORD.fullmatch, cells))


def _is_a_count(name: str, cells: set[str]) -> bool:
    is_whole = bool(cells) and all(cell.removesuffix(".0").isdecimal() for cell in cells)
    return is_whole and bool(_COUNT_NAME.fullmatch(name))
