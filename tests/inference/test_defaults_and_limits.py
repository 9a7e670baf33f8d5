"""The sizes at which the manual says that a method, a number of resamples or a limit sets in."""

from concurrent.futures import Executor

import numpy as np
import pytest
from scipy import stats

import levysym as ls


def quantiles(n):
    return stats.levy.ppf((np.arange(n) + 0.5) / n)


def stopped(n, kept=None):
    """The largest value is censored, or all beyond so many."""
    x, censored = quantiles(n), np.arange(n) >= (kept or n - 1)
    return ls.recorded(np.minimum(x, x[censored][0]), right_censored=censored)


class Submitted(Exception):
    pass


@pytest.fixture
def planned():
    """How many resamples a call asks its executor for, without their being drawn."""

    class Refusing(Executor):
        def submit(self, function, job, *arguments):
            raise Submitted(job.resamples)

    def plan(verb, *arguments, **options):
        try:
            str(verb(*arguments, workers=Refusing(), rng=271828, **options))
        except Submitted as submitted:
            return submitted.args[0]
        return None

    return plan


@pytest.mark.parametrize(
    ("name", "n", "resamples"),
    [
        *[("AD", 500, 99_999), ("AD", 501, 9999), ("AD", 5000, 9999), ("AD", 5001, 999)],
        *[("auto", 5000, 9999), ("auto", 5001, 99_999), ("auto", 10**6, 9999)],
        *[("JEL", 44, 99_999), ("JEL", 45, 9999), ("JEL", 500, 999)],
        *[(name, 4999, 9999) for name in ("V", "O", "T", "C", "R", "Delta")],
        *[(name, 5000, None) for name in ("V", "O", "T", "C", "R", "Delta")],
        (ls.statistic("R", a=1), 5000, 9999),
    ],
)
def test_the_resamples_of_a_test(name, n, resamples, planned):
    assert planned(ls.levy_test, quantiles(n), name) == resamples


@pytest.mark.parametrize(("n", "resamples"), [(300, 9999), (301, 1999), (1500, 1999), (1501, 999)])
def test_the_resamples_of_a_recorded_sample(n, resamples, planned):
    assert planned(ls.levy_test, stopped(n)) == resamples


@pytest.mark.parametrize(
    ("n", "options", "resamples"),
    [
        (20, {}, None),
        (5000, {"method": "qcm"}, 9999),
        (5001, {"method": "qcm"}, None),
        (5001, {"method": "qcm", "split": (0.1, 0.5)}, 999),
        (5001, {"method": "cov", "n_resamples": 77}, 77),
        (5000, {"loc": None}, 9999),
    ],
)
def test_the_resamples_of_an_interval(n, options, resamples, planned):
    assert planned(ls.fit, quantiles(n), **options) == resamples


@pytest.mark.parametrize(
    ("n", "options", "resamples"),
    [
        (20, {}, None),
        (20, {"n_resamples": 77}, 77),
        (500, {"loc": None}, 1999),
        (501, {"loc": None}, None),
    ],
)
def test_the_resamples_of_a_recorded_samples_interval(n, options, resamples, planned):
    assert planned(ls.fit, stopped(n), **options) == resamples


@pytest.mark.parametrize(
    ("data", "resamples"),
    [
        (quantiles(100), 999),
        (quantiles(101), None),
        (stopped(130, kept=100), 999),
        (stopped(130, kept=101), None),
    ],
)
def test_the_resamples_of_a_comparison(data, resamples, planned):
    assert planned(ls.compare, data, "invgamma") == resamples


@pytest.mark.parametrize(
    ("truncation", "resamples"), [((None, 1000), 999), ((0.001, None), None), (None, None)]
)
def test_the_inverse_gaussian_is_simulated_without_its_right_tail(truncation, resamples, planned):
    x = stats.invgauss.ppf((np.arange(120) + 0.5) / 120, 2)
    assert planned(ls.compare, ls.recorded(x, truncation=truncation), "invgauss") == resamples


@pytest.mark.parametrize(("given", "drawn"), [(100, "999"), (10_001, "99,999"), (10**5, "100,000")])
def test_thresholds_take_ten_times_the_samples_of_a_power_study(given, drawn):
    study = ls.power("V", "gamma", 3, n_resamples=given)
    assert f"from {drawn} independent null samples" in str(study)


def test_a_power_study_has_ten_thousand_samples(planned):
    assert planned(ls.power, "bound", "gamma", 5) == 10_000


