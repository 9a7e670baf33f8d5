"""From cells to float64: decimal marks, thousands separators and missing values."""

import re

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._cells import Cells
from levysym.data._durations import parts_of
from levysym.data._floats import GAPS, OTHER_MARK, convert, to_float
from levysym.data._messages import HEADER, option, quote, skip_lines, skip_rows
from levysym.data._request import Request
from levysym.data._shapes import distinct_texts, one_of_each_shape

MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "NaT", "null", "None")
# Mathematica writes 1.5*^3, and Fortran 1.5D+03, or 1.5+103 where the letter has no room.
_EXPONENT = r"(?:[eE]|\*\^)[-+−]?\d+|[dD][-+]\d+"
_NUMBER = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:{_EXPONENT})?"  # 1.5e3
        rf"|\d?[{mark}]\d+(?:[dD]\d+|(?<=\d{{4}})[-+]\d{{3}})"  # 1.5D3, 1.5000+103
        rf"|[1-9]\d{{0,2}}(?:[{other}{GAPS}]\d{{3}})+(?:[{mark}]\d*)?)"  # 1,234.5
    )
    for mark, other in OTHER_MARK.items()
}
_DATE = re.compile(
    r"\d{4}-\d\d?(?:-\d\d?(?:[ T].*)?)?"  # 2024-01, 2024-01-05 12:00
    r"|\d{1,4}([-/.])\d\d?\1\d{2,4}(?:[ T].*)?"  # 5/1/2024
    r"|\d{4} ?-?[QMW]\d\d?"  # 2024 Q1
    r"|\d\d?[-. ]+(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*(?:[-., ]+\d.*)?",
    re.IGNORECASE,
)
_HAS_AN_AMOUNT = re.compile(r"\W*\d|#[\w/]+[!?]|.*(?<![\w.])\d+[.,]\d")  # >5 kg, #REF!, ca. 2.5
_NOT_ZERO = re.compile(r"[0.,+−-]*[1-9].*")
_LONGEST_PREAMBLE = 50
_GROUPED = re.compile(r"[-+]?(?:\d{1,3}|[1-9]\d{0,2}\.\d{3})")
_TWO_MARKS = re.compile(r".*[.,].*[.,].*")
_NEVER_ENDED = re.compile(r"\+?inf(?:inity)?|∞|censored|timeout|never", re.IGNORECASE)
_VALUE = re.compile(
    r"""
    [^\w=]* (?!\d{4}\W+[a-z]{3}) \d   # 1.5, >500, 12 kg, but not the title "2020 survey"
    | \w[.,]\d                        # l.5
    | \#[\w/]+[!?]                    # #REF!
    | (?![#%]$) \W+ $                 # a dash, but not a column named # or %
    | (?: -?inf(?:inity)? | true | false | n[./]?[ad]\.? | missing | unknown | censored
        | timeout | never ) $
    """,
    re.IGNORECASE | re.VERBOSE,
)


def looks_like_a_value(text: str) -> bool:
    """Tell a value, also a faulty one, from a name."""
    return bool(_VALUE.match(text))


def is_number(text: str, marks: str = ".,") -> bool:
    """Tell whether `text` is a number with one of `marks` as its decimal mark."""
    return any(_NUMBER[mark].fullmatch(text) for mark in marks)


def is_a_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def could_be_data(text: str) -> bool:
    """Tell a quantity, however it is written, from a label or a date: 1.5 ± 0.2, ca. 2.5, #REF!"""
    if is_number(text) or parts_of(text):
        return True
    return bool(_HAS_AN_AMOUNT.match(text[:200])) and not is_a_date(text)


def shown_mark(text: str) -> str | None:
    """Return the decimal mark of `text`, if it is a number with just one of the two."""
    marks = [mark for mark in ".," if is_number(text, mark)]
    return marks[0] if len(marks) == 1 else None


def is_present(cells: Cells, shapes: NDArray[np.int64], na_values: list[str]) -> NDArray[np.bool_]:
    markers = {"", *(text.casefold() for text in (*MISSING, *na_values))}
    if any(re.search(r"\d", marker) and not is_number(marker) for marker in markers):
        return np.array([cell.casefold() not in markers for cell in cells.tolist()])
    present = np.ones(len(cells), dtype=bool)
    for text in cells[shapes].tolist():
        if text.casefold() in markers and not is_number(text):
            present &= ~cells.equal(text)
    return present


def to_floats(
    cells: Cells,
    lines: NDArray[np.int64],
    request: Request,
    usual: str | None,
    shapes: NDArray[np.int64] | None = None,
) -> NDArray[np.float64]:
    """Convert a column; `usual` is the decimal mark that the rest of the file suggests, if any."""
    shapes = one_of_each_shape(cells) if shapes is None else shapes
    present = is_present(cells, shapes, request.na_values)
    shapes = shapes[present[shapes]]
    # A code that is a number, such as -99.9, is missing however the file writes it.
    codes = [text for text in request.na_values if is_number(text)]
    if any(re.search(r"\d", text) for text in request.na_values):
        for code in codes:
            present &= ~cells.equal(code)
        shapes = np.flatnonzero(present)[one_of_each_shape(cells[present])]
    examples, their_lines = cells[shapes], lines[shapes]
    if not (request.decimal or usual):
        _check_points(examples, their_lines)
    usual = usual or "."
    decimal = _decimal_mark(examples, their_lines, request, usual)
    request.notes.extend(_conventions(examples, their_lines, decimal, usual))

    values = convert(cells, present, examples.tolist(), decimal)
    _check_range(values, cells, lines)
    for code in codes:
        mark = shown_mark(code) or (decimal if "," in code else ".")
        values[values == to_float(code, mark)] = np.nan
    return values


