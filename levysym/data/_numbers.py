"""From cells to float64: decimal marks, thousands separators and missing values."""

import re
from collections.abc import Iterable
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._messages import HEADER, option, quote

Cells = NDArray[np.object_]

MISSING = ("NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None")
_OTHER = {".": ",", ",": "."}
_LONGEST_PREAMBLE = 50
_GAPS = " \u00a0\u2009\u202f'’"  # these only ever separate thousands
_NUMBER = {
    mark: re.compile(
        rf"[-+−]?(?:(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+−]?\d+)?"
        rf"|[1-9]\d{{0,2}}(?:[{other}{_GAPS}]\d{{3}})+(?:[{mark}]\d*)?)"
    )
    for mark, other in _OTHER.items()
}
_GROUPED = re.compile(r"[-+]?(?:\d{1,3}|[1-9]\d{0,2}\.\d{3})")
_NEVER_ENDED = re.compile(r"\+?inf(?:inity)?|∞|censored|timeout|never", re.IGNORECASE)
_VALUE = re.compile(
    r"""
    [^\w=]* (?!\d{4}\W+[a-z]{3}) \d   # 1.5, >500, 12 kg, but not the title "2020 survey"
    | \w[.,]\d                        # l.5
    | \#[\w/]+[!?]                    # #REF!
    | (?![#%]$) \W+ $                 # a dash, but not a column named # or %
    | (?: -?inf(?:inity)? | true | false | n[./]?[ad]\.? | missing | unknown | censored ) $
    """,
    re.IGNORECASE | re.VERBOSE,
)


def looks_like_a_value(text: str) -> bool:
    """Tell a value, also a faulty one, from a name."""
    return bool(_VALUE.match(text))


def is_number(text: str, marks: str = ".,") -> bool:
    """Tell whether `text` is a number with one of `marks` as its decimal mark."""
    return any(_NUMBER[mark].fullmatch(text) for mark in marks)


def shown_mark(text: str) -> str | None:
    """Return the decimal mark of `text`, if it is a number with just one of the two."""
    marks = [mark for mark in ".," if is_number(text, mark)]
    return marks[0] if len(marks) == 1 else None


def to_floats(
    cells: Cells,
    lines: NDArray[np.int64],
    *,
    decimal: str | None,
    usual: str | None,
    na_values: list[str],
    notes: list[str],
) -> NDArray[np.float64]:
    """Convert a column; `usual` is the decimal mark that the rest of the file suggests, if any."""
    markers = {"", *(text.casefold() for text in (*MISSING, *na_values))}
    present = np.fromiter((cell.casefold() not in markers for cell in cells), bool, len(cells))
    cells, lines = cells[present], lines[present]
    if not (decimal or usual):
        _check_points(cells, lines)
    usual = usual or "."
    numbers = _plain(cells) if (decimal or usual) == "." else None
    if numbers is None:
        decimal = _decimal_mark(cells, lines, decimal, usual)
        notes.extend(_conventions(cells, lines, decimal, usual))
        numbers = _convert(cells, decimal)
    _check_range(numbers, cells, lines)
    # A code such as -99.9 is missing however the file writes it: -99.90, -9,99E+01.
    codes = [
        _convert([text], shown_mark(text) or (decimal if "," in text else None) or ".")[0]
        for text in filter(is_number, na_values)
    ]
    values = np.full(len(present), np.nan)
    values[present] = np.where(np.isin(numbers, codes), np.nan, numbers)
    return values


def _check_points(cells: Cells, lines: NDArray[np.int64]) -> None:
    """Refuse a column like 274, 1.311, 871, where each point may separate thousands."""
    if all(map(_GROUPED.fullmatch, cells)):
        pointed = _where(re.compile(r".*\..*"), cells)
        # Three decimals throughout are a fixed format; with whole numbers between they are not.
        if pointed.any() and not pointed.all():
            raise _two_ways(cells, lines, pointed)


def _check_range(numbers: NDArray[np.float64], cells: Cells, lines: NDArray[np.int64]) -> None:
    lost, zero = ~np.isfinite(numbers), numbers == 0
    lost[zero] = _where(re.compile(r"[^eE]*[1-9].*"), cells[zero])
    if lost.any():
        raise InputError(
            f"{_first(cells, lines, lost)} is beyond the range of float64. Use another unit."
        )


