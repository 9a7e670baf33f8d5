"""The values of the chosen column, with what its neighbours and its header add to their meaning."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._durations import SECONDS, parts_of, time_unit, to_durations
from levysym.data._grid import HEAD, Cells, one_of_each_shape
from levysym.data._header import is_a_unit
from levysym.data._layout import Table
from levysym.data._messages import listing, option, quote
from levysym.data._numbers import MISSING, is_number, is_present, shown_mark, to_floats
from levysym.data._recording import Flags, without_marks
from levysym.data._request import Request

_QUALIFIERS = {"<", ">", "<=", ">=", "≤", "≥"}


class Values(NamedTuple):
    numbers: NDArray[np.float64]
    right: Flags
    left: Flags
    unit: str | None
    joined: list[int]
    """The other columns that went into them."""


def read_values(table: Table, index: int, used: dict[str, int], request: Request) -> Values:
    body, joined = table.body, []
    cells = body.cells[:, index]
    free = set(range(len(table.names))) - set(used.values())
    if (other := _qualifier_column(table, index, free)) is not None:
        signs = body.cells[:, other]
        cells = np.where(np.isin(signs, list(_QUALIFIERS)) & (cells != ""), signs + cells, cells)
        request.notes.append(f"Read the signs in column {other + 1} as part of the values.")
        joined.append(other)
    if index + 1 in free and _holds_time_units(table, index + 1):
        has_one = (body.cells[:, index + 1] != "") & np.array(
            [*map(_ends_in_a_digit, cells.tolist())]
        )
        cells = np.where(has_one, cells + " " + body.cells[:, index + 1], cells)
        joined.append(index + 1)

    shapes = one_of_each_shape(cells)
    limits, right, left = without_marks(cells, shapes, request.na_values)
    shapes = shapes if limits is cells else one_of_each_shape(limits)
    missing = {text.casefold() for text in request.na_values}
    examples = [text for text in limits[shapes].tolist() if text.casefold() not in missing]
    if any(parts_of(text) and not is_number(text) for text in examples):
        numbers, unit = _durations(limits, table, shapes, request)
        return Values(numbers, right, left, unit, joined)
    numbers = to_floats(limits, body.lines, request, _usual_mark(table, index, request), shapes)
    numbers, stated = _in_the_unit_asked_for(numbers, table, index, request)
    return Values(numbers, right, left, stated, joined)


def _ends_in_a_digit(cell: str) -> bool:
    return cell[-1:].isdigit()


def _kinds(cells: Cells) -> set[str]:
    return set(np.unique(cells).tolist()) - {"", *MISSING}


def _qualifier_column(table: Table, index: int, free: set[int]) -> int | None:
    """It stands before its values or, in a table with no others, after them."""
    for other in (index - 1, *([index + 1] if len(table.names) == 2 else [])):
        if other in free and set(table.body.cells[:HEAD, other].tolist()) <= {
            "",
            "=",
            *MISSING,
            *_QUALIFIERS,
        }:
            kinds = _kinds(table.body.cells[:, other]) - {"="}
            if kinds and kinds <= _QUALIFIERS:
                return other
    return None


def _holds_time_units(table: Table, index: int) -> bool:
    """Other units cannot be converted, and so must not differ. Labels may look like them."""
    cells, name = table.body.cells[:, index], table.names[index]
    if name and not re.search("unit|einheit", name, re.IGNORECASE):
        return False
    if not all(is_a_unit(cell) or cell in ("", *MISSING) for cell in cells[:HEAD].tolist()):
        return False
    if not (kinds := _kinds(cells)):
        return False
    if all(map(time_unit, kinds)):
        return True
    if len(kinds) > 1:
        raise InputError(
            f"Column {index + 1} gives the values different units: "
            f"{listing([*map(quote, sorted(kinds))])}. Convert them to one."
        )
    return False


def _durations(
    cells: Cells, table: Table, shapes: NDArray[np.int64], request: Request
) -> tuple[NDArray[np.float64], str]:
    present, lines = is_present(cells, shapes, request.na_values), table.body.lines
    for code in request.na_values:
        present &= cells != code
    numbers = np.full(len(cells), np.nan)
    numbers[present], unit = to_durations(
        cells[present], lines[present], request.unit, request.decimal
    )
    row = present.argmax()
    choice = "" if request.unit else f" Choose another unit with {option('unit')}."
    request.notes.append(
        f"Read {quote(cells[row])} on line {lines[row]} as {numbers[row]:.15g} {unit}, and the "
        f"other values likewise.{choice}"
    )
    return numbers, unit


def _in_the_unit_asked_for(
    numbers: NDArray[np.float64], table: Table, index: int, request: Request
) -> tuple[NDArray[np.float64], str | None]:
    below = table.units[index] if table.units else ""
    if request.unit is None:
        return numbers, time_unit(below)
    name = table.names[index]
    in_the_name = re.search(r"[\[(]([^][()]*)[])]$|[ _/]([^\W\d_]+)$|^(\w{4,})$", name)
    stated = below or (in_the_name[in_the_name.lastindex or 0] if in_the_name else "")
    if (own := time_unit(stated)) is None:
        if below or (in_the_name and in_the_name[1] and is_a_unit(stated)):
            raise InputError(
                f"The values are in {quote(stated)}, which cannot be converted. Leave out "
                f"{option('unit')}."
            )
        request.notes.append(f"The file names no unit; took its values to be in {request.unit}.")
    elif own != request.unit:
        request.notes.append(f"Converted the values from {own} to {request.unit}.")
        ratio = SECONDS[own] / SECONDS[request.unit]
        numbers = numbers * ratio.numerator / ratio.denominator
    return numbers, request.unit


def _usual_mark(table: Table, index: int, request: Request) -> str | None:
    """Return the decimal mark that the delimiter and the other columns suggest."""
    others = np.delete(table.body.cells[:HEAD, :HEAD], np.s_[index : index + 1], axis=1)
    shown = set(map(shown_mark, set(others.ravel().tolist())))
    if request.found_delimiter == ";" or "," in shown:
        return ","
    return "." if request.found_delimiter == "," or "." in shown else None
