"""The HTML report, which answers a reader's questions in the order in which they come."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._errors import InputError
from ...report import Document, Figures, Note, Result, Section, page, plots
from ..calibration import Calibration, Estimator
from ..engine import DEFAULT_SEED
from ..model import steps_of
from . import _fit_plots, _plots, _words
from ._against_the_fit import Compared, compared
from ._analysed import AnalysedData
from ._comparison import CompareResult
from ._departures import departures
from ._outcome import Outcome

_NO_LAW = "No Lévy law could be fitted to these data."
_NOTHING_STANDS_OUT = "The test finds no departure beyond what chance gives in a sample of {:,}."
_A_DESCRIPTION = (
    "These are the places where the data and the fitted law differ most. They describe the "
    "misfit, and are no further tests."
)
_ON_THE_PLOTS = (
    "If the law fits, the points follow the diagonal in the PP and QQ plots, and the steps follow "
    "the curve in the survival plot."
)
_RIVALS_NEED_A_LOCATION = (
    "Other laws are compared at a known location, and this test takes it to be unknown. If you "
    "know where the values start, pass that as loc to levysym compare."
)


def report(
    data: AnalysedData, result: Result, pvalue: float, kind: str, outcomes: Sequence[Outcome]
) -> str:
    """`kind` is what the verdict calls the p-value."""
    _plots.require_one_sample(data)
    calibration = Calibration.of("auto", None, DEFAULT_SEED, None, None)
    fitted = _fitted_law(data, calibration)
    nulls = Figures([_null_figure(outcome, data.nobs) for outcome in outcomes], "small")
    details = Document("", result._document().blocks)
    sections = [
        Section("How the data depart from the law", _in_words(data, fitted, pvalue)),
        Section("The data against the law", _in_plots(data, fitted)),
        Section(_ask_for_rivals(pvalue), _rivals(data, calibration)),
        Section("Details of the test", [details, Note(_plots.ON_THE_PANELS), nulls]),
    ]
    title = f"Does {data.samples.name} follow a Lévy distribution?"
    return page(title, [_words.verdict(pvalue, kind), *data.warning_lines()], sections)


def _ask_for_rivals(pvalue: float) -> str:
    return "What fits better" if pvalue <= _words.LEVEL else "Does another law fit better?"


def _fitted_law(data: AnalysedData, calibration: Calibration) -> Compared | None:
    ((loc, scale),) = data.maximum_likelihood
    if np.all(np.isfinite(scale) & ((scale > 0) | data.samples.groups[0].is_truncated)):
        return compared(data, Estimator(), loc, scale, calibration.seed)
    return None


def _in_words(data: AnalysedData, fitted: Compared | None, pvalue: float) -> list[Any]:
    if fitted is None:
        return [Note(_NO_LAW)]
    if pvalue > _words.LEVEL:
        return [Note(_NOTHING_STANDS_OUT.format(data.nobs))]
    loc, steps = data.fitted[0], steps_of(data.table)
    if data.loc is None:
        steps = steps._replace(places=steps.places - loc)
    sentences = departures(steps, data.nobs, fitted.cdf, fitted.sf, loc)
    return [*map(Note, sentences), Note(_A_DESCRIPTION)]


def _in_plots(data: AnalysedData, fitted: Compared | None) -> list[Any]:
    if fitted is None:
        return [Note(_NO_LAW)]
    figures = []
    for draw in _fit_plots.KINDS.values():
        panel = draw(plots.detached(3.7, 3.2), fitted)
        figures.append((panel.get_title(), panel.figure))
    return [Note(f"{_ON_THE_PLOTS} {data.caption()}".strip()), Figures(figures, "medium")]


def _rivals(data: AnalysedData, calibration: Calibration) -> list[Any]:
    if data.loc is None:
        return [Note(_RIVALS_NEED_A_LOCATION)]
    try:
        table = CompareResult._of(data, None, calibration)
    except InputError as reason:
        return [Note(f"No laws could be compared: {reason}.")]
    panel = table.plot(ax=plots.detached(5.2, 4.4))
    notes = table._conclusion()
    if data.scale is not None:
        notes.append("Here the scale of the Lévy law is fitted too, and not the known one.")
    figure = Figures([(panel.get_title(), panel.figure)], "large")
    return [*map(Note, notes), figure, Document("", table._tables())]


def _null_figure(outcome: Outcome, n: int) -> tuple[str, Any]:
    panel = _plots.null_distribution(plots.detached(2.5, 1.8), outcome, n, is_one_of_many=True)
    return f"The null distribution of {panel.get_title()}", panel.figure
