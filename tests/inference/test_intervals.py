"""Where confidence intervals end."""

import warnings

import numpy as np
import pytest
from scipy import stats

import levysym as ls


@pytest.mark.parametrize("n", [60, 6000], ids=["simulated", "normal limit"])
def test_a_locations_interval_stops_at_the_smallest_value(n):
    """One value far below the others draws the estimate so close that the pivot reaches past it."""
    usual = stats.levy.ppf((np.arange(n) + 0.5) / n)
    x = np.column_stack([usual, np.append(-1e6, usual[1:])])
    with warnings.catch_warnings(action="ignore", category=ls.AccuracyWarning):
        fit = ls.fit(x, loc=None, n_resamples=1999 if n < 100 else None)
    upper = fit.conf_int(0.001)[:, 0, 1]
    assert fit.loc[0] < upper[0] < usual[0]
    assert fit.loc[1] < upper[1] == -1e6


def test_so_does_one_from_a_recorded_sample(levy):
    x = levy(12)
    fit = ls.fit(ls.recorded(np.minimum(x, 30), right_censored=x > 30), loc=None, n_resamples=199)
    assert fit.loc < fit.conf_int(0.01)[0, 1] <= x.min()


@pytest.mark.parametrize(("method", "loc"), [("cov", 0), ("qcm", 0), ("mle", None)])
def test_a_large_samples_interval_is_normal_and_for_the_scale_in_the_log(method, loc, levy):
    fit = ls.fit(4 * levy(5001), method, loc=loc)
    z, bounds = np.array(stats.norm.interval(0.8)), fit.conf_int(0.2)
    np.testing.assert_allclose(bounds[-1], fit.scale * np.exp(z * fit.bse[-1] / fit.scale))
    if loc is None:
        np.testing.assert_allclose(bounds[0], fit.loc + z * fit.bse[0])
    assert "normal limit" in str(fit)


@pytest.mark.parametrize("loc", [0, None])
def test_a_huge_table_has_the_intervals_of_a_complete_sample(loc):
    values = np.append(stats.levy.ppf((np.arange(99) + 0.5) / 99), 0.01)
    counts = np.append(np.full(99, 200_000), 1)
    with warnings.catch_warnings(action="ignore", category=ls.AccuracyWarning):
        fit = ls.fit(ls.recorded(values, counts=counts), loc=loc)
    n, law = counts.sum(), fit.distribution
    assert fit.llf == pytest.approx(counts @ law.logpdf(values))
    if loc is None:
        assert fit.conf_int()[0, 1] == min(0.01, fit.loc + stats.norm.isf(0.025) * fit.bse[0])
    else:
        expected = fit.scale * np.array([stats.chi2.interval(0.95, n)]) / n
        np.testing.assert_allclose(fit.conf_int(), expected)


@pytest.mark.parametrize("values", [[1.0, 1.5], [0.2, 50, 50, 50, 50]])
def test_a_recorded_sample_with_little_information_still_has_its_interval(values):
    values = np.array(values)
    seen, limits = values[:1], values[1:]
    fit = ls.fit(ls.recorded(values, right_censored=values > seen))

    def llf(scale):
        return stats.levy.logpdf(seen, 0, scale).sum() + stats.levy.logsf(limits, 0, scale).sum()

    drops = [2 * (fit.llf - llf(end)) for end in fit.conf_int(0.01)[0]]
    assert drops == pytest.approx([stats.chi2.isf(0.01, 1)] * 2, rel=1e-5)


@pytest.mark.parametrize("n", [3, 100_000])
def test_the_likelihood_ratios_interval_in_a_tiny_and_in_a_huge_sample(n):
    """With a limit that no value nears, the likelihood is that of the chi-squared pivot."""
    x = stats.levy.ppf((np.arange(n) + 0.5) / n)
    fit = ls.fit(ls.recorded(x, truncation=(None, 1e90)))
    for alpha in (0.5, 1e-6):
        ratios = fit.conf_int(alpha)[0] / stats.hmean(x)
        assert ratios[0] < 1 < ratios[1]
        drops = n * (ratios - 1 - np.log(ratios))
        assert drops == pytest.approx([stats.chi2.isf(alpha, 1)] * 2, rel=1e-5)


def test_a_simulated_threshold_gives_a_small_samples_interval_its_level(within_error):
    x = np.array([0.4, 1, 9])
    fit = ls.fit(ls.recorded(x, truncation=(None, 1e90)), n_resamples=9999)
    low, high = 3 * fit.conf_int(0.2)[0] / stats.hmean(x)
    assert within_error(stats.chi2.cdf(high, 3) - stats.chi2.cdf(low, 3), 0.8, 9999)
