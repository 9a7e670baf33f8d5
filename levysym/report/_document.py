"""What a summary says, apart from how any format shows it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Math:
    """A formula of ours, typeset where the format can. Never holds a user's raw text."""

    text: str
    latex: str


@dataclass(frozen=True)
class Strong:
    """A value that stands out: bold, or starred in plain text."""

    text: str


Cell = str | int | float | Math | Strong | None


@dataclass(frozen=True)
class Facts:
    """Labelled values."""

    items: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Table:
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    stubs: int = 1
    """How many leading columns name the row, and so are repeated when a wide table is split."""

    @property
    def has_a_header(self) -> bool:
        return any(self.columns)

    def texts(self, column: int) -> list[str]:
        return [text(row[column]) for row in self.rows]

    def is_numeric(self, column: int) -> bool:
        return all(_NUMERIC.fullmatch(cell) for cell in self.texts(column))


@dataclass(frozen=True)
class Note:
    """A paragraph."""

    text: str


Block = Facts | Table | Note


@dataclass(frozen=True)
class Document:
    title: str
    blocks: Sequence[Block]


_NUMERIC = re.compile(r"([<>]=? ?)?[-+]?([\d.,]+(e[-+]?\d+)?%?|inf|nan)|-?")


def number(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, without dropping any before the decimal point."""
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 10 ** max(6, digits):
        return f"{value:.0f}"
    return f"{value:#.{digits}g}".removesuffix(".") if value else "0"


def resolved(value: float, unit: float) -> str:
    """A number with enough digits to show a change of a hundredth of `unit`."""
    if not (value and unit and math.isfinite(value)):
        return number(value)
    orders = math.ceil(math.log10(abs(value)) - math.log10(unit))
    return number(value, min(17, max(4, orders + 2)))


def pvalue(value: float, digits: int = 4) -> str:
    """A p-value, which is never shown as zero."""
    return f"{value:.{digits}g}" if value >= 1e-300 else "< 1e-300"


def text(cell: Cell) -> str:
    """A cell as one line of printable text."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        return number(cell)
    raw = cell.text if isinstance(cell, Math | Strong) else str(cell)
    return "".join(ch if ch.isprintable() else " " if ch.isspace() else "\ufffd" for ch in raw)
