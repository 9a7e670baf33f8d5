"""The likelihood of tables of intervals, with its score and its observed information."""

from typing import NamedTuple

import numpy as np

from ...generated import for_numpy as generated
from ..sample import UNTRUNCATED, Array, Table
from ._truncated import in_units, log_mass

NARROW = 1e-5
"""Below this relative width a mass would cancel, and the density gives it to 11 digits."""

# The derivatives by the scale come first, since a known location needs no others.
_OF_A_VALUE = (
    (generated.score_scale, 1),
    (generated.information_scale_scale, -1),
    (generated.score_loc, 1),
    (generated.information_loc_loc, -1),
    (generated.information_loc_scale, -1),
)
_OF_AN_END = (
    generated.cdf_by_scale,
    generated.cdf_by_scale_scale,
    generated.cdf_by_loc,
    generated.cdf_by_loc_loc,
    generated.cdf_by_loc_scale,
)
_FACTORS = {1: (0, 0), 3: (2, 2), 4: (0, 2)}
"""For each second derivative there, the two first ones that it is a derivative by."""


class Terms(NamedTuple):
    """For each sample. Derivatives are by the location and the scale, in units of the scale."""

    llf: Array
    score: Array
    information: Array


class _Entries:
    """Some entries of a table, with quick ways between them and their samples."""

    def __init__(self, table: Table, size: int) -> None:
        self.table, self.size = table, size
        firsts = table.sample.searchsorted(np.arange(size + 1))
        self._lengths = np.diff(firsts)
        self._firsts = firsts[:-1][self._lengths > 0]

    def of(self, wanted: Array) -> "_Entries":
        if wanted.all():
            return self
        return _Entries(self.table.take(np.flatnonzero(self.each(wanted))), self.size)

    def each(self, by_sample: Array) -> Array:
        return np.repeat(by_sample, self._lengths)

    def totals(self, terms: Array) -> Array:
        totals = np.zeros(self.size)
        totals[self._lengths > 0] = np.add.reduceat(self.table.counts * terms, self._firsts)
        return totals


class Likelihood:
    """Of each sample in a table. A location is given as its gap below the sample's origin.

    An unknown location lies below the least upper end, which is then the origin, so that a large
    offset rounds nothing. A known location has been subtracted, and both are 0.
    """

    def __init__(
        self,
        table: Table,
        truncation: tuple[float, float],
        known_location: bool,
        loc: float,
        widths: Array | None = None,
    ) -> None:
        """`loc` is a guess, which only decides what counts as a narrow interval."""
        size = table.size
        self._derivatives = 2 if known_location else 5
        self.n = _Entries(table, size).totals(np.ones(1))
        with np.errstate(invalid="ignore"):
            widths = table.high - table.low if widths is None else widths
            is_point = widths <= NARROW * np.maximum(table.low - loc, 0)
        is_point &= np.isfinite(widths)
        self.origin = np.zeros(size)
        if not known_location:
            self.origin = np.minimum.reduceat(table.high, table.sample.searchsorted(range(size)))
            origins = self.origin[table.sample]
            table = table._replace(low=table.low - origins, high=table.high - origins)

        points, widths = table.take(np.flatnonzero(is_point)), widths[is_point]
        self._points = _Entries(points._replace(low=points.low + widths / 2), size)
        self._exact_count = self._points.totals(np.ones(1))
        self._log_widths = self._points.totals(np.log(np.where(widths > 0, widths, 1)))
        self._intervals = [_Entries(table.take(np.flatnonzero(~is_point)), size)]
        if truncation != UNTRUNCATED:
            # Dividing by the mass that could be seen takes that interval out n times.
            low, high = (limit - self.origin for limit in truncation)
            self._intervals.append(_Entries(Table(np.arange(size), low, high, -self.n), size))

    def at(self, gap: Array, scale: Array, wanted: Array | None = None) -> Terms:
        """The terms of the samples that `wanted` marks, or of all. The others' are meaningless."""
        wanted = np.ones(len(gap), dtype=bool) if wanted is None else wanted
        with np.errstate(all="ignore"):
            sums = self._of_points(self._points.of(wanted), gap, scale)
            for intervals in self._intervals:
                sums += self._of_intervals(intervals.of(wanted), gap, scale)
            llf, by_scale, by_scale_twice, *others = sums
            llf += self._log_widths - self._exact_count * np.log(scale)
        by_loc, by_loc_twice, mixed = others or np.zeros((3, len(gap)))
        hessian = np.stack([by_loc_twice, mixed, mixed, by_scale_twice], axis=1).reshape(-1, 2, 2)
        return Terms(llf, np.stack([by_loc, by_scale], axis=1), -hessian)

    def in_logs(self, logs: Array, wanted: Array) -> Terms:
        """The same at, and with derivatives by, the logs of the gap and of the scale."""
        with np.errstate(all="ignore"):
            gap, scale = np.exp(logs.T)
            llf, score, information = self.at(gap, scale, wanted)
            # How far each parameter moves with its logarithm, in units of the scale.
            slopes = np.stack([-gap / scale, np.ones(len(gap))], axis=1)
            score = score * slopes
            information = information * slopes[:, :, None] * slopes[:, None, :]
            return Terms(llf, score, information - score[:, :, None] * np.eye(2))

    def _of_points(self, entries: _Entries, gap: Array, scale: Array) -> Array:
        x = in_units(entries.table.low + entries.each(gap), entries.each(scale))
        sums = [entries.totals(generated.logpdf(x, 1.0))]
        for term, sign in _OF_A_VALUE[: self._derivatives]:
            sums.append(sign * entries.totals(term(x, 1.0)))
        return np.array(sums)

    def _of_intervals(self, entries: _Entries, gap: Array, scale: Array) -> Array:
        ends = np.stack([entries.table.low, entries.table.high])
        ends = in_units(ends + entries.each(gap), entries.each(scale))
        logarithm = log_mass(*ends)
        density_over_mass = np.exp(generated.logpdf(ends, 1.0) - logarithm)
        derivatives = []
        for term in _OF_AN_END[: self._derivatives]:
            at_low, at_high = term(ends, 1.0, density_over_mass)
            derivatives.append(at_high - at_low)
        # From the derivatives of the mass, over the mass, to those of its logarithm.
        for second, (one, other) in _FACTORS.items():
            if second < len(derivatives):
                derivatives[second] -= derivatives[one] * derivatives[other]
        return np.array([entries.totals(terms) for terms in (logarithm, *derivatives)])
