"""The estimate, interval and p-value of the parameter by which a family departs from Lévy's law."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import levysym as ls

CHI_SQUARED = stats.chi2.isf(0.05, 1)


def row(x, law, **options):
    return ls.compare(x, law, **options).to_frame().set_index("law").loc[law]


def quantiles(law, n):
    return law.ppf((np.arange(n) + 0.5) / n)


def gamma_profile(shape, spread):
    """For each value of a gamma sample whose log mean exceeds its mean log by `spread`."""
    return shape * (np.log(shape) - 1 - spread) - special.gammaln(shape)


def gain(spread):
    shape = optimize.brentq(lambda k: np.log(k) - special.digamma(k) - spread, 1e-3, 1e9)
    return gamma_profile(shape, spread) - gamma_profile(0.5, spread)


@pytest.mark.parametrize("n", [7, 40])
def test_the_inverse_gammas_ratio_is_ranked_among_those_of_the_null_samples(n, levy):
    """A seed draws the same null samples for LR, which is linear in the sufficient statistic."""
    x, other = levy((2, n))
    spreads = [np.log(np.mean(1 / each)) + np.log(each).mean() for each in (x, other)]
    linear = ls.statistic("LR", against=stats.invgamma(2))
    line = np.polyfit([linear(x), linear(other)], spreads, 1)
    draws = np.polyval(line, ls.levy_test(x, linear, n_resamples=399).null_distribution)
    ratios = np.sort([2 * n * gain(spread) for spread in draws])

    found = row(x, "invgamma", n_resamples=399)
    expected = (np.sum(ratios >= 2 * n * gain(spreads[0])) + 1) / 400
    assert found.pvalue == pytest.approx(expected)
    best, *ends = gamma_profile(np.array([found.estimate, found.lower, found.upper]), spreads[0])
    threshold = max(ratios[-20], CHI_SQUARED)
    assert 2 * n * (best - ends) == pytest.approx([threshold] * 2, rel=1e-4)


def test_the_stable_index_and_its_interval(levy):
    x = levy(120) ** 0.8
    table = ls.compare(x, "stable")
    fit, found = table.fits["stable"], table.to_frame().set_index("law").loc["stable"]
    logs = np.log(x)

    def profile(index):
        def loss(log_scale):
            return -fit.distribution.dist.logpdf(x, index, scale=np.exp(log_scale)).sum()

        return -optimize.minimize_scalar(loss, (logs.min(), logs.mean()), tol=1e-4).fun

    assert found.lower < found.estimate == fit.params["index"] < found.upper
    drops = [2 * (fit.llf - profile(end)) for end in (found.lower, found.upper)]
    assert drops == pytest.approx([CHI_SQUARED] * 2, rel=1e-3)
    assert found.pvalue == pytest.approx(stats.chi2.sf(2 * (fit.llf - table.fits["levy"].llf), 1))


def test_each_family_names_the_value_at_which_it_is_the_levy_law():
    table = ls.compare(quantiles(stats.levy, 150), ["invgauss", "invgamma", "stable"])
    frame = table.to_frame().set_index("law").drop("levy")
    assert frame.levy_value.to_dict() == {"invgauss": np.inf, "invgamma": 0.5, "stable": 0.5}
    assert frame.parameter.to_dict() == {"invgauss": "mean", "invgamma": "shape", "stable": "index"}
    assert ((frame.lower < frame.levy_value) & (frame.levy_value <= frame.upper)).all()
    for law, found in frame.iterrows():
        assert table.fits[law].params[found.parameter] == found.estimate
        assert len(table.fits[law].params) == 2


def test_an_interval_that_reaches_the_end_of_the_range_searched_is_left_open():
    narrow = row(quantiles(stats.norm(1000), 110), "stable")
    assert narrow.lower < narrow.estimate <= narrow.upper == 1


def test_where_the_mean_is_infinite_the_inverse_gaussian_gains_nothing():
    x = quantiles(stats.invgamma(0.3), 150)
    table = ls.compare(ls.recorded(np.minimum(x, 1e3), right_censored=x > 1e3), "invgauss")
    levy, invgauss = table.fits["levy"], table.fits["invgauss"]
    found = table.to_frame().set_index("law").loc["invgauss"]
    assert invgauss.params == {"mean": np.inf, "scale": levy.params["scale"]}
    assert (invgauss.llf, found.pvalue, found.upper) == (levy.llf, 1, np.inf)

    def loss(log_scale):
        law = stats.invgauss(found.lower / np.exp(log_scale), scale=np.exp(log_scale))
        return -law.logpdf(x[x <= 1e3]).sum() - np.sum(x > 1e3) * law.logsf(1e3)

    drop = 2 * (levy.llf + optimize.minimize_scalar(loss, (0, 1)).fun)
    assert drop == pytest.approx(CHI_SQUARED, rel=1e-3)


@pytest.mark.parametrize("n", [120, 400], ids=["by value", "in cells"])
def test_a_recorded_samples_simulated_pvalue_nears_the_chi_squared_one(n, within_error):
    x = quantiles(stats.invgamma(0.5 + 0.7 / np.sqrt(n)), n)
    data = ls.recorded(np.clip(x, 0.5, 300), left_censored=x < 0.5, right_censored=x > 300)
    limit = row(data, "invgamma").pvalue
    assert 0.2 < limit < 0.6
    assert within_error(row(data, "invgamma", n_resamples=199).pvalue, limit, 199)
