"""Which rows of a grid are the data."""

import re
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._alignment import align_header
from levysym.data._cells import Cells
from levysym.data._grid import HEAD, Grid, as_one_column, extent
from levysym.data._header import (
    check_first_row,
    find_header,
    holds_value,
    is_a_unit,
    is_a_word,
    rows_below_the_names,
)
from levysym.data._messages import (
    HEADER,
    MOST_LISTED,
    NO_HEADER,
    listing,
    on_lines,
    option,
    quote,
    skip_lines,
    skip_rows,
)
from levysym.data._numbers import MISSING, is_a_date, is_number
from levysym.data._request import Request

_LONGEST_PREAMBLE = 200


class Table(NamedTuple):
    names: list[str]
    """An empty one for a column that has none."""
    body: Grid
    units: list[str]
    """From a header of several rows: the one with units, or else the last."""


def find_table(grid: Grid, request: Request) -> Table:
    """A name among the columns that the user asked for marks the header."""
    if grid.names is not None and len(grid):
        return Table(grid.names, grid, [])
    notes, header = request.notes, request.header
    filled = grid.filled_rows()
    blanks = grid.lines[~filled]
    grid = _without(grid, ~filled)
    if not len(grid):
        raise InputError("The file is empty.")
    markers = {text.casefold() for text in (*MISSING, *request.na_values)}
    top, start = None, 0
    if header is not False:
        grid = align_header(grid, markers, request)
        top, start = find_header(grid[:HEAD], header, request.keys, markers)
    titles = grid[:start] if top is None else grid[:top]
    body = grid[start:]
    if not len(body):
        raise InputError(f"The file has no data below line {grid.lines[-1]}.")
    if len(titles):
        below = "the data" if top is None else f"the header {_show(grid.cells[top])}"
        request.note_skipped(titles.lines, f"({_show(titles.cells[0])}) as a title above {below}")
    units: list[str] = []
    if top is not None:
        request.found_names = extent(grid.cells[top])
        body, units = _below_the_header(grid.cells[top], body, markers, request)
    last_blank = blanks[blanks < body.lines[-1]].max(initial=0)
    body = _drop_footnote(body, last_blank, markers, notes)
    header_width = None if top is None else int(grid.widths[top])
    _check_widths(body, header_width, request)
    blanks = blanks[(blanks > grid.lines[len(titles)]) & (blanks < body.lines[-1])]
    if len(blanks):
        notes.append(f"Skipped empty {on_lines(blanks)}; write NA where a value is missing.")
    width = int(body.widths[0])
    if header is None:
        _check_for_settings(body, request)
        if units:
            _check_for_more_of_the_header(body)
    if top is not None:
        return Table(grid.cells[top, :width].tolist(), body, units)
    if len(body) == 1 and not request.keys:
        return Table(*_as_column(body, markers, notes), [])
    if header is None:
        check_first_row(body[:HEAD])
        if width > 1:
            notes.append(f"Found no header: line {body.lines[0]} was read as data.")
    return Table([""] * width, body, [])


def _without(grid: Grid, is_dropped: NDArray[np.bool_]) -> Grid:
    """Without a copy, if the rows that are left lie together."""
    if not is_dropped.any():
        return grid
    kept = np.flatnonzero(~is_dropped)
    is_one_run = len(kept) and kept[-1] - kept[0] + 1 == len(kept)
    return grid[kept[0] : kept[-1] + 1] if is_one_run else grid[kept]


def _below_the_header(
    names: Cells, body: Grid, markers: set[str], request: Request
) -> tuple[Grid, list[str]]:
    """Drop the header's further rows, and its copies where files were joined."""
    count = rows_below_the_names(body[:HEAD], markers)
    more, body = body[:count], body[count:]
    if count:
        request.note_skipped(more.lines, f"({_show(more.cells[-1])}) as units or further names")
    is_a_copy = np.zeros(len(body), dtype=bool)
    header_rows = list(more.cells)
    if not holds_value(names[:HEAD], markers - {""}):  # or else data could be equal to it
        header_rows.append(names)
    for row in header_rows:
        is_a_copy[_copies(row, body.cells)] = True
    if is_a_copy.any() and not is_a_copy.all():
        request.note_skipped(body.lines[is_a_copy], "as the header once more")
        body = _without(body, is_a_copy)
    rows = more.cells.tolist()
    with_units = [row for row in rows if any(map(is_a_unit, row))]
    candidates = with_units or rows
    return body, candidates[-1] if candidates else []


