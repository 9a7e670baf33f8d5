"""Plain text in 80 columns, laid out like a statsmodels summary."""

import textwrap
import unicodedata
from collections.abc import Iterator
from itertools import zip_longest

from ._document import Cell, Document, Facts, Note, Strong, Table, text

WIDTH = 78
_GAP = 2
_HALF = (WIDTH - 4) // 2
_NARROWEST_WRAPPED = 24


def render(document: Document) -> str:
    lines = [line.center(WIDTH) for line in wrap(text(document.title))]
    for previous, block in zip([None, *document.blocks], document.blocks, strict=False):
        if not (isinstance(previous, Note) and isinstance(block, Note)):
            lines.append("=" * WIDTH)
        if isinstance(block, Note):
            lines += wrap(text(block.text))
        else:
            lines += _facts(block) if isinstance(block, Facts) else _table(block)
    if document.blocks and not isinstance(document.blocks[-1], Note):
        lines.append("=" * WIDTH)
    return "\n".join(line.rstrip() for line in lines)


def wrap(paragraph: str, width: int = WIDTH) -> list[str]:
    if _width(paragraph) <= width:
        return [paragraph]
    for characters in range(width, 0, -1):  # fewer than `width` fit where some are double-width
        lines = textwrap.wrap(paragraph, characters, break_on_hyphens=False)
        if all(_width(line) <= width for line in lines):
            break
    return lines or [""]


def _width(line: str) -> int:
    return sum(
        0 if unicodedata.combining(ch) else 1 + (unicodedata.east_asian_width(ch) in "WF")
        for ch in line
    )


def _pad(line: str, width: int, *, right: bool = False) -> str:
    space = " " * (width - _width(line))
    return space + line if right else line + space


def _facts(facts: Facts) -> Iterator[str]:
    """Long facts take a line each. The short ones after them stand in two columns."""
    items = [(text(label) + ":", text(value)) for label, value in facts.items]
    too_long = [i for i, item in enumerate(items) if _width(" ".join(item)) > _HALF]
    long, short = items[: (cut := max(too_long, default=-1) + 1)], items[cut:]
    indent = min(_HALF, max((_width(label) + 1 for label, _ in long), default=0))
    for label, value in long:
        columns = wrap(label, indent), wrap(value, WIDTH - indent)
        for left, right in zip_longest(*columns, fillvalue=""):
            yield _pad(left, indent) + right
    if long and short:
        yield "-" * WIDTH
    halves = [label + _pad(value, _HALF - _width(label), right=True) for label, value in short]
    middle = (len(halves) + 1) // 2
    for left, right in zip_longest(halves[:middle], halves[middle:], fillvalue=""):
        yield f"{left}    {right}"


def _column(table: Table, index: int) -> list[str]:
    cells: list[Cell] = [table.columns[index], *(row[index] for row in table.rows)]
    # Unstarred numbers keep a space for the star, so that the digits line up.
    has_stars = any(isinstance(cell, Strong) for row in table.rows for cell in row)
    unmarked = " " if has_stars and index >= table.stubs else ""
    return [text(cell) + ("*" if isinstance(cell, Strong) else unmarked) for cell in cells]


def _table(table: Table) -> Iterator[str]:
    columns = [_column(table, index) for index in range(len(table.columns))]
    numeric = [table.is_numeric(index) for index in range(len(columns))]
    widths = [max(map(_width, column)) for column in columns]
    while sum(widths) + _GAP * (len(widths) - 1) > WIDTH and max(widths) > _NARROWEST_WRAPPED:
        widths[widths.index(max(widths))] -= 1
    if table.title:
        yield from wrap(text(table.title))
    for count, panel in enumerate(_panels(widths, table.stubs)):
        spare = WIDTH - sum(widths[i] for i in panel)
        each, extra = divmod(spare, max(1, len(panel) - 1))
        gaps = ["", " " * (each + extra), *[" " * each] * len(panel)]
        if count or table.title:
            yield "-" * WIDTH
        for row in range(0 if table.has_a_header else 1, len(table.rows) + 1):
            cells = [wrap(columns[i][row], widths[i]) for i in panel]
            for parts in zip_longest(*cells, fillvalue=""):
                placed = zip(gaps, parts, panel, strict=False)
                yield "".join(gap + _pad(s, widths[i], right=numeric[i]) for gap, s, i in placed)
            if row == 0:
                yield "-" * WIDTH


def _panels(widths: list[int], stubs: int) -> list[list[int]]:
    """Split the columns of a wide table into groups that fit."""
    if sum(widths) + len(widths) <= WIDTH:
        return [list(range(len(widths)))]
    panels = [list(range(stubs))]
    for index in range(stubs, len(widths)):
        used = sum(widths[i] + _GAP for i in panels[-1])
        if used + widths[index] > WIDTH and len(panels[-1]) > stubs:
            panels.append(list(range(stubs)))
        panels[-1].append(index)
    return panels
