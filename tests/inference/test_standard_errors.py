"""Every standard error that a result shows, against its definition or the spread it stands for."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.tools.numdiff import approx_hess

import levysym as ls


def test_the_joint_errors_come_from_fishers_information(levy):
    def score(x, step=1e-6):
        shifts = [(step, 0), (0, step)]
        logpdf = stats.levy.logpdf
        return np.array([logpdf(x, a, 1 + b) - logpdf(x, -a, 1 - b) for a, b in shifts]) / (
            2 * step
        )

    logs = np.linspace(-5, 50, 4000)
    x = np.exp(logs)
    information = np.trapezoid(score(x)[:, None] * score(x) * stats.levy.pdf(x) * x, logs)
    fit = ls.fit(7 * levy(40) - 2, loc=None)
    expected = fit.scale * np.sqrt(np.diag(np.linalg.inv(information)) / 40)
    np.testing.assert_allclose(fit.bse, expected, rtol=1e-6)


@pytest.mark.parametrize(("loc", "scale"), [(3, None), (None, None), (None, 5)])
def test_a_recorded_samples_errors_come_from_its_observed_information(loc, scale, levy):
    x = 3 + 5 * levy(80)
    data = ls.recorded(np.minimum(x, 60), right_censored=x > 60)
    fit = ls.fit(data, loc=loc, scale=scale, n_resamples=99)

    def llf(params):
        law = stats.levy(params[0] if loc is None else loc, scale or params[-1])
        return law.logpdf(x[x <= 60]).sum() + np.sum(x > 60) * law.logsf(60)

    expected = np.sqrt(np.diag(np.linalg.inv(-approx_hess(fit.params, llf))))
    np.testing.assert_allclose(fit.bse, expected, rtol=1e-4)
    np.testing.assert_array_equal(fit.to_frame().stderr, fit.bse)


@pytest.mark.parametrize(("alternative", "tails"), [("less", 1), ("greater", 1), ("two-sided", 2)])
def test_a_pvalues_error_is_that_of_a_binomial_share(alternative, tails, vessels):
    result = ls.levy_test(vessels, "O", alternative=alternative, n_resamples=199)
    share = stats.binom(199, result.pvalue / tails).std() / 199
    assert result.pvalue_stderr == pytest.approx(tails * share)
    assert result.to_frame().pvalue_stderr[0] == result.pvalue_stderr


def test_a_normal_limit_has_no_monte_carlo_error(levy):
    assert ls.levy_test(levy(600), "V", method="asymptotic").pvalue_stderr == 0


def test_the_overall_pvalues_error_is_that_of_a_binomial_share(levy):
    battery = ls.levy_battery(levy((20, 3)), ["V", "AD"], n_resamples=199)
    np.testing.assert_allclose(battery.pvalue_stderr, stats.binom(199, battery.pvalue).std() / 199)
    frame = battery.to_frame()
    np.testing.assert_array_equal(frame.overall_pvalue_stderr[::2], battery.pvalue_stderr)


def test_bonferronis_bound_doubles_the_error_of_its_smaller_part(levy):
    x = np.sort(levy(6000))[:-20].round(2)
    battery = ls.levy_battery(ls.recorded(x, resolution=0.01), ["auto", "V"], n_resamples=99)
    smaller = min(battery.tests.values(), key=lambda test: test.pvalue).pvalue
    assert battery.pvalue == pytest.approx(2 * smaller)
    assert battery.pvalue_stderr == pytest.approx(2 * stats.binom(99, smaller).std() / 99)


def test_with_a_normal_limit_the_error_of_a_power_is_binomial():
    study = ls.power("Delta", "levy", 100, alpha=0.3, method="asymptotic", n_resamples=400)
    ((power, error),) = study.to_frame()[["power", "stderr"]].to_numpy()
    assert error == pytest.approx(stats.binom(400, power).std() / 400)
    assert error > 0


@pytest.mark.parametrize(("name", "tails"), [("AD", 1), ("V", 2)])
def test_at_the_null_a_threshold_adds_the_binomial_error_of_its_level(name, tails):
    """With as many null draws as samples, the two sources of error are alike."""
    alpha, count = 0.4, 100_000
    study = ls.power(name, "levy", 8, alpha=alpha, n_resamples=count)
    of_the_samples = alpha * (1 - alpha) / count
    of_the_thresholds = alpha * (1 - alpha / tails) / count
    # The slope at a threshold is estimated from about 500 samples, and makes up half the variance.
    expected = pytest.approx(np.sqrt(of_the_samples + of_the_thresholds), rel=4 / np.sqrt(500 * 2))
    assert study.to_frame().stderr[0] == expected