def _copies(row: Cells, table: Cells) -> list[int]:
    last, texts = extent(row) - 1, row.tolist()
    candidates = np.flatnonzero(table[:, last].equal(texts[last])).tolist()
    return [index for index in candidates if table[index].tolist() == texts]


def _check_for_settings(body: Grid, request: Request) -> None:
    """Rows such as Gain,10 have a word in a column that further down has none."""
    if body.cells.shape[1] == 1:
        return
    first = body.cells[:HEAD, 0].tolist()
    count = len(list(takewhile(is_a_word, first)))
    below = first[count:]
    if not 0 < count <= _LONGEST_PREAMBLE or len(below) < 2:
        return
    # A single label above empty cells is that of a merged cell.
    is_empty_below = count > 1 and not request.found_names and not any(below)
    if not (is_empty_below or all(is_number(cell) or is_a_date(cell) for cell in below)):
        return
    start = body.lines[count]
    # A header that was not asked for by name may be one more setting.
    is_named = not all(map(str.isdecimal, request.keys))
    skip = skip_lines(body.lines[0], start - 1) if is_named else skip_rows(start - 1)
    if request.found_names:
        ways = f"{skip}, or keep it with {HEADER}"
    else:
        ways = f"{skip}, take it for the header with {HEADER}, or keep it with {NO_HEADER}"
    raise InputError(
        f"Line {body.lines[0]} ({_show(body.cells[0])}) may be a setting and no data, as column 1 "
        f"has no words from line {start} on. Skip what is above with {ways}."
    )


def _check_for_more_of_the_header(body: Grid) -> None:
    """Origin writes comments, which may be numbers, below the units of all but the first column."""
    is_filled = body.cells[:HEAD, 0].filled
    if len(body) > 2 and body.cells.shape[1] > 1 and not is_filled[0] and is_filled[1:].all():
        line = body.lines[0]
        raise InputError(
            f"Line {line} ({_show(body.cells[0])}) may be part of the header, as it alone has "
            f"nothing in column 1. Leave it out with {skip_lines(line, line)}, or keep it with "
            f"{HEADER}."
        )


def _drop_footnote(body: Grid, last_blank: int, markers: set[str], notes: list[str]) -> Grid:
    """Drop the sentences, such as "Source: IMD", that follow the table after an empty line."""
    end = int(np.searchsorted(body.lines, last_blank))
    if not end or not all(_is_sentence(row, markers) for row in body.cells[end:]):
        return body
    notes.append(
        f"Skipped {on_lines(body.lines[end:])} ({_show(body.cells[end])}) as a note below the data."
    )
    return body[:end]


def _is_sentence(row: Cells, markers: set[str]) -> bool:
    # Any digit may be part of a value, unless the line opens like "Source:".
    text = " ".join(row).strip()
    labelled = text.casefold().startswith(("source", "note"))
    prose = " " in text and not any(map(str.isdigit, text))
    return (labelled or prose) and not holds_value(row, markers)


def _check_widths(body: Grid, header_width: int | None, request: Request) -> None:
    """Refuse rows whose fields may have slipped into another column."""
    width = body[:HEAD].usual_width()
    ragged = body.widths != width
    if header_width is not None and not ragged.any():
        ragged, width = body.cells[:, header_width:].filled.any(axis=1), header_width
    if ragged.any():
        row = ragged.argmax()
        other = "" if request.delimiter else f", set {option('delimiter')}"
        raise InputError(
            f"Line {body.lines[row]} ({_show(body.cells[row])}) has {body.widths[row]} field(s) "
            f"where the table has {width}. Correct it{other}, or leave it out with "
            f"{skip_lines(body.lines[row], body.lines[row])}."
        )


def _as_column(row: Grid, markers: set[str], notes: list[str]) -> tuple[list[str], Grid]:
    """Turn a pasted row of numbers, which may open with its name, on its side."""
    cells = row.cells[0, : extent(row.cells[0])]
    name = ""
    if len(cells) > 2 and re.fullmatch(r"\D+", cells[0]) and not holds_value(cells[:1], markers):
        name, cells = cells[0].rstrip(":"), cells[1:]
        notes.append(f"Took {quote(name)} on line {row.lines[0]} as the name of the sample.")
    return [name], as_one_column(cells, row.lines.repeat(len(cells)))


def _show(row: Cells) -> str:
    cells = row[row.filled.argmax() : extent(row)]
    shown = [quote(cell) for cell in cells[:MOST_LISTED].tolist()]
    only_counted = [""] * (len(cells) - MOST_LISTED)
    return listing(shown + only_counted)
