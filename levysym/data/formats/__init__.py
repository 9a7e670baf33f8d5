"""From each kind of file to a grid of cells."""

from levysym.data._cells import encode
from levysym.data._grid import Grid
from levysym.data._request import Request
from levysym.data._source import Source, decode, fetch, with_unix_line_ends
from levysym.data.formats._comments import mute_comments, mute_lines
from levysym.data.formats._delimiter import find_delimiter
from levysym.data.formats._signatures import (
    refuse_other_text,
    refuse_others,
    refuse_partial_print,
    unpacked,
)
from levysym.data.formats._text import split, with_whole_durations, without_outer_bars
from levysym.data.formats._typed import is_typed, read_typed
from levysym.data.formats._vectors import read_vector
from levysym.data.formats._workbook import is_workbook, read_sheet


def load(source: Source, request: Request) -> tuple[Grid, str]:
    """Return the cells, and a name for the source. The content decides the format."""
    content, name = fetch(source)
    if isinstance(content, bytes):
        content = unpacked(content)
        if is_workbook(content):
            return _without_skipped_rows(read_sheet(content, request), request), name
        if is_typed(content):
            return _without_skipped_rows(read_typed(content, request), request), name
        refuse_others(content)
    request.refuse("not an .xlsx workbook", "sheet")
    content = decode(content, request.encoding, request.keys, request.notes)
    content = with_unix_line_ends(content)
    content = mute_lines(content, request)
    refuse_partial_print(content)
    content = mute_comments(content, request)
    if (vector := read_vector(content, request)) is not None:
        return vector, name
    refuse_other_text(content)
    content = without_outer_bars(content, request)
    request.found_delimiter = request.found_delimiter or find_delimiter(content, request.decimal)
    if request.found_delimiter == " ":
        content = with_whole_durations(content)
    content = encode(content)  # under the same name, which frees the text
    return split(content, request.found_delimiter), name


def _without_skipped_rows(grid: Grid, request: Request) -> Grid:
    is_muted = request.skips(grid.lines)
    if request.comment and len(grid):
        is_muted |= [cell.startswith(request.comment) for cell in grid.cells[:, 0]]
    request.note_skipped(grid.lines[is_muted], "as asked")
    return grid[~is_muted] if is_muted.any() else grid
