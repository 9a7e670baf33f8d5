import json
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import levysym as ls

X = [1.0, 2.0, 4.0, 9.0]
FORMATS = ["text", "html", "latex", "markdown", "csv", "json"]


def warnings_of(data, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ls.fit(data, **options)
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"right_censored": [1, 1, 1, 1]}, "all values of the sample are censored"),
        ({"right_censored": [0, 1]}, "one entry for each value"),
        ({"right_censored": [1, 2, 1, 2]}, "no flag in right_censored"),
        ({"right_censored": [0, None, 0, 1]}, "no flag in right_censored"),
        ({"left_censored": ["no", "no", "yes", "no"]}, "numbers or booleans"),
        ({"right_censored": [0, 0, 1, 0], "left_censored": [0, 0, 1, 0]}, "both right- and left"),
        ({"truncation": (1.5, None)}, r"outside the truncation \(1.5, inf\) \(1 at index 0\)"),
        ({"truncation": (None, 9), "right_censored": [0, 0, 0, 1]}, "give no truncation"),
        ({"truncation": (9, 1)}, "low < high"),
        ({"truncation": 60}, "a pair"),
        ({"resolution": 0}, "must be positive"),
        ({"rounding": "up"}, "needs a resolution"),
        ({"resolution": 1, "rounding": "ceil"}, "must be one of"),
        ({"resolution": 1, "counts": [0, 0, 30, 0]}, "lie in one interval"),
        ({"counts": [1, 0.5, 1, 1]}, "whole numbers"),
        ({"counts": [0, 0, 0, 0]}, "empty"),
    ],
)
def test_bad_options_name_their_cause(options, message):
    with pytest.raises(ls.InputError, match=message):
        ls.fit(ls.recorded(X, **options))


def test_flags_with_another_index_are_not_paired_by_position():
    values = pd.Series(X)
    with pytest.raises(ls.InputError, match="different indexes"):
        ls.recorded(values[::-1], right_censored=values > 5)


def test_later_changes_to_the_array_do_not_reach_the_data():
    values = np.array(X)
    data = ls.recorded(values)
    values[0] = 100
    assert ls.fit(data).scale == ls.fit(X).scale


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ([0, *X], "resolution.*left_censored"),
        ([np.inf, *X], "right_censored"),
        ([-value for value in X], "use -x"),
        (ls.recorded([0, *X], resolution=1, rounding="up"), "check the rounding"),
    ],
)
def test_advice_on_values_that_the_law_cannot_have(values, advice):
    with pytest.raises(ls.InputError, match=advice):
        ls.fit(values)


@pytest.mark.parametrize("format", FORMATS)
def test_every_output_says_how_the_data_were_recorded(x, stopped, format):
    data = stopped(np.ceil(4 * x[x > 0.25]) / 4, 60, resolution=0.25, rounding="up")
    data = ls.recorded(data, truncation=(0.25, None))
    quick = {"n_resamples": 19}
    for result in (ls.fit(data), ls.levy_test(data, **quick), ls.levy_battery(data, **quick)):
        shown = " ".join(result.render(format).replace("\\", "").split())
        if format == "csv":
            assert shown.count("18,0,") == shown.count(",0.25,up,0.25,") > 0
        elif format == "json":
            found = json.loads(result.render(format))
            keys = ("right_censored", "resolution", "rounding", "truncation_low")
            assert [found[key] for key in keys] == [18, 0.25, "up", 0.25]
        else:
            for words in ("18 on the right", "up to a multiple of 0.25", "none seen below 0.25"):
                assert words in shown
                assert words in str(result)


def test_plots_show_the_estimate_and_mark_censored_values(heart, pyplot):
    figure = ls.fit(heart).plot()
    assert "24 on the right" in figure.get_supxlabel()
    for ax in figure.axes:
        assert [text.get_text() for text in ax.get_legend().get_texts()][:2] == [
            "Kaplan–Meier",
            "right-censored",
        ]
    _, steps, marks = figure.axes[2].lines
    reference = stats.ecdf(stats.CensoredData.right_censored(heart._values, heart._right)).sf
    assert steps.get_ydata() == pytest.approx(reference.evaluate(steps.get_xdata() - 0.01), 1e-6)
    assert set(marks.get_xdata()) == set(heart._values[heart._right])
    assert "24 on the right" in ls.levy_test(heart, n_resamples=19).report()


def test_the_envelope_of_a_stopped_sample_is_the_complete_ones(x, stopped, pyplot):
    def band(data):
        (collection,) = ls.fit(data).plot(kind="qq").collections
        return np.sort(collection.get_paths()[0].vertices[:, 1])[:200]

    assert band(stopped(x, 60)) == pytest.approx(band(x), rel=0.1)


@pytest.mark.parametrize(
    ("spoil", "advice"),
    [
        (lambda x: np.minimum(x, 60), "18 values pile up at the maximum, 60.*right_censored"),
        (lambda x: np.maximum(x, 0.3), "13 values pile up at the minimum, 0.3.*left_censored"),
        (lambda x: np.ceil(2 * x) / 2, "steps of about 0.5.*resolution"),
        (lambda x: ls.recorded(np.ceil(x), resolution=0.1), "steps of about 1"),
        (lambda x: ls.recorded(np.minimum(np.ceil(x), 60), resolution=1), "pile up at the max"),
    ],
)
def test_a_recording_that_was_not_declared_is_noticed(x, spoil, advice):
    with pytest.warns(ls.AccuracyWarning, match=advice) as caught:
        result = ls.levy_test(spoil(x), n_resamples=19)
    assert [warning.filename for warning in caught] == [__file__]
    assert "Warning: " in str(result)
    for format in FORMATS:
        assert "warning" in result.render(format).lower()


def test_serial_dependence_and_mirrored_data_are_noticed(x):
    z = signal.lfilter([0.8], [1, -0.6], np.random.default_rng(0).standard_normal(200))
    (message,) = warnings_of(stats.levy.ppf(stats.norm.cdf(z)))
    assert "successive values are correlated" in message
    (message,) = warnings_of(-x, loc=None)
    assert "try -x" in message


@pytest.mark.parametrize("n", [8, 30, 100, 1000])
@pytest.mark.parametrize(
    "dress",
    [
        lambda x: x,
        np.sort,
        lambda x: np.sort(x)[::-1],
        lambda x: np.round(x, 2),
        lambda x: np.char.mod("%.3g", x).astype(float),
    ],
    ids=["clean", "sorted", "falling", "two decimals", "three digits"],
)
def test_good_samples_seldom_draw_a_warning(levy, dress, n):
    assert sum(bool(warnings_of(dress(x))) for x in levy((400, n))) < 2


def test_the_bundled_data_draw_none(vessels, rainfall):
    for data in (vessels, 1 / vessels, rainfall):
        assert warnings_of(data) == warnings_of(data, loc=None) == []
