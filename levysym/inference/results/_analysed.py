"""The data that a test or a fit is about, and how summaries speak of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...report import Block, Cell, Note, Record, Table
from ..model import estimate_both, estimate_scale
from ..sample import Array, Samples

_MOST_ROWS = 100


@dataclass(frozen=True, eq=False)
class AnalysedData:
    samples: Samples
    loc: float | None
    """The known location, which has been subtracted from the samples."""

    @cached_property
    def maximum_likelihood(self) -> list[tuple[Array | float, Array]]:
        """The location and scale of each group."""
        groups = self.samples.groups
        if self.loc is None:
            return [estimate_both(group.rows) for group in groups]
        return [(self.loc, estimate_scale(group.rows)) for group in groups]

    @property
    def fitted(self) -> tuple[Any, Any]:
        """Those estimates as the user gets them: two numbers, or two arrays."""
        loc, scale = map(self.samples.shaped, zip(*self.maximum_likelihood, strict=True))
        return loc, scale

    @property
    def nobs(self) -> Any:
        return self.samples.common(group.n for group in self.samples.groups)

    @property
    def law(self) -> str:
        where = "some location" if self.loc is None else f"location {self.loc:.15g}"
        return f"a one-sided Lévy distribution with {where} and some scale"

    def facts(self) -> list[tuple[str, Cell]]:
        samples = self.samples
        sizes = sorted({samples.groups[0].n, samples.groups[-1].n})
        facts: list[tuple[str, Cell]] = [("No. observations", " to ".join(map(str, sizes)))]
        if samples.shape:
            facts.insert(0, ("No. samples", len(samples.omitted)))
        if samples.omitted.any():
            facts.append(("Missing, omitted", int(samples.omitted.sum())))
        return facts

    def notes(self) -> list[Block]:
        return [Note(note) for note in self.samples.notes]

    def records(self, columns: Record) -> list[Record]:
        """A row for each sample, from columns that hold one value, or one for each."""
        omitted = self.samples.omitted.reshape(self.samples.shape)
        columns = {**columns, "nobs": self.nobs, "omitted": omitted, "known_loc": self.loc}
        lists = [np.broadcast_to(v, self.samples.shape).ravel().tolist() for v in columns.values()]
        return [
            {"data": self.samples.label(member), **dict(zip(columns, row, strict=True))}
            for member, row in enumerate(zip(*lists, strict=True))
        ]

    def payload(self) -> Record:
        samples = self.samples
        labels = {"labels": samples.labels} if samples.labels else {}
        omitted = samples.omitted.reshape(samples.shape)
        head = {"data": samples.name, **labels, "nobs": self.nobs, "omitted": omitted}
        return {**head, "notes": samples.notes, "known_loc": self.loc}


def table_of_samples(columns: list[str], rows: list[list[Cell]]) -> list[Block]:
    if len(rows) <= _MOST_ROWS:
        return [Table(columns, rows)]
    rest = f"These are the first {_MOST_ROWS} of {len(rows):,} rows; to_frame() has them all."
    return [Table(columns, rows[:_MOST_ROWS]), Note(rest)]