def test_the_default_seed(vessels):
    default, given = (ls.levy_test(vessels, n_resamples=99, **rng) for rng in ({}, {"rng": 1937}))
    assert default.seed == 1937
    np.testing.assert_array_equal(default.null_distribution, given.null_distribution)


def test_the_most_resamples_and_work(planned):
    assert planned(ls.levy_test, quantiles(10_000), "AD", n_resamples=10**7) == 10**7
    with pytest.raises(ls.InputError, match="limit of 10,000,000"):
        ls.levy_test(quantiles(10), n_resamples=10**7 + 1)
    with pytest.raises(ls.InputError, match=r"the limit is 1e\+11"):
        planned(ls.levy_test, quantiles(10_001), "AD", n_resamples=10**7)
    with pytest.raises(ls.InputError, match="limit of 10,000,000"):
        ls.power("V", "gamma", 10**7 + 1, n_resamples=1)


def test_a_power_study_counts_the_work_of_all_its_parts(planned):
    """Each law and the null take 4e10 values, so one law is within the limit and two are not."""
    study = {"n": 4000, "n_resamples": 10**7}
    assert planned(ls.power, "AD", ["gamma"], **study) == 10**7
    with pytest.raises(ls.InputError, match=r"1.2e\+11 values"):
        planned(ls.power, "AD", ["gamma", "burr"], **study)


@pytest.mark.parametrize(
    ("name", "loc", "least"), [("AD", 0, 3), ("AD", None, 4), ("JEL", 0, 5), ("LR", None, 4)]
)
def test_the_fewest_values_for_a_statistic(name, loc, least):
    assert not np.isnan(ls.statistic(name)(quantiles(least), loc=loc))
    with pytest.raises(ls.InputError, match=f"at least n = {least} "):
        ls.statistic(name)(quantiles(least - 1), loc=loc)


def test_the_fewest_values_for_a_comparison():
    assert np.isfinite(ls.compare([1, 2, 7], "gamma").fits["gamma"].llf)
    three_classes = ls.recorded([1, 2, 3], counts=[10, 20, 5], resolution=1)
    assert np.isfinite(ls.compare(three_classes, "gamma").fits["gamma"].llf)
    assert "do not determine its 3" in ls.compare([1, 2, 7], "burr").fits["burr"].note


def test_an_interval_needs_one_resample_in_each_tail(vessels):
    assert np.isfinite(ls.fit(vessels, "cov", n_resamples=39).conf_int()).all()
    with pytest.raises(ls.InputError, match="at least 40"):
        ls.fit(vessels, "cov", n_resamples=38).conf_int()


@pytest.mark.parametrize(("name", "least"), [("AD", 0.01), ("V", 0.02)])
def test_a_power_study_needs_one_null_sample_in_each_tail(name, least):
    assert ls.power(name, "rayleigh", 50, alpha=least, n_resamples=10).to_frame().power[0] > 0.5
    with pytest.raises(ls.InputError, match="too few"):
        ls.power(name, "rayleigh", 50, alpha=least * 0.995, n_resamples=10)


@pytest.mark.parametrize("name", ["R", "J"])
def test_the_range_of_a_weight(name, vessels):
    for inside, outside in [(0.001, 0.00099), (1000, 1000.5)]:
        assert np.isfinite(ls.statistic(name, a=inside)(vessels))
        with pytest.raises(ls.InputError, match="between"):
            ls.statistic(name, a=outside)


@pytest.mark.parametrize(
    ("name", "n"), [("V", 500), ("O", 500), ("T", 2000), ("C", 1000), ("R", 250), ("Delta", 100)]
)
def test_a_limit_is_trusted_from_the_size_that_was_measured(name, n):
    assert ls.levy_test(quantiles(n), name, method="asymptotic").method == "asymptotic"
    with pytest.warns(ls.AccuracyWarning, match="not known to be accurate"):
        ls.levy_test(quantiles(n - 1), name, method="asymptotic")


def test_a_costly_statistic_gets_fewer_resamples(planned):
    closed_form, by_quadrature = (ls.statistic("LR", against=law) for law in ("gamma", "lognormal"))
    x = quantiles(30)
    assert planned(ls.levy_test, x, closed_form) == 99_999
    assert planned(ls.levy_test, x, closed_form, loc=None) == 9999
    assert planned(ls.levy_test, x, by_quadrature) == 9999
    assert planned(ls.levy_test, x, by_quadrature, loc=None) == 999
