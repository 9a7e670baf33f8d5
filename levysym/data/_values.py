"""The values of the chosen column, with what its neighbours and its header add to their meaning."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._cells import Cells, Flags
from levysym.data._durations import SECONDS, parts_of, time_unit, to_durations
from levysym.data._grid import HEAD
from levysym.data._header import is_a_unit
from levysym.data._layout import Table
from levysym.data._messages import listing, option, quote
from levysym.data._numbers import MISSING, is_number, is_present, shown_mark, to_floats
from levysym.data._recording import without_marks
from levysym.data._request import Request
from levysym.data._shapes import distinct_texts, one_of_each_shape

_QUALIFIERS = {"<", ">", "<=", ">=", "≤", "≥"}
_UNIT_NAME = re.compile(r"unit(?!y)|einheit|\buom\b", re.IGNORECASE)
# Where a name may state its unit: wait (ms), wait_ms, hours.
_IN_BRACKETS = re.compile(r"[\[(]([^][()]*)[])]$")
_LAST_WORD = re.compile(r"[ _/]([^\W\d_]+)$")
_WHOLE_NAME = re.compile(r"^(\w{4,})$")


class Values(NamedTuple):
    numbers: NDArray[np.float64]
    right: Flags
    left: Flags
    unit: str | None
    joined: list[int]
    """The other columns that went into them."""


def read_values(table: Table, index: int, used: dict[str, int], request: Request) -> Values:
    body = table.body
    joined = []
    cells = body.cells[:, index]
    free = set(range(len(table.names))) - set(used.values())
    if (other := _qualifier_column(table, index, free)) is not None:
        cells = Cells.of(map(_with_its_sign, cells, body.cells[:, other]))
        request.notes.append(f"Read the signs in column {other + 1} as part of the values.")
        joined.append(other)
    if (other := _unit_column(table, index, free)) is not None:
        cells = Cells.of(map(_with_its_unit, cells, body.cells[:, other]))
        joined.append(other)
    request.notes += _unused_units(table, free - {index, *joined})

    shapes = one_of_each_shape(cells)
    limits, right, left = without_marks(cells, shapes, request.na_values)
    if limits is not cells:
        shapes = one_of_each_shape(limits)
    missing = {text.casefold() for text in request.na_values}
    examples = [text for text in limits[shapes].tolist() if text.casefold() not in missing]
    if any(parts_of(text) and not is_number(text) for text in examples):
        numbers, unit = _durations(limits, table, shapes, request)
        return Values(numbers, right, left, unit, joined)
    numbers = to_floats(limits, body.lines, request, _usual_mark(table, index, request), shapes)
    numbers, stated = _in_the_unit_asked_for(numbers, table, index, request)
    return Values(numbers, right, left, stated, joined)


def _with_its_sign(cell: str, sign: str) -> str:
    return sign + cell if cell and sign in _QUALIFIERS else cell


def _with_its_unit(cell: str, unit: str) -> str:
    return f"{cell} {unit}" if unit and cell[-1:].isdigit() else cell


def _kinds(cells: Cells) -> set[str]:
    return distinct_texts(cells) - {"", *MISSING}


def _qualifier_column(table: Table, index: int, free: set[int]) -> int | None:
    """It stands before its values or, in a table with no others, after them."""
    neighbours = [index - 1, index + 1] if len(table.names) == 2 else [index - 1]
    for other in neighbours:
        if other in free and _holds_qualifiers(table.body.cells[:, other]):
            return other
    return None


def _holds_qualifiers(cells: Cells) -> bool:
    if _kinds(cells[:HEAD]) - {"="} - _QUALIFIERS:
        return False  # which spares most columns a look at all their rows
    signs = _kinds(cells) - {"="}
    return bool(signs) and signs <= _QUALIFIERS


def _unit_column(table: Table, index: int, free: set[int]) -> int | None:
    """It follows its values or, if no others could be meant, says by its name what it is."""
    names, head = table.names, table.body.cells[:HEAD]
    named = [other for other in sorted(free - {index}) if _UNIT_NAME.search(names[other])]
    candidates = []
    # Clinical tables have the unit of AVAL in AVALU.
    if index + 1 in free and (index + 1 in named or names[index + 1] in ("", f"{names[index]}U")):
        candidates.append(index + 1)
    if len(named) == 1:
        has_other_values = any(any(map(is_number, head[:, other])) for other in free - {index})
        names_devices = all(re.fullmatch("[A-Z]", cell) for cell in head[:, named[0]])
        if not (has_other_values or names_devices):
            candidates += named
    return next((other for other in candidates if _holds_time_units(table, other)), None)


def _holds_time_units(table: Table, index: int) -> bool:
    """Other units cannot be converted, and so must not differ. Labels may look like them."""
    cells = table.body.cells[:, index]
    kinds = _kinds(cells[:HEAD])
    spells_out_a_unit = any(len(kind) > 1 and time_unit(kind) for kind in kinds)
    if not (all(map(is_a_unit, kinds)) or (table.names[index] and spells_out_a_unit)):
        return False
    kinds = _kinds(cells)
    if kinds and all(map(time_unit, kinds)):
        return True
    if len(kinds) > 1:
        raise InputError(
            f"Column {index + 1} gives the values different units: "
            f"{listing([*map(quote, sorted(kinds))])}. Convert them to one."
        )
    return False


def _unused_units(table: Table, columns: set[int]) -> list[str]:
    notes = []
    head = table.body.cells[:HEAD]
    for index in sorted(columns)[:HEAD]:
        kinds = set(head[:, index]) - {"", *MISSING}
        if all(map(time_unit, kinds)) and len(set(map(time_unit, kinds))) > 1:
            notes.append(
                f"Column {index + 1} holds different units of time and was not used. If they are "
                "those of the values, put it right after them and name it 'unit'."
            )
    return notes


def _durations(
    cells: Cells, table: Table, shapes: NDArray[np.int64], request: Request
) -> tuple[NDArray[np.float64], str]:
    present = is_present(cells, shapes, request.na_values)
    lines = table.body.lines
    for code in request.na_values:
        present &= ~cells.equal(code)
    numbers = np.full(len(cells), np.nan)
    numbers[present], unit = to_durations(
        cells[present].tolist(), lines[present], request.unit, request.decimal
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
    in_brackets = _found(_IN_BRACKETS, name)
    stated = below or in_brackets or _found(_LAST_WORD, name) or _found(_WHOLE_NAME, name)
    own = time_unit(stated)
    if own is None:
        if below or is_a_unit(in_brackets):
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


def _found(pattern: re.Pattern[str], name: str) -> str:
    match = pattern.search(name)
    return match[1] if match else ""


def _usual_mark(table: Table, index: int, request: Request) -> str | None:
    """Return the decimal mark that the delimiter and the other columns suggest."""
    head = table.body.cells[:HEAD, :HEAD]
    others = head[:, np.arange(head.shape[1]) != index].reshape(-1)
    shown = set(map(shown_mark, others[one_of_each_shape(others)]))
    if request.found_delimiter == ";" or "," in shown:
        return ","
    return "." if request.found_delimiter == "," or "." in shown else None
