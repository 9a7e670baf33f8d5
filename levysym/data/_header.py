"""Which row names the columns, and which rows above it are a title."""

import re
from collections.abc import Iterable

import numpy as np

from levysym._errors import InputError
from levysym.data._cells import Cells, Flags
from levysym.data._durations import parts_of, time_unit
from levysym.data._grid import HEAD, Grid, extent
from levysym.data._messages import HEADER, NO_HEADER, quote
from levysym.data._numbers import MISSING, could_be_data, is_number, looks_like_a_value

_YEAR = re.compile(r"(?:19|20)\d\d")
_UNIT = re.compile(
    r"\(.+\)|\[.+\]|%|°[CF]?|[pnuµμmckMG]?(?:[mgVAWJNKlL]|Hz|Pa|eV|Ω|mol)(?:/\w+)?"
    r"|ft|lbs?|oz|mi|px|ppm|years?|yrs?|months?|thousand|million|billion"
)
_MANY = 8  # so many fractions in a row below one whole number are hardly chance


def holds_value(row: Iterable[str], markers: set[str]) -> bool:
    """Tell whether a row holds a value, be it a faulty or a missing one."""
    return any(
        looks_like_a_value(cell) or cell.casefold() in markers or parts_of(cell) for cell in row
    )


def _quantity_columns(head: Grid) -> Flags:
    """Judged by the last rows of the head, which lie below any preamble."""
    last_rows = head.cells[-_MANY * 3 :, :HEAD].tolist()
    rows = [row for row in last_rows if any(map(could_be_data, row))]
    found = np.zeros(head.cells.shape[1], dtype=bool)
    for index, cells in enumerate(zip(*rows, strict=True)):
        quantities, filled = sum(map(could_be_data, cells)), sum(map(bool, cells))
        found[index] = 2 * quantities > filled
    return found


def _has_a_number(row: list[str]) -> bool:
    return any(map(is_number, row)) or any(map(parts_of, row))


def _names_in(row: Cells, columns: Flags, markers: set[str]) -> list[str]:
    """The words that stand where numbers belong."""
    return [cell for cell in row[columns] if cell and not holds_value([cell], markers)]


def valued_rows(head: Grid, markers: set[str]) -> list[int]:
    """A word such as "censored" is a value, unless names stand beside it."""
    columns = _quantity_columns(head)
    found = []
    for index, row in enumerate(head.cells[:, :HEAD].tolist()):
        if _has_a_number(row) or (
            holds_value(row, markers) and not _names_in(head.cells[index], columns, markers)
        ):
            found.append(index)
    return found


def rows_below_the_names(body: Grid, markers: set[str]) -> int:
    """Count the rows of units or further names. One word alone could be a faulty value."""
    columns = _quantity_columns(body)
    candidates = body.cells[:-1][:_MANY]
    for index, row in enumerate(candidates):
        words = [] if _has_a_number(row[:HEAD].tolist()) else _names_in(row, columns, markers)
        if len(words) < 2 and not any(map(is_a_unit, words)):
            return index
    return len(candidates)


def is_a_unit(word: str) -> bool:
    return bool(time_unit(word) or _UNIT.fullmatch(word))


def find_header(
    head: Grid, header: bool | None, keys: list[str], markers: set[str]
) -> tuple[int | None, int]:
    """Return the row of the header, if there is one, and the first row of data."""
    if not (valued := valued_rows(head, markers)):
        return 0, 1
    width = head[valued].usual_width()
    first = next(i for i in valued if head.widths[i] == width)
    names = {key.casefold() for key in keys if not (key.isdecimal() and int(key) <= width)}
    rows_of_cells = head.cells.tolist() if names else []
    named = [i for i, row in enumerate(rows_of_cells) if names & set(map(str.casefold, row))]
    headers = [
        i for i in named if extent(head.cells[i]) <= width <= head.widths[i] and i not in valued
    ]
    if headers and headers[0] > first and first not in named:
        # The numbers above it belong to a preamble, such as "Exported,2024-01-05".
        return headers[0], headers[0] + 1

    margin = int(head.cells.filled.any(axis=0).argmax())  # a sheet's table may start in column C

    def rank(i: int) -> tuple[bool, int]:
        # A title fills only the first cell, which a header above row names leaves empty.
        return i in named, sum(map(bool, head.cells[i, margin + 1 :]))

    used = extent(head.cells[first])
    single = used == margin + 1
    rows = [i for i in range(first) if head.widths[i] >= used and extent(head.cells[i]) <= width]
    if not single:
        rows = [i for i in rows if rank(i) > (False, 0)]
    if not rows and (header or first in named):
        return first, first + 1
    if not rows:
        # A line of several fields is more likely a header or data of the wrong width than a title.
        return None, next(i for i in range(first + 1) if i in valued or rank(i)[1])
    top = max(rows, key=rank)
    # A title may have the shape of a header, but it stands apart or is one cell of several words.
    while top not in named and top + 1 in rows and rank(top + 1) == rank(top):
        apart = head.lines[top + 1] > head.lines[top] + 1
        if not (apart or (single and (header or " " in head.cells[top, margin]))):
            break
        top += 1
    return top, top + 1


def check_first_row(head: Grid) -> None:
    """Refuse to take a first row for data if it may be a header with numbers for names."""
    whole = all(cell.isdecimal() for cell in head.cells[0] if is_number(cell))
    for first, *rest in head.cells[:, :HEAD].transpose().tolist():
        numbers = [cell for cell in rest if is_number(cell)]
        if 2 * len(numbers) <= len(rest):
            continue
        if (first.isalpha() and first not in MISSING) or (whole and _stands_out(first, numbers)):
            raise InputError(
                f"Line {head.lines[0]}: {quote(first)} may be a column name or a value. "
                f"Say which with {HEADER} or {NO_HEADER}."
            )


def _stands_out(first: str, numbers: list[str]) -> bool:
    if first == "0":  # pandas writes it above an unnamed column
        return numbers[0] not in ("0", "1")
    if _YEAR.fullmatch(first):
        return 2 * sum(bool(_YEAR.fullmatch(cell)) for cell in numbers) < len(numbers)
    return first.isdecimal() and len(numbers) >= _MANY and not any(map(str.isdecimal, numbers))
