"""Cells such as 1:02:10, 2 min and 1 days 23:00:00, as numbers in one unit."""

import re
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._messages import option, quote

SECONDS = {
    "ps": Fraction(1, 10**12),
    "ns": Fraction(1, 10**9),
    "us": Fraction(1, 10**6),
    "ms": Fraction(1, 1000),
    "s": Fraction(1),
    "min": Fraction(60),
    "h": Fraction(3600),
    "d": Fraction(86_400),
    "wk": Fraction(7 * 86_400),
}
"""Months and years have no one length."""
_ALSO_WRITTEN = {
    "ps": "picosecond",
    "ns": "nsec nanosecond",
    "us": "µs μs usec microsecond",
    "ms": "msec millisecond",
    "s": "sec second",
    "min": "min minute",
    "h": "hr hour",
    "d": "day",
    "wk": "wk week",
}
_UNITS = {unit: unit for unit in SECONDS} | {
    word + plural: unit
    for unit, words in _ALSO_WRITTEN.items()
    for word in words.split()
    for plural in ("", "s")
}
_AMOUNT = r"(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d{1,3})?"
_PART = re.compile(rf"({_AMOUNT}) ?([^\W\d_]+)\.?,? ?", re.IGNORECASE)
_CLOCK = re.compile(
    r"""
    \+? (?: (\d+) [-.] (?=\d+:\d+:) )?        # days, as in 2-01:00:00
    (\d+) : ([0-5]\d)                         # hours and minutes, or minutes and seconds
    (?: : ([0-5]\d (?:[.,]\d+)?) | ([.,]\d+) )? $  # seconds, or a fraction of the last
    """,
    re.VERBOSE,
)
_ISO = re.compile(r"P(?=.*\d)(?:([\d.,]+)D)?(?:T(?:([\d.,]+)H)?(?:([\d.,]+)M)?(?:([\d.,]+)S)?)?")
_LONGEST = 60

Parts = list[tuple[str, str]]
"""Amounts with their units. The unit "m" may be minutes, and ":" and "::" are those of 1:30."""


def time_unit(text: str) -> str | None:
    """Of a word such as 'hours' or '(ms)'. One capital is another unit: S, H, Ms."""
    word = text.strip("()[]. ")
    return _UNITS.get(word.lower() if len(word) > 2 else word)


def unit_named(name: Any) -> str:
    unit = time_unit(name) if isinstance(name, str) else None
    if unit is None:
        raise InputError(f"{option('unit')} takes one of {', '.join(SECONDS)}, not {name!r}.")
    return unit


def parts_of(text: str) -> Parts | None:
    if len(text) > _LONGEST:
        return None
    if iso := _ISO.fullmatch(text):
        amounts = zip(iso.groups(), ("d", "h", "min", "s"), strict=True)
        return [(amount, unit) for amount, unit in amounts if amount] or None
    parts: Parts = []
    position = 0
    while match := _PART.match(text, position):
        unit = "m" if match[2] == "m" else time_unit(match[2])
        if unit is None:
            return None
        parts.append((match[1], unit))
        position = match.end()
    if clock := _CLOCK.match(text, position):
        return _with_a_clock(parts, clock)
    return parts if parts and position == len(text) else None


def _with_a_clock(parts: Parts, clock: re.Match[str]) -> Parts:
    days, first, second, third, fraction = clock.groups()
    if days:
        parts = [*parts, (days, "d")]
    # What stands before a clock must be in larger units: 1 h 30:00 is not 31 hours.
    before = {unit for _, unit in parts}
    if fraction and before <= {"wk", "d", "h"}:
        return [*parts, (first, "min"), (second + fraction, "s")]
    if (third or parts) and before <= {"wk", "d"}:
        return [*parts, (first, "h"), (second, "min"), (third or "0", "s")]
    return [*parts, (first, ":"), (second, "::")]


def to_durations(
    cells: list[str], lines: NDArray[np.int64], unit: str | None, decimal: str | None
) -> tuple[NDArray[np.float64], str]:
    """Return the values and their unit: the one asked for, or else one that suits them."""
    texts = np.array(cells, np.dtypes.StringDType())
    distinct, first_rows, rows = np.unique(texts, return_index=True, return_inverse=True)
    parsed = [parts_of(text) for text in distinct.tolist()]
    units = {unit for parts in parsed for _, unit in parts or ()}
    lengths = dict(SECONDS)
    if "m" in units and units & {"h", "s"}:
        lengths["m"] = SECONDS["min"]
    if units == {":", "::"} and unit in ("h", "min"):
        lengths |= {":": SECONDS[unit], "::": SECONDS[unit] / 60}
    seconds = [Fraction(0)] * len(parsed)
    for index in np.argsort(first_rows):
        try:
            seconds[index] = _seconds(distinct[index], parsed[index], lengths, decimal, units)
        except ValueError as error:
            raise InputError(
                f"Line {lines[first_rows[index]]}: {quote(distinct[index])} {error}."
            ) from None
    unit = unit or _suitable(units, seconds)
    try:
        return np.array([float(value / SECONDS[unit]) for value in seconds])[rows], unit
    except OverflowError:
        raise InputError("A duration is beyond the range of float64. Correct it.") from None


def _seconds(
    text: str,
    parts: Parts | None,
    lengths: dict[str, Fraction],
    decimal: str | None,
    units: set[str],
) -> Fraction:
    if parts is None:
        if text == "0":
            return Fraction(0)
        raise ValueError(
            "is no duration, as others in its column are. Give it a unit, or count it as missing "
            f"with {option('na_values')}"
        )
    total = Fraction(0)
    for amount, unit in parts:
        if unit == "m" and unit not in lengths:
            raise ValueError("may be in metres or minutes. Write min, or the bare number")
        if unit not in lengths and units != {":", "::"}:
            raise ValueError("may be hours or minutes, beside other durations. Write it as h:mm:ss")
        if unit not in lengths:
            raise ValueError(
                f"reads two ways: as hours and minutes with {option('unit', 'h')}, or as minutes "
                f"and seconds with {option('unit', 'min')}"
            )
        total += _number(amount, decimal, may_be_grouped=":" not in text) * lengths[unit]
    return total


def _number(amount: str, decimal: str | None, may_be_grouped: bool) -> Fraction:
    if may_be_grouped and (grouped := re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}", amount)):
        if decimal is None and grouped[1] == ",":
            raise ValueError(f"reads two ways. Name the decimal mark with {option('decimal')}")
        if decimal not in (None, grouped[1]):
            return Fraction(amount.replace(grouped[1], ""))
    try:
        return Fraction(amount.replace(",", "."))
    except ValueError:
        raise ValueError(f"holds {quote(amount)}, which is not a number. Correct it") from None


def _suitable(units: set[str], seconds: list[Fraction]) -> str:
    """The one that all are written in, or the largest up to a day in which all are whole."""
    if len(units) == 1:
        return next(iter(units))
    whole = (u for u in ("d", "h", "min") if not any(value % SECONDS[u] for value in seconds))
    return next(whole, "s")
