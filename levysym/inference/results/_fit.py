"""The result of a fit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...generated import for_numpy as generated
from ...report import Block, Cell, Document, Facts, Record, Result, Table, plots, resolved
from ..calibration import Intervals
from ..sample import Array, arguments
from . import _fit_plots, _plots
from ._analysed import AnalysedData, table_of_samples

_METHODS = {
    "mle": "maximum likelihood (MLE)",
    "cov": "covariance of 1/x and its log (COV)",
    "qcm": "quantile conditional mean (QCM)",
    "qcv": "quantile conditional variance (QCV)",
}


@dataclass(frozen=True, eq=False, repr=False)
class FitResult(Result):
    """The result of `fit`. For many samples, their axes come first in every attribute.

    Attributes
    ----------
    loc, scale : float
    params, bse : ndarray
        (scale,), or (loc, scale) if both were fitted, and their asymptotic standard errors.
    llf, aic : float
        The log-likelihood at the estimates, and Akaike's criterion.
    distribution : scipy.stats.levy, frozen
    method : str
    nobs : int
    """

    _data: AnalysedData
    _estimates: tuple[tuple[Array | float, Array], ...]
    """The location and the scale of each group of samples."""
    _intervals: Intervals

    @cached_property
    def loc(self) -> Any:
        return self._data.samples.shaped(loc for loc, _ in self._estimates)

    @cached_property
    def scale(self) -> Any:
        return self._data.samples.shaped(scale for _, scale in self._estimates)

    @property
    def _names(self) -> list[str]:
        return ["loc", "scale"] if self._data.loc is None else ["scale"]

    @property
    def params(self) -> Array:
        return np.stack([getattr(self, name) for name in self._names], axis=-1)

    @property
    def bse(self) -> Array:
        unit = np.asarray(self.scale / np.sqrt(self.nobs))
        return np.asarray(unit[..., None] * self._intervals.deviations)

    @cached_property
    def llf(self) -> Any:
        def of_group(rows: Array, loc: Array | float, scale: Array) -> Array:
            distances = rows if self._data.loc is not None else rows - np.reshape(loc, (-1, 1))
            return np.asarray(generated.logpdf(distances, scale[:, None]).sum(axis=1))

        pairs = zip(self._data.samples.groups, self._estimates, strict=True)
        return self._data.samples.shaped(of_group(group.rows, *fit) for group, fit in pairs)

    @property
    def aic(self) -> Any:
        return 2 * len(self._names) - 2 * self.llf

    @property
    def method(self) -> str:
        return self._intervals.estimator.method

    @property
    def nobs(self) -> Any:
        return self._data.nobs

    @property
    def distribution(self) -> Any:
        from scipy.stats import levy

        return levy(loc=self.loc, scale=self.scale)

    def conf_int(self, alpha: float = 0.05) -> Array:
        """Return equal-tailed intervals of level 1 - alpha: (lower, upper) for each parameter.

        They invert the distribution of the estimates' errors in units of the scale, which is the
        same for all parameters, and so they hold their level in small samples.
        """
        alpha, samples = arguments.level(alpha), self._data.samples
        by_group = [
            self._intervals.bounds(group.n, alpha, *fit, group.rows[:, 0])
            for group, fit in zip(samples.groups, self._estimates, strict=True)
        ]
        bounds = [samples.shaped(bound) for bound in zip(*by_group, strict=True)]
        return np.stack(bounds, axis=-1).reshape(*samples.shape, -1, 2)

    def plot(self, *, kind: str | None = None, ax: Any = None) -> Any:
        """Draw the sample against the fitted law.

        Parameters
        ----------
        kind : {"pp", "qq", "survival"}, optional
            One plot, whose axes are returned. By default all three are drawn, and their figure is
            returned; on a single `ax` the default is "qq".
        ax : Axes or three Axes, optional
        """
        _plots.require_one_sample(self._data)
        intervals = self._intervals
        fit = _fit_plots.Fitted.of(
            self._data, intervals.estimator, *self._estimates[0], intervals.seed
        )
        if kind is None and (ax is None or np.ndim(ax)):
            panels = plots.panels(len(_fit_plots.KINDS), ax)
            for draw, panel in zip(_fit_plots.KINDS.values(), panels, strict=True):
                draw(panel, fit)
            return panels[0].figure
        draw = _fit_plots.KINDS[arguments.choice("kind", kind or "qq", _fit_plots.KINDS)]
        return draw(plots.axes(ax), fit)

    def __repr__(self) -> str:
        return f"FitResult(method={self.method!r}, loc={self.loc}, scale={self.scale})"

    def _document(self) -> Document:
        data, window = self._data, self._intervals.estimator.estimate.window
        methods = dict.fromkeys(self._intervals.describe(g.n) for g in data.samples.groups)
        facts: list[tuple[str, Cell]] = [
            ("Data", data.samples.name),
            ("Method", _METHODS[self.method] + (f" on the window {window}" if window else "")),
            ("Intervals", "; ".join(methods)),
            *data.facts(),
            ("Location", "fitted" if data.loc is None else f"{data.loc:.15g} (known)"),
        ]
        columns = ["", "estimate", "std err", "[0.025", "0.975]"]
        rows = [self._row(record) for record in self._records()]
        blocks: list[Block]
        if data.samples.shape:
            blocks = [Facts(facts), *table_of_samples(["", *columns], rows)]
        else:
            facts += [("Log-likelihood", f"{self.llf:.3f}"), ("AIC", f"{self.aic:.3f}")]
            blocks = [Facts(facts), Table(columns, [row[1:] for row in rows])]
        return Document("One-sided Lévy fit", [*blocks, *data.notes()])

    @staticmethod
    def _row(record: Record) -> list[Cell]:
        values = [resolved(record[key], record["stderr"]) for key in ("estimate", "lower", "upper")]
        return [record["data"], record["parameter"], values[0], record["stderr"], *values[1:]]

    def _columns(self) -> list[Record]:
        params, bse, bounds = self.params, self.bse, self.conf_int()
        return [
            {"parameter": name, "estimate": params[..., i], "stderr": bse[..., i]}
            | {"lower": bounds[..., i, 0], "upper": bounds[..., i, 1]}
            for i, name in enumerate(self._names)
        ]

    def _records(self) -> list[Record]:
        window = self._intervals.estimator.estimate.window
        common: Record = {"method": self.method, "window": window and str(window)}
        common |= {"seed": self._intervals.seed.number, "llf": self.llf, "aic": self.aic}
        by_parameter = (self._data.records(columns | common) for columns in self._columns())
        return [record for records in zip(*by_parameter, strict=True) for record in records]

    def _payload(self) -> Record:
        names = ("method", "loc", "scale", "llf", "aic")
        return {
            **self._data.payload(),
            **{name: getattr(self, name) for name in names},
            "window": self._intervals.estimator.estimate.window,
            "seed": self._intervals.seed.number,
            "parameters": self._columns(),
        }
