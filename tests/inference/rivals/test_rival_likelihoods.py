"""The rivals' fits where the likelihood takes a short cut, and the laws that they return."""

import numpy as np
import pytest
from scipy import special, stats

import levysym as ls


@pytest.mark.parametrize("sdlog", [0.001, 3])
def test_a_large_sample_is_fitted_to_its_closed_form(sdlog):
    x = stats.lognorm.rvs(sdlog, scale=50, size=12_000, random_state=0)
    fit = ls.compare(x, "lognormal").fits["lognormal"]
    assert fit.params["sdlog"] == pytest.approx(np.log(x).std(), rel=2e-5)
    assert np.log(fit.params["scale"]) == pytest.approx(np.log(x).mean(), abs=2e-5 * sdlog)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("step", [1e-12, 1e-6, 1e-2, 1])
def test_steps_of_any_width_have_their_mass(step, unit):
    middles = np.ceil(stats.lognorm.rvs(1, scale=4, size=30, random_state=0) / step) * step
    table = ls.compare(ls.recorded(middles * unit, resolution=step * unit), "lognormal")
    nodes, weights = np.polynomial.legendre.leggauss(20)
    for fit in table.fits.values():
        densities = fit.distribution.pdf((middles[:, None] + step / 2 * nodes) * unit)
        assert fit.llf == pytest.approx(
            np.log(densities @ weights * step * unit / 2).sum(), abs=1e-7
        )


def test_the_distance_of_a_truncated_sample_is_from_the_truncated_law(levy):
    x = levy(200)
    x = x[(x > 0.5) & (x < 50)]
    for fit in ls.compare(ls.recorded(x, truncation=(0.5, 50)), "lognormal").fits.values():
        low, high = fit.distribution.cdf([0.5, 50])
        levels = (fit.distribution.cdf(x) - low) / (high - low)
        assert fit.distance == pytest.approx(stats.kstest(levels, "uniform").statistic)


def test_the_distance_of_a_rounded_sample_is_taken_at_the_ends_of_its_steps(levy):
    frames = np.ceil(levy(80))
    ends = stats.ecdf(frames).cdf
    data = ls.recorded(frames, resolution=1, rounding="up")
    for fit in ls.compare(data, "weibull").fits.values():
        gaps = fit.distribution.cdf(ends.quantiles) - ends.probabilities
        assert fit.distance == pytest.approx(abs(gaps).max())


def test_a_family_on_the_whole_line_keeps_its_place_at_a_known_location():
    x = stats.norm.rvs(20, 2, size=50, random_state=0)
    fit = ls.compare(x, "norm", loc=5).fits["norm"]
    assert fit.params == pytest.approx({"loc": x.mean(), "scale": x.std()}, rel=1e-4)
    assert fit.distribution.mean() == pytest.approx(x.mean(), rel=1e-4)


def test_a_law_that_gives_some_data_no_probability_has_no_fit():
    class Bounded(stats.rv_continuous):
        def _pdf(self, x):
            return np.where((x > 1) & (x < 2), 1.0, 0.0)

        def fit(self, data, **_):
            return 0, np.median(data)

    fit = ls.compare([1, 2, 3, 4, 50], {"bounded": Bounded(a=0)}).fits["bounded"]
    assert np.isnan(fit.llf)
    assert "no probability" in fit.note


def test_the_fitted_stable_law_is_a_whole_distribution(levy):
    x = 0.01 * levy(120)
    fit = ls.compare(x, "stable").fits["stable"]
    law, (index, scale) = fit.distribution, fit.params.values()
    assert fit.distance == pytest.approx(stats.kstest(x, law.cdf).statistic, abs=1e-5)
    assert law.support() == (0, np.inf)
    assert list(law.pdf([-1, 0, np.inf])) == [0, 0, 0]
    assert law.stats() == (np.inf, np.inf)
    assert np.isnan([law.dist.pdf(1, outside) for outside in (-0.5, 0, 1, 1.5)]).all()
    far = np.array([1e30, 1e200])
    tail = 2 / np.pi * special.gamma(index) * np.sin(np.pi * index / 2) * far**-index
    np.testing.assert_allclose(law.sf(scale * far), tail, rtol=1e-9)


def test_an_outlier_of_any_size_leaves_the_likelihood_ratio_right():
    x = np.array([1e-150, 0.5, 1, 2, 1e150])
    n, logs = len(x), np.log(x)

    def over_scales(power, shape):
        sums = (power * shape - 1) * logs.sum() - n * shape * special.logsumexp(power * logs)
        gammas = special.gammaln(n * shape) - n * special.gammaln(shape)
        return (n - 1) * np.log(abs(power)) + gammas + sums

    for power in (-4, 4):
        made = ls.statistic("LR", against=stats.gengamma(2, power))
        assert made(x) == pytest.approx(over_scales(power, 2) - over_scales(-1, 0.5))


def test_ties_at_the_minimum_are_no_obstacle_at_a_known_location():
    made = ls.statistic("LR", against="lognormal")
    assert made([1, 1, 2, 5, 9]) == pytest.approx(made([1, 1 + 1e-9, 2, 5, 9]))


def test_a_law_that_ends_at_the_location_is_refused():
    with pytest.raises(ls.InputError, match="no mass above"):
        ls.statistic("LR", against=stats.uniform(-1, 1))