def _check_points(cells: Cells, lines: NDArray[np.int64]) -> None:
    """Refuse a column like 274, 1.311, 871, where each point may separate thousands."""
    if all(map(_GROUPED.fullmatch, cells)):
        pointed = _holding(".", cells)
        # Three decimals throughout are a fixed format; with whole numbers between they are not.
        if pointed.any() and not pointed.all():
            raise _two_ways(cells, lines, pointed)


def _check_range(numbers: NDArray[np.float64], cells: Cells, lines: NDArray[np.int64]) -> None:
    lost = np.isinf(numbers)
    zero = np.flatnonzero(numbers == 0)
    if any(map(_NOT_ZERO.fullmatch, distinct_texts(cells[zero]))):
        lost[zero] = _where(_NOT_ZERO, cells[zero])
    if lost.any():
        raise InputError(
            f"{_first(cells, lines, lost)} is beyond the range of float64. Use another unit."
        )


def _decimal_mark(cells: Cells, lines: NDArray[np.int64], request: Request, usual: str) -> str:
    """Return the one mark under which all cells are numbers, or say why there is none."""
    given = request.decimal
    fits = {mark: _where(_NUMBER[mark], cells) for mark in given or ".,"}
    readable = np.logical_or.reduce(list(fits.values()))
    if not readable.all():
        raise _not_a_number(cells, lines, int(readable.argmin()), request)
    if given:
        return given
    marks = [mark for mark in ".," if fits[mark].all()]
    if not marks:
        raise InputError(
            f"{_first(cells, lines, ~fits[','])} has a decimal point, but "
            f"{_first(cells, lines, ~fits['.']).lower()} has a decimal comma. "
            "Write them alike."
        )
    if len(marks) == 2:
        doubtful = _holding("," if usual == "." else ".,", cells)
    elif marks == [usual] or _where(_TWO_MARKS, cells).any():
        return marks[0]
    else:
        # One mistyped 2,5 must not turn every 1.234 into 1234.
        doubtful = fits[usual] & _holding(usual, cells)
    if doubtful.any():
        raise _two_ways(cells, lines, doubtful)
    return marks[0]


def _two_ways(cells: Cells, lines: NDArray[np.int64], doubtful: NDArray[np.bool_]) -> InputError:
    point, comma = (to_float(cells[doubtful.argmax()], mark) for mark in ".,")
    return InputError(
        f"{_first(cells, lines, doubtful)} reads two ways: as {point:g} with "
        f"{option('decimal', '.')}, or as {comma:g} with {option('decimal', ',')}."
    )


def _not_a_number(cells: Cells, lines: NDArray[np.int64], row: int, request: Request) -> InputError:
    place = f"Line {lines[row]}: {quote(cells[row])}"
    if is_number(cells[row]):
        return InputError(f"{place} is not a number with the decimal mark {request.decimal!r}.")
    if _NEVER_ENDED.fullmatch(cells[row]):
        return InputError(
            f"{place} is not a number. If that run never ended, write the time at which it was "
            "stopped, as in >60. Leaving it out would bias a fit."
        )
    if len(cells) > 1 and all(could_be_data(cell) and not is_number(cell) for cell in cells):
        return InputError(
            f"{place} is not a number, nor is any other cell of its column. Save the bare values, "
            "in one unit, in a column of their own."
        )
    may_be_a_name = not any(map(looks_like_a_value, cells[row].split()))
    is_on_top = row == 0
    # Above a single column, a header that was found may turn out to be a title.
    header_helps = not request.found_names or (request.found_names == 1 and may_be_a_name)
    ways = []
    if is_on_top and request.header is None and header_helps:
        ways.append(HEADER)
    if may_be_a_name and lines[row] - lines[0] < _LONGEST_PREAMBLE and row < len(cells) - 1:
        if request.column is None:
            ways.append(option("column", cells[row][:60]))
        if lines[row] > 1 and not (is_on_top and request.found_names):
            ways.append(skip_rows(lines[row] - 1))
    if is_on_top and request.found_names and not could_be_data(cells[row]):
        ways.append(skip_lines(lines[row], lines[row]))
    as_missing = f"add it to what counts as missing with {option('na_values')}"
    if not ways:
        return InputError(f"{place} is not a number. Correct it, or {as_missing}.")
    # These come first, since counting a header as missing would turn the lines above it into data.
    return InputError(
        f"{place} is not a number. If it is a name above the data, say so with "
        f"{' or '.join(ways)}. If not, correct it, or {as_missing}."
    )


def _conventions(cells: Cells, lines: NDArray[np.int64], decimal: str, usual: str) -> list[str]:
    """Show by one example each how an unusual mark and a thousands separator were read."""
    marks = OTHER_MARK[decimal] + GAPS
    if decimal != usual:
        marks += decimal
    text = "".join(cells)
    rows = set()
    for mark in marks:
        if mark in text:
            rows.add(next(row for row, cell in enumerate(cells) if mark in cell))
    return [
        f"Read {quote(cells[row])} on line {lines[row]} as {to_float(cells[row], decimal)}, "
        "and the other values likewise."
        for row in sorted(rows)
    ]


def _where(pattern: re.Pattern[str], cells: Cells) -> NDArray[np.bool_]:
    return np.fromiter(map(bool, map(pattern.fullmatch, cells.tolist())), bool, len(cells))


def _holding(marks: str, cells: Cells) -> NDArray[np.bool_]:
    return _where(re.compile(f".*[{marks}].*"), cells)


def _first(cells: Cells, lines: NDArray[np.int64], mask: NDArray[np.bool_]) -> str:
    return f"Line {lines[mask.argmax()]}: {quote(cells[mask.argmax()])}"
