"""From delimited text to a grid, a block at a time. Only blocks with quotes go the slow way."""

import csv
import io
import itertools
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._grid import TEXT, Cells, Grid, check_size
from levysym.data._request import Request

Counts = NDArray[np.int64]

_BLOCK = 2**18
"""Characters."""
_NEWLINE = ord("\n")


def without_outer_bars(text: str, request: Request) -> str:
    """A Markdown table, or one drawn by a database, has bars before and after its cells."""
    rows = [row.strip() for row in text[:_BLOCK].splitlines()[:50] if "|" in row]
    if len(rows) < 2 or request.found_delimiter not in (None, "|"):
        return text
    if not all(row[0] == row[-1] == "|" for row in rows[:-1]):
        return text
    request.found_delimiter = "|"
    return re.sub(r"(?m)^ *\||\| *$", "", text)


def split(text: str, delimiter: str) -> Grid:
    """Split text whose comments are muted into cells."""
    check_size(text.count("\n") + (text.count(delimiter) if delimiter != " " else 0), 1)
    if '""' in text:
        # So pandas writes a missing value in a single column; above a word it is an empty line.
        text = re.sub(r'(?m)^""$(?!\n"?[^\W\d])', "NA", text)
    grids, line, rows, width = [], 1, 0, 1
    for block in _blocks(text):
        if '"' in block:
            cells, widths, lines = _with_quotes(block, delimiter, line)
        else:
            cells, widths = words(block) if delimiter == " " else _fields(block, delimiter)
            lines = np.arange(line, line + len(widths))
        rows, width = rows + len(widths), max(width, int(widths.max(initial=0)))
        check_size(rows, width)
        grid = _padded(cells, widths, lines)
        grids.append(grid[(widths != 1) | (grid.cells[:, 0] != "#")] if "#" in block else grid)
        line += block.count("\n") + 1
    return _stacked(grids, width)


def _blocks(text: str) -> Iterator[str]:
    """Whole lines, and whole quotations, without the last line end."""
    start, stop = 0, len(text) - text.endswith("\n")
    while start < stop:
        end, quotes = start, 0
        while end < stop and (end == start or quotes % 2):
            found = text.find("\n", end + _BLOCK, stop)
            quotes += text.count('"', end, stop if found < 0 else found)
            end = stop if found < 0 else found
        yield text[start:end]
        start = end + 1


def _pieces(block: str, separator: str) -> Iterator[str]:
    """A very long line is cut too, since Python's strings take five times the room of ours."""
    start = 0
    while (end := block.find(separator, start + 2 * _BLOCK)) >= 0:
        yield block[start:end]
        start = end + 1
    yield block[start:]


def _per_line(is_counted: NDArray[np.bool_], codes: NDArray[np.uint8]) -> Counts:
    check_size(int(np.count_nonzero(is_counted)), 1)
    before = np.flatnonzero(is_counted).searchsorted(np.flatnonzero(codes == _NEWLINE))
    return np.diff(before, prepend=0, append=np.count_nonzero(is_counted))


def _codes(block: str) -> NDArray[np.uint8]:
    return np.frombuffer(block.encode(errors="replace"), np.uint8)


def _joined(pieces: list[Cells]) -> Cells:
    return pieces[0] if len(pieces) == 1 else np.concatenate(pieces)


def _fields(block: str, delimiter: str) -> tuple[Cells, Counts]:
    """All cells in a row, and how many each line has."""
    codes = _codes(block)
    widths = _per_line(codes == ord(delimiter), codes) + 1
    pieces = _pieces(block.replace("\n", delimiter), delimiter)
    cells = _joined([np.array(piece.split(delimiter), TEXT) for piece in pieces])
    has_spaces = " " in block or (delimiter != "\t" and "\t" in block) or not block.isascii()
    return np.strings.strip(cells) if has_spaces else cells, widths


def words(block: str) -> tuple[Cells, Counts]:
    """Likewise, at any run of white space but a no-break one."""
    codes = _codes(block)
    starts = codes > ord(" ")
    starts[1:] &= codes[:-1] <= ord(" ")
    widths = _per_line(starts, codes)
    cut = str.split if block.isascii() else re.compile(r"[^\0- ]+").findall
    pieces = _pieces(block.replace("\t", " ").replace("\n", " "), " ")
    return _joined([np.array(cut(piece), TEXT) for piece in pieces]), widths


def _with_quotes(block: str, delimiter: str, first_line: int) -> tuple[Cells, Counts, Counts]:
    if delimiter == " ":
        block = "\n".join(map(str.strip, block.replace("\t", " ").split("\n")))
    elif '" ' in block:
        block = re.sub(rf'" +(?={re.escape(delimiter)}|\n|\Z)', '"', block)
    file = io.StringIO(block + "\n")
    reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, ends = [], [0]
    try:
        for row in reader:
            rows.append(row)
            ends.append(reader.line_num)
    except csv.Error as error:
        raise InputError(
            f"Line {first_line + ends[-1]} cannot be split into fields ({error}). "
            "Check its quotation marks."
        ) from error
    cells = np.strings.strip(np.array(list(itertools.chain.from_iterable(rows)), TEXT))
    return cells, np.fromiter(map(len, rows), np.int64), first_line + np.array(ends[:-1])


def _padded(cells: Cells, widths: Counts, lines: Counts) -> Grid:
    width = max(int(widths.max()), 1)
    if len(cells) == len(widths) * width:
        return Grid(cells.reshape(-1, width), lines, widths.astype(np.int32))
    table = np.zeros((len(widths), width), TEXT)
    table[np.arange(width) < widths[:, None]] = cells
    return Grid(table, lines, widths.astype(np.int32))


def _stacked(grids: list[Grid], width: int) -> Grid:
    """It empties the list as it goes, so that the cells are held only once."""
    if not grids:
        raise InputError("The file is empty.")
    if len(grids) == 1:
        return grids[0]
    lines = np.concatenate([grid.lines for grid in grids])
    widths = np.concatenate([grid.widths for grid in grids])
    cells, end = np.zeros((len(lines), width), TEXT), len(lines)
    while grids:
        part = grids.pop().cells
        cells[end - len(part) : end, : part.shape[1]] = part
        end -= len(part)
    return Grid(cells, lines, widths)
