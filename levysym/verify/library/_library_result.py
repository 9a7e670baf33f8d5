"""The result of checking the library, or one statistic."""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from ...report import Block, Document, Facts, Note, Record, Result, Table
from ..checker._verdict import Verdict
from ._rows import FLOAT_DIGITS, Row
from ._sections import SECTIONS, place_of

_COLUMNS = {"SymPy": "derived form", "mpmath": "mpmath code", "NumPy": "NumPy code"}
_PASSING: tuple[Verdict, ...] = ("proved", "confirmed")


@dataclass(frozen=True, repr=False)
class LibraryCheck(Result):
    """What `check_library` found.

    ``to_frame()`` has a row for each derived form and each generated function, with the columns
    name, form, verdict, digits, points and reason.

    Examples
    --------
    >>> from levysym.verify import check_library
    >>> check_library(["pdf"], digits=30)
    <LibraryCheck passed: 1 proved, 2 confirmed>
    """

    _title: str
    digits: int
    """How many digits had to agree."""
    _rows: tuple[Row, ...]

    @property
    def passed(self) -> bool:
        """Whether every row is proved or confirmed. An inconclusive one does not pass."""
        return all(row.verdict in _PASSING for row in self._rows)

    def _tally(self) -> str:
        counts: Counter[str] = Counter(row.verdict for row in self._rows)
        order = [verdict for verdict in (*_PASSING, "refuted", "inconclusive") if verdict in counts]
        parts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in order)
        return f"{'passed' if self.passed else 'FAILED'}: {parts}"

    def __repr__(self) -> str:
        return f"<LibraryCheck {self._tally()}>"

    def _tables(self) -> Iterator[Table]:
        cells: dict[str, dict[str, str]] = {}
        for row in self._rows:
            digits = "" if row.digits is None else f" ({row.digits})"
            cells.setdefault(row.name, {})[row.form] = row.verdict + digits
        # Padded headings line the columns of all sections up in plain text.
        width = max(len(cell) for found in cells.values() for cell in found.values())
        columns = ["formula".ljust(max(map(len, cells)))]
        columns += [column.ljust(width) for column in _COLUMNS.values()]
        for index, names in itertools.groupby(cells, key=lambda name: place_of(name)[0]):
            lines = [(name, *(cells[name].get(form) for form in _COLUMNS)) for name in names]
            yield Table(columns, lines, SECTIONS[index].heading)

    def _document(self) -> Document:
        blocks: list[Block] = [
            *self._tables(),
            Facts([("Result", self._tally())]),
            Note(
                f"In brackets: the fewest digits of agreement at any point, of {self.digits} asked "
                f"for. NumPy code works in float64 and must reach {min(self.digits, FLOAT_DIGITS)}."
                " The double integral tau2_R gets at most 12. A cell is empty where there is no "
                "such form or code."
            ),
        ]
        failed = (row for row in self._rows if row.verdict not in _PASSING)
        blocks += [Note(f"{row.name}, {_COLUMNS[row.form]}: {row.reason}") for row in failed]
        return Document(self._title, blocks)

    def _records(self) -> list[Record]:
        return [asdict(row) for row in self._rows]

    def _payload(self) -> Record:
        return {"passed": self.passed, "digits": self.digits, "results": self._records()}
