"""A summary can be edited as one of statsmodels can."""

import pytest
from statsmodels.iolib.table import SimpleTable

import levysym as ls

FORMATS = ["as_text", "as_html", "as_latex", "as_csv"]


@pytest.fixture
def result():
    return ls.levy_test(ls.load_dataset("rainfall"), "O", n_resamples=99)


@pytest.fixture(params=FORMATS)
def shown(request):
    return lambda summary: getattr(summary, request.param)()


def test_unedited_it_shows_what_the_result_does(result):
    for format in ("text", "html", "latex"):
        assert getattr(result.summary(), f"as_{format}")() == result.render(format)


def test_tables_are_appended_and_removed(result, shown):
    summary = result.summary()
    summary.tables.append(SimpleTable([[1.23456]], ["mine"], ["row"], "Extra", data_fmts=["%.2f"]))
    summary.tables.append(SimpleTable([["bare", "cells"]]))
    del summary.tables[2]
    assert all(word in shown(summary) for word in ("Extra", "mine", "row", "1.23", "bare"))
    assert "1.2345" not in shown(summary)
    assert "critical value" not in shown(summary)


def test_titles(result, shown):
    summary = result.summary()
    summary.tables[1].title = "Outcome"
    summary.title = "January"
    assert "January" in shown(summary)
    summary.tables[0].title = "Rain"
    assert shown(summary).index("Rain") < shown(summary).index("Outcome")
    assert "goodness" not in shown(summary)


def test_cells_and_rows(result, shown):
    summary = result.summary()
    facts, outcome, _ = summary.tables
    facts[0][1].data = "monsoon"
    outcome[0][1].data = "score"
    outcome[1][0] = "ratio"
    del facts[1]
    assert all(word in shown(summary) for word in ("monsoon", "score", "ratio"))
    assert "Null hypothesis" not in shown(summary)
    assert "score" in outcome.as_text()
    assert "monsoon" not in shown(result.summary())


def test_extra_text(result, shown):
    summary = result.summary()
    summary.add_extra_txt(["added"])
    assert shown(summary).index("is rejected") < shown(summary).index("added")
    summary.extra_txt = "replaced"
    assert "replaced" in shown(summary)
    assert "is rejected" not in shown(summary)


def test_what_a_user_adds_stays_text(result):
    summary, hostile = result.summary(), "=<b>_&"
    summary.tables.append(SimpleTable([[hostile]], [hostile], title=hostile))
    summary.tables[0][3][1].data = summary.title = summary.extra_txt = hostile
    assert summary.as_html().count("=&lt;b&gt;_&amp;") == 6
    assert summary.as_latex().count(r"=\textless{}b\textgreater{}\_\&") == 6
    assert summary.as_csv().count("'=<b>_&") == 6
