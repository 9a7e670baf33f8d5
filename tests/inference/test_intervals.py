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
