"""Which column of a table holds the sample."""

import itertools
import re

from levysym._errors import InputError
from levysym.data._cells import Cells
from levysym.data._durations import parts_of
from levysym.data._grid import HEAD, Grid, locate
from levysym.data._messages import MOST_LISTED, listing, option, quote
from levysym.data._numbers import MISSING, could_be_data, is_number
from levysym.data._request import Request
from levysym.data._shapes import distinct_texts, shapes_holding


def choose_column(names: list[str], body: Grid, used: dict[str, int], request: Request) -> int:
    """Return the position of the column that was asked for, or of the only one it can be.

    `used` has the columns that other options took.
    """
    column, notes = request.column, request.notes
    for (one, first), (other, second) in itertools.combinations(used.items(), 2):
        if first == second:
            raise InputError(f"Give {option(one)} and {option(other)} different columns.")
    has_row_names = any(names) and not names[0] and all(map(_is_label, body.cells[:HEAD, 0]))
    if column is not None:
        index = locate(column, names, "column", notes)
        if index == 0 and has_row_names:
            raise InputError(
                f"Column 1 has no name and holds row names, or nothing. Give {option('column')} "
                "a name, or a position that counts this column."
            )
        for other, position in used.items():
            if position == index:
                raise InputError(f"Give {option('column')} and {option(other)} different columns.")
        return index
    start = 1 if has_row_names else 0
    others = [i for i in range(start, len(names)) if i not in used.values()]
    if len(others) == 1:
        return others[0]
    numeric = [i for i in others if _is_numeric(body.cells[:, i])]
    if not numeric:
        advice = (
            "" if request.delimiter else f" If that is several cells, set {option('delimiter')}."
        )
        raise InputError(
            f"Found no column of numbers; line {body.lines[0]} starts with "
            f"{quote(body.cells[0, 0])}.{advice}"
        )
    if len(numeric) > 1:
        raise _several_columns(numeric, names, body)
    index = numeric[0]
    if _counts_up(body.cells[:HEAD, index]):
        notes.append(
            f"Read column {index + 1}, the only one of numbers, though it counts up like "
            f"years or row numbers. Check {option('column')}."
        )
    return index


def _several_columns(numeric: list[int], names: list[str], body: Grid) -> InputError:
    choices = listing([f"{i + 1} ({quote(names[i])})" if names[i] else i + 1 for i in numeric])
    for i in numeric[:MOST_LISTED]:
        texts = [cell for cell in body.cells[:HEAD, i].tolist() if could_be_data(cell)]
        if texts and not any(is_number(text.strip("<>≤≥=+ ")) or parts_of(text) for text in texts):
            choices += (
                f"; column {i + 1} cannot be read as it is, with cells like {quote(texts[0])}"
            )
    hint = "" if any(names) else " If they form one sample, put them in one row or one column."
    return InputError(
        f"Several columns hold numbers: {choices}. Choose one with {option('column')}.{hint}"
    )


def _counts_up(cells: Cells) -> bool:
    start = int(cells[0]) if re.fullmatch(r"\d{1,9}", cells[0]) else 0
    return len(cells) > 2 and all(cell == str(i) for i, cell in enumerate(cells, start))


def _is_label(cell: str) -> bool:
    return cell.isdecimal() or not (is_number(cell) or parts_of(cell))


def _is_numeric(cells: Cells) -> bool:
    """A column of >500, 12 kg or #REF! still competes with a clean column of years."""
    head = set(cells[:HEAD])
    if any(map(could_be_data, head)):
        return True
    if any(map(could_be_data, shapes_holding(cells, [b"0", b"#"]))):
        return True
    if not head <= {"", *MISSING}:
        return False
    kinds = distinct_texts(cells) - {""}
    return bool(kinds) and kinds <= set(MISSING)
