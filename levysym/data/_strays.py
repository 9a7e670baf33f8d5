"""Values that are numbers, and yet may be no part of the sample."""

from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._grid import HEAD, Grid
from levysym.data._header import is_a_word
from levysym.data._messages import HEADER, NO_HEADER, option, quote, skip_lines
from levysym.data._numbers import is_a_date, is_number
from levysym.data._request import Request

_LONGEST_TRAILER = 50
_NINES = {999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999}
# Instruments that follow SCPI write 9.9E37 for an overload, and 9.91E37 for no result.
_HIGH_CODES = {*_NINES, 9.9e37, 9.91e37}
_LOW_CODES = {-code for code in (*_HIGH_CODES, 99, 99.9, 99.99)}


def check_for_a_trailer(body: Grid, request: Request) -> None:
    """Rows such as Checksum,77 have a word in a column that further up has none."""
    labels = body.cells[-HEAD:, 0].tolist()
    count = len(list(takewhile(is_a_word, reversed(labels))))
    if request.header is not None or not 0 < count <= min(_LONGEST_TRAILER, len(labels) - 3):
        return
    if all(is_number(label) or is_a_date(label) for label in labels[:-count]):
        line = body.lines[-count]
        raise InputError(
            f"Line {line} ({quote(labels[-count])}) may be a remark and no data, as column 1 has "
            f"no words above it. Leave it out with {skip_lines(line, body.lines[-1])}, or keep it "
            f"with {HEADER if request.found_names else NO_HEADER}."
        )


def notes_on_codes(values: NDArray[np.float64], lines: NDArray[np.int64]) -> list[str]:
    """In a sample with a heavy tail, nobody would notice 9999 as an outlier."""
    notes = []
    for extreme, codes in [(np.nanmin(values), _LOW_CODES), (np.nanmax(values), _HIGH_CODES)]:
        if extreme in codes:
            notes.append(
                f"Read {extreme:g} on line {lines[(values == extreme).argmax()]} as a value. If it "
                f"is a code for a missing one, give it to {option('na_values')}."
            )
    return notes


def notes_on_a_count(values: NDArray[np.float64], lines: NDArray[np.int64]) -> list[str]:
    """Files for C and Fortran programs often open with the number of their values."""
    others = values[1:]
    if values[0] != len(others) or len(others) < 3 or (others == np.floor(others)).any():
        return []
    return [
        f"The value on line {lines[0]} is the number of the others; remove it if it is their count."
    ]
