"""The options of one reading, checked, and the notes that it gathers."""

import numbers
import string
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym.data._durations import unit_named
from levysym.data._messages import on_lines, option

Key = str | int

_DELIMITER_NAMES = {"tab": "\t", r"\t": "\t", "space": " "}


@dataclass
class Request:
    column: Key | None
    other_columns: dict[str, Key]
    """By the options that name them."""
    sheet: Key | None
    decimal: str | None
    delimiter: str | None
    encoding: str | None
    header: bool | None
    na_values: Any
    skip_rows: Any
    comment: str | None
    unit: str | None
    notes: list[str] = field(default_factory=list)
    found_delimiter: str | None = None
    """The one given, or detected."""
    found_names: int = 0
    """How many columns the header names."""

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"{option('decimal')} takes '.' or ',', not {self.decimal!r}.")
        if not isinstance(self.header, bool | None):
            raise InputError(f"header takes True, False or None, not {self.header!r}.")
        if not isinstance(self.encoding, str | None):
            raise InputError(f"encoding takes a name such as 'cp1252', not {self.encoding!r}.")
        if self.other_columns.keys() >= {"event", "censored"}:
            raise InputError(f"Give {option('event')} or {option('censored')}, not both.")
        if self.comment is not None and not _is_a_comment_mark(self.comment):
            raise InputError(
                f"{option('comment')} takes the text that comments start with, such as '%', "
                f"not {self.comment!r}."
            )
        if self.delimiter is not None:
            self.found_delimiter = _delimiter_mark(self.delimiter)
        if self.unit is not None:
            self.unit = unit_named(self.unit)
        self.na_values = _as_texts(self.na_values)
        self.skip_rows = _as_ranges(self.skip_rows)

    @property
    def keys(self) -> list[str]:
        """The columns that were asked for."""
        asked = (self.column, *self.other_columns.values())
        return [str(key).strip() for key in asked if key is not None]

    def refuse(self, what_it_is: str, name: str) -> None:
        if getattr(self, name) is not None:
            raise InputError(f"The file is {what_it_is}; leave out {option(name)}.")

    def skips(self, lines: NDArray[np.int64]) -> NDArray[np.bool_]:
        found = np.zeros(len(lines), dtype=bool)
        for span in self.skip_rows:
            found[lines.searchsorted(span.start) : lines.searchsorted(span.stop)] = True
        return found

    def note_skipped(self, lines: Any, why: str) -> None:
        if len(lines):
            self.notes.append(f"Skipped {on_lines(lines)} {why}.")


def _is_a_comment_mark(mark: Any) -> bool:
    """One that a number can start with would drop some values, and keep others."""
    return isinstance(mark, str) and (mark == "--" or bool(mark.strip("0123456789+-., \t\n")))


def _delimiter_mark(delimiter: str) -> str:
    mark = _DELIMITER_NAMES.get(str(delimiter), str(delimiter))
    if mark not in set(string.punctuation + " \t") - set('"#.+-'):
        raise InputError(
            f"{option('delimiter')} takes a mark such as ';', 'tab' or 'space', not {delimiter!r}."
        )
    return mark


def _as_texts(values: Iterable[str] | None) -> list[str]:
    if values is None:
        return []
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    return [str(value).strip() for value in values]


def _is_whole(value: Any, least: int) -> bool:
    return (
        isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= least
    )


def _as_ranges(skipped: Any) -> list[range]:
    if skipped is None or _is_whole(skipped, 0):
        return [range(1, int(skipped) + 1)] if skipped else []
    is_one_part = isinstance(skipped, range) or not isinstance(skipped, Iterable)
    parts: Any = [skipped] if is_one_part else skipped
    ranges = []
    for part in parts:
        if isinstance(part, range) and part.step == 1 and part.start >= 1:
            ranges.append(part)
        elif _is_whole(part, 1):
            ranges.append(range(int(part), int(part) + 1))
        else:
            raise InputError(
                f"{option('skip_rows')} takes how many lines to skip at the top, or a list of line "
                f"numbers counted from 1, not {skipped!r:.60}."
            )
    return ranges