def _plain(cells: Cells) -> NDArray[np.float64] | None:
    """Convert without a pattern match per cell, if all are written as Python writes them."""
    # Beyond these characters, float() also takes "1_0" and "infinity".
    if not "".join(cells).encode().translate(None, b"0123456789.eE+-"):
        with suppress(ValueError):
            return cells.astype(np.float64)
    return None


def _convert(cells: Iterable[str], decimal: str) -> NDArray[np.float64]:
    table = str.maketrans(decimal + "−", ".-", _OTHER[decimal] + _GAPS)
    return np.fromiter((float(cell.translate(table)) for cell in cells), np.float64)


def _decimal_mark(cells: Cells, lines: NDArray[np.int64], given: str | None, usual: str) -> str:
    """Return the one mark under which all cells are numbers, or say why there is none."""
    fits = {mark: _where(_NUMBER[mark], cells) for mark in given or ".,"}
    readable = np.logical_or.reduce(list(fits.values()))
    if not readable.all():
        raise _not_a_number(cells, lines, int(readable.argmin()), given)
    if given:
        return given
    marks = [mark for mark in ".," if fits[mark].all()]
    if not marks:
        raise InputError(
            f"{_first(cells, lines, ~fits[','])} has a decimal point, but "
            f"{_first(cells, lines, ~fits['.']).lower()} has a decimal comma. "
            f"Write them alike, or set {option('decimal')}."
        )
    if len(marks) == 2:
        doubtful = _where(re.compile(".*,.*" if usual == "." else ".*[.,].*"), cells)
    elif marks == [usual] or _where(re.compile(".*[.,].*[.,].*"), cells).any():
        return marks[0]
    else:
        # One mistyped 2,5 must not turn every 1.234 into 1234.
        doubtful = fits[usual] & _where(re.compile(f".*[{usual}].*"), cells)
    if doubtful.any():
        raise _two_ways(cells, lines, doubtful)
    return marks[0]


def _two_ways(cells: Cells, lines: NDArray[np.int64], doubtful: NDArray[np.bool_]) -> InputError:
    point, comma = (_convert(cells[doubtful][:1], mark)[0] for mark in ".,")
    return InputError(
        f"{_first(cells, lines, doubtful)} reads two ways: as {point:g} with "
        f"{option('decimal', '.')}, or as {comma:g} with {option('decimal', ',')}."
    )


def _not_a_number(
    cells: Cells, lines: NDArray[np.int64], row: int, decimal: str | None
) -> InputError:
    place = f"Line {lines[row]}: {quote(cells[row])}"
    if is_number(cells[row]):
        return InputError(f"{place} is not a number with {option('decimal', decimal)}.")
    if _NEVER_ENDED.fullmatch(cells[row]):
        return InputError(
            f"{place} is not a number. If that run never ended, write the time at which it was "
            "stopped, as in >60. Leaving it out would bias a fit."
        )
    ways = [HEADER] * (row == 0)
    may_be_a_name = not any(map(looks_like_a_value, cells[row].split()))
    if may_be_a_name and row < min(_LONGEST_PREAMBLE, len(cells) - 1):
        ways.insert(0, option("column", cells[row][:60]))
    # First, since counting a header as missing would turn the lines above it into data.
    hint = f" If the data start below it, say so with {' or '.join(ways)}." * bool(ways)
    return InputError(
        f"{place} is not a number.{hint} {'If not, correct' if ways else 'Correct'} it, or count "
        f"it as missing with {option('na_values')}."
    )


def _conventions(cells: Cells, lines: NDArray[np.int64], decimal: str, usual: str) -> list[str]:
    """Show by one example each how an unusual mark and a thousands separator were read."""
    marks = _OTHER[decimal] + _GAPS + (decimal if decimal != usual else "")
    text = "".join(cells)
    rows = {
        next(i for i, cell in enumerate(cells) if mark in cell) for mark in marks if mark in text
    }
    return [
        f"Read {quote(cells[row])} on line {lines[row]} as {_convert([cells[row]], decimal)[0]}, "
        "and the other values likewise."
        for row in sorted(rows)
    ]


def _where(pattern: re.Pattern[str], cells: Cells) -> NDArray[np.bool_]:
    return np.fromiter(map(bool, map(pattern.fullmatch, cells)), bool, len(cells))


def _first(cells: Cells, lines: NDArray[np.int64], mask: NDArray[np.bool_]) -> str:
    return f"Line {lines[mask.argmax()]}: {quote(cells[mask.argmax()])}"
