"""The cells of a file as text, which is what every format is reduced to."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._messages import listing, option

MAX_CELLS = 50_000_000
HEAD = 1000  # rows that decide the layout; all rows are then checked against it
BLOCK = 2**15  # cells that are Python strings at one time

TEXT = np.dtypes.StringDType()
Cells = NDArray[Any]

_AS_ONES = bytes.maketrans(b"023456789", b"1" * 9)


@dataclass(frozen=True)
class Grid:
    """Rows of stripped cells, padded with "" to one length."""

    cells: Cells
    lines: NDArray[np.int64]  # where each row starts in the file
    widths: NDArray[Any]  # each row's number of fields before padding
    names: list[str] | None = None  # of the columns, if the format leaves no doubt about them

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, rows: Any) -> Grid:
        return Grid(self.cells[rows], self.lines[rows], self.widths[rows], self.names)

    def usual_width(self) -> int:
        """Return the commonest number of fields; later rows win a tie, as titles come first."""
        return int(Counter(self.widths[::-1].tolist()).most_common(1)[0][0])


def blocks(cells: Cells) -> Iterator[tuple[int, list[str]]]:
    for start in range(0, len(cells), BLOCK):
        yield start, cells[start : start + BLOCK].tolist()


def one_of_each_shape(cells: Cells) -> NDArray[np.int64]:
    """Return the first row of each way to write a cell, whatever its digits but a leading 0.

    What a pattern says of that cell, it says of the others, so a million cells need few matches.
    """
    rows: dict[bytes, int] = {}
    for start, texts in blocks(cells):
        joined = ("\0" + "\0".join(texts)).encode(errors="replace").replace(b"\0" + b"0", b"\0\1")
        for sign in (b"-", b"+", "−".encode()):
            joined = (
                joined.replace(b"\0" + sign + b"0", b"\0\1" + sign) if sign in joined else joined
            )
        shapes = joined.translate(_AS_ONES).split(b"\0")
        del shapes[0]
        if new := set(shapes) - rows.keys():
            first = dict(zip(shapes[::-1], range(start + len(shapes) - 1, -1, -1), strict=False))
            rows |= {shape: first[shape] for shape in new}
    return np.array(sorted(rows.values()), dtype=np.int64)


def extent(row: Cells) -> int:
    """Count the cells of a row up to the last one that is filled."""
    return len(row) - int((row != "")[::-1].argmax())


def check_size(rows: int, columns: int) -> None:
    """Refuse a table that would not fit in a few gigabytes."""
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table has more than {MAX_CELLS:,} cells, which is the limit. "
            "Save only the columns that you need."
        )


def locate(key: str | int, names: list[str], parameter: str, notes: list[str]) -> int:
    """Find a column or sheet by its name in any letter case, or its position from 1."""
    if isinstance(key, str):
        key = key.strip()
        found = [i for i, name in enumerate(names) if name == key] or [
            i for i, name in enumerate(names) if name.strip().casefold() == key.casefold()
        ]
        if len(found) == 1:
            if key.isdecimal() and found[0] + 1 != int(key) and 1 <= int(key) <= len(names):
                notes.append(
                    f"Took {key!r} as the name at position {found[0] + 1}, not a position."
                )
            return found[0]
        if found:
            raise InputError(
                f"The name {key!r} stands at positions {listing([i + 1 for i in found])}. "
                f"Give one of them to {option(parameter)}."
            )
    if str(key).isdecimal() and 1 <= int(key) <= len(names):
        return int(key) - 1
    named = listing([repr(name) for name in names if name])
    raise InputError(
        f"Found no {key!r} for {option(parameter)}. Give a position from 1 to {len(names)}"
        + (f" or a name: {named}." if named else "; the file has no header with names.")
    )
