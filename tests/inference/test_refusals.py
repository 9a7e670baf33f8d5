"""What is refused, what is only just allowed, and whether the advice in a refusal works."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import levysym as ls


@pytest.mark.parametrize("bad", [np.inf, -np.inf, np.nan])
def test_one_draw_that_is_not_finite_stops_a_power_study(bad):
    def draw(rng, size):
        x = rng.gamma(2, size=size)
        x[-1, 3] = bad
        return x

    with pytest.raises(ls.InputError, match="NaN or infinity"):
        ls.power("KS", {"spoilt": draw}, 10, loc=None, n_resamples=20)


def test_one_draw_on_the_location_stops_a_power_study():
    def draw(rng, size):
        x = 2 + rng.gamma(2, size=size)
        x[-1, 3] = 2
        return x

    with pytest.raises(ls.InputError, match="drew 2, at or below"):
        ls.power("KS", {"spoilt": draw}, 10, loc=2, n_resamples=20)


@pytest.mark.parametrize("window", [(-0.1, 0.5), (0.5, 0.5), (0.6, 0.5), (0.5, 1.1)])
def test_a_window_lies_between_zero_and_one(window, vessels):
    calls = [
        lambda: ls.sample_qcm(vessels, *window),
        lambda: ls.qcm(*window),
        lambda: ls.fit(vessels, "qcm", split=window),
    ]
    for call in calls:
        with pytest.raises(ls.InputError, match="0 <= a < b"):
            call()


def test_only_a_samples_window_may_reach_one(vessels):
    assert ls.sample_qcm(vessels, 0, 1) == pytest.approx(vessels.mean())
    with pytest.raises(ls.InputError, match="infinite at b = 1"):
        ls.fit(vessels, "qcm", split=(0, 1))


@pytest.mark.parametrize(("method", "least"), [("qcm", 1), ("qcv", 2)])
@pytest.mark.parametrize(("a", "b", "n"), [(0, 40, 2), (50, 55, 12), (80, 83, 15), (10, 11, 80)])
def test_the_size_that_is_advised_is_the_nearest_that_works(method, least, a, b, n, levy):
    works = [size for size in range(3, 300) if size * b // 100 - size * a // 100 >= least]
    with pytest.raises(ls.InputError, match="nearest size") as refusal:
        ls.fit(levy(n), method, split=(a / 100, b / 100))
    advised = int(re.search(r"works is n = (\d+)", str(refusal.value))[1])
    assert advised == min(works, key=lambda size: (abs(size - n), -size))
    assert ls.fit(levy(advised), method, split=(a / 100, b / 100)).scale > 0


@pytest.mark.parametrize(
    ("left", "right", "advice"),
    [(20, 0, None), (0, 30, None), (21, 0, "(0.21, 0.7)"), (0, 31, "(0.2, 0.69)")],
)
def test_a_window_may_touch_the_censored_ranks(left, right, advice, levy):
    x, ranks = np.sort(levy(100)), np.arange(100)
    data = ls.recorded(
        np.clip(x, x[left], x[99 - right]),
        left_censored=ranks < left,
        right_censored=ranks > 99 - right,
    )
    if advice is None:
        expected = ls.fit(x, "qcm", split=(0.2, 0.7)).scale
        assert ls.fit(data, "qcm", split=(0.2, 0.7)).scale == expected
    else:
        with pytest.raises(ls.InputError, match=re.escape(f"the window {advice} would do")):
            ls.fit(data, "qcm", split=(0.2, 0.7))


@pytest.mark.parametrize(
    "call", [lambda x: ls.fit(x, "qcv"), lambda x: ls.levy_test(x, "C", n_resamples=9)]
)
def test_a_refusal_names_the_sample_at_fault(call, levy):
    frame = pd.DataFrame({"good": levy(20), "tied": [*[1.0] * 15, *range(2, 7)], "fine": levy(20)})
    with pytest.raises(ls.InputError, match=r"tied.*no spread"):
        call(frame)
    with pytest.raises(ls.InputError, match=r"this sample.*no spread"):
        call(frame.tied)


@pytest.mark.filterwarnings("ignore::levysym.AccuracyWarning")
@pytest.mark.parametrize("dress", [np.asarray, lambda x: ls.recorded(x, truncation=(None, 1e90))])
def test_the_location_is_fitted_if_fewer_than_a_third_tie_at_the_minimum(dress):
    x = np.array([1, 1, 1, 2, 3, 5, 8, 13, 21, 90.0])
    fit = ls.fit(dress(x), loc=None, n_resamples=39)
    assert fit.scale == pytest.approx(stats.hmean(x - fit.loc))
    with pytest.raises(ls.InputError, match="3 of 9 values"):
        ls.fit(dress(x[:-1]), loc=None)


def test_all_cores_may_be_asked_for_and_no_fewer_than_one(vessels):
    found = [ls.levy_test(vessels, n_resamples=19, rng=5, workers=w).pvalue for w in (-1, 1)]
    assert found[0] == found[1]
    for workers in (-2, 0):
        with pytest.raises(ls.InputError, match="workers"):
            ls.levy_test(vessels, workers=workers)


@pytest.mark.parametrize("x", [0, -1, np.inf])
def test_influence_is_defined_above_zero(x):
    assert np.isfinite(ls.statistic("V").influence(0.5))
    with pytest.raises(ls.InputError, match="finite x > 0"):
        ls.statistic("V").influence([1, x])


def test_a_laws_parameters_must_be_positive_except_for_its_place():
    for law in ("gamma(shape=0.5)", "lognormal(meanlog=-2)", "lognormal(meanlog=0)"):
        assert ls.power("V", law, 5, n_resamples=20).to_frame().alternative[0] == law
    with pytest.raises(ls.InputError, match="positive"):
        ls.power("V", "gamma(shape=0)", 5, n_resamples=20)


FRAMES = ls.recorded([1, 1, 2, 2, 2, 3, 5, 9, 20, 70], resolution=1)
TIED = [1, 1, 1, 1, 2, 3, 5, 9, 20, 70]


@pytest.mark.filterwarnings("ignore::levysym.AccuracyWarning")
@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.fit(FRAMES, "qcm"), "needs exact values"),
        (lambda: ls.sample_qcm(FRAMES, 0, 0.5), "needs exact values"),
        (lambda: ls.levy_test(TIED, loc=None), "ties at the minimum"),
        (lambda: ls.levy_test(ls.recorded(TIED, truncation=(0, 99)), loc=None), "ties at the min"),
        (lambda: ls.levy_test(TIED, scale=0), "scale must be positive"),
        (lambda: ls.qcm(0, 0.5, loc=np.inf), "loc must be finite"),
        (lambda: ls.qcm(0, 0.5, scale=0), "scale must be positive"),
        (lambda: ls.statistic("T", split=(0, 0.5), splits=[(0, 0.5)]), "either split"),
        (lambda: ls.statistic("O", splits=0.5), "list of windows"),
        (lambda: ls.power([ls.statistic("V", name="bound"), "bound"], "gamma", 9), "bound"),
        (lambda: ls.recorded(3.0), "single number"),
        (lambda: ls.recorded(FRAMES, resolution=2), "already have their resolution"),
        (lambda: ls.recorded([1, 2], counts=[10**10, 1]), "counts add up"),
        (lambda: ls.levy_test(ls.recorded([1, 2, 5], counts=[10**7, 1, 1]), "KS"), "one by one"),
        (lambda: 2 / FRAMES, "no other arithmetic"),
        (lambda: ls.fit([1e308, 1.5e308], loc=-1e308), "too large for a float"),
    ],
)
def test_other_refusals_name_their_cause(call, cause):
    with pytest.raises(ls.InputError, match=cause):
        call()


def test_a_known_scale_may_be_small(vessels):
    expected = stats.kstest(vessels, stats.levy(scale=0.002).cdf).statistic
    assert ls.levy_test(vessels, "KS", scale=0.002, n_resamples=9).statistic == pytest.approx(
        expected
    )


def test_three_rounded_values_do_not_fit_a_location():
    with pytest.raises(ls.InputError, match="at least 4"):
        ls.fit(ls.recorded([1, 3, 20], resolution=1), loc=None)
