import json

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.datasets import heart as heart_data

import levysym as ls

IN_SCIPY = {
    "levy": stats.levy,
    "invgauss": stats.invgauss,
    "invgamma": stats.invgamma,
    "lognormal": stats.lognorm,
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "frechet": stats.invweibull,
    "loglogistic": stats.fisk,
}
PLAIN_RIVALS = ["lognormal", "weibull", "gamma", "frechet", "loglogistic"]


@pytest.fixture(scope="module")
def x():
    return stats.levy.rvs(size=200, random_state=0)


@pytest.fixture(scope="module")
def table(x):
    return ls.compare(x)


@pytest.fixture(scope="module")
def heart():
    data = heart_data.load_pandas().data
    return ls.compare(ls.recorded(data.survival, right_censored=data.censors == 0), n_resamples=19)


def row(table, law):
    return table.to_frame().set_index("law").loc[law]


def test_the_frame_ranks_nine_laws(table):
    frame = table.to_frame()
    assert list(frame.columns[:5]) == ["law", "llf", "aic", "delta_aic", "weight"]
    assert set(frame.law) == {*IN_SCIPY, "stable"}
    assert frame.aic.is_monotonic_increasing
    parameters = np.where(frame.law == "levy", 1, 2)
    np.testing.assert_allclose(frame.aic, 2 * parameters - 2 * frame.llf)
    np.testing.assert_allclose(frame.delta_aic, frame.aic - frame.aic.min())
    weights = np.exp(-frame.delta_aic / 2)
    np.testing.assert_allclose(frame.weight, weights / weights.sum())
    assert table.best is table.fits[frame.law[0]]
    assert json.loads(table.render("json"))["best"] == frame.law[0]


@pytest.mark.parametrize("law", IN_SCIPY)
def test_a_fit_reaches_scipys_likelihood(law, x, table):
    family = IN_SCIPY[law]
    assert table.fits[law].llf >= family.logpdf(x, *family.fit(x, floc=0)).sum() - 1e-7


@pytest.mark.parametrize("law", [*IN_SCIPY, "stable"])
def test_the_frozen_law_has_the_likelihood_and_the_distance(law, x, table):
    fit = table.fits[law]
    assert fit.distribution.logpdf(x).sum() == pytest.approx(fit.llf, rel=1e-12)
    assert fit.distance == pytest.approx(stats.kstest(x, fit.distribution.cdf).statistic, abs=1e-5)


def test_the_stable_fit_is_a_maximum_of_scipys_likelihood(x):
    fit = ls.compare(x[:25], "stable", n_resamples=1).fits["stable"]

    def llf(index, scale):
        return stats.levy_stable.logpdf(x[:25], index, 1, scale=scale).sum()

    index, scale = fit.params.values()
    assert fit.llf == pytest.approx(llf(index, scale), abs=1e-6)
    for factor in (0.99, 1.01):
        assert max(llf(index * factor, scale), llf(index, scale * factor)) < fit.llf


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_and_the_location_change_nothing(unit, x, table):
    moved = ls.compare((x + 5) * unit, loc=5 * unit)
    for law, fit in table.fits.items():
        assert moved.fits[law].llf + len(x) * np.log(unit) == pytest.approx(fit.llf, abs=1e-6)
        median = (fit.distribution.median() + 5) * unit
        assert moved.fits[law].distribution.median() == pytest.approx(median, rel=1e-4)
    assert row(moved, "invgauss").lower == pytest.approx(row(table, "invgauss").lower * unit, 1e-4)


def test_heart_has_scipys_likelihoods(heart):
    expected = {"lognormal": -313.720, "loglogistic": -314.356, "frechet": -314.935}
    expected |= {"weibull": -316.076, "gamma": -317.607, "invgamma": -321.224, "levy": -337.891}
    assert {law: round(heart.fits[law].llf, 3) for law in expected} == expected


def test_on_heart_the_inverse_gaussian_is_the_levy_law(heart):
    fit, found = heart.fits["invgauss"], row(heart, "invgauss")
    assert fit.params == {"mean": np.inf, "scale": pytest.approx(21.03798)}
    assert fit.distribution.dist.name == "levy"
    assert (found.pvalue, found.upper, found.llf) == (1, np.inf, heart.fits["levy"].llf)


@pytest.mark.parametrize("kind", ["left", "rounded", "truncated"])
def test_recorded_data_reach_the_maximum_of_their_own_likelihood(kind, x):
    kept, frames = x[(x > 0.5) & (x < 900)], np.ceil(x)
    data, llf = {
        "left": (
            ls.recorded(np.maximum(x, 0.3), left_censored=x < 0.3),
            lambda law: np.where(x < 0.3, law.logcdf(0.3), law.logpdf(x)).sum(),
        ),
        "rounded": (
            ls.recorded(frames, resolution=1, rounding="up"),
            lambda law: np.log(law.sf(frames - 1) - law.sf(frames)).sum(),
        ),
        "truncated": (
            ls.recorded(kept, truncation=(0.5, 900)),
            lambda law: np.sum(law.logpdf(kept) - np.log(law.cdf(900) - law.cdf(0.5))),
        ),
    }[kind]
    table = ls.compare(data, ["frechet", "invgamma"])
    for law in ("frechet", "invgamma"):
        best = optimize.minimize(
            lambda logs, law=law: -llf(IN_SCIPY[law](np.exp(logs[0]), scale=np.exp(logs[1]))),
            [-0.5, 0],
            method="Powell",
            options={"ftol": 1e-12},
        )
        assert table.fits[law].llf == pytest.approx(-best.fun, abs=1e-6)
        assert table.fits[law].distance < 0.08


@pytest.mark.filterwarnings("ignore:ties leave")
def test_counts_are_the_repeated_values():
    values, counts = np.array([0.4, 1.1, 3.0, 9.5, 60.0]), [3, 9, 5, 2, 1]
    tabled = ls.compare(ls.recorded(values, counts=counts), "gamma")
    x = np.repeat(values, counts)
    expected = stats.gamma.logpdf(x, *stats.gamma.fit(x, floc=0)).sum()
    assert tabled.fits["gamma"].llf == pytest.approx(expected)


def test_a_large_sample_is_fitted_as_closely(levy):
    x = levy(30_000)
    table = ls.compare(x, ["invgamma", "stable"])
    shape, _, rate = stats.gamma.fit(1 / x, floc=0)
    assert dict(table.fits["invgamma"].params) == pytest.approx(
        {"shape": shape, "scale": 1 / rate}, rel=2e-5
    )
    stable = table.fits["stable"]
    assert stable.llf == pytest.approx(stable.distribution.logpdf(x).sum(), abs=1e-5)


@pytest.mark.parametrize(("law", "shape_of"), [("invgamma", None), ("invgauss", np.divide)])
def test_an_interval_ends_where_the_profile_has_fallen_far_enough(law, shape_of):
    x = stats.invgauss.rvs(3, size=150, random_state=1)
    found = row(ls.compare(x, law), law)

    def profile(value):
        def loss(log_scale):
            shape = shape_of(value, np.exp(log_scale)) if shape_of else value
            return -IN_SCIPY[law].logpdf(x, shape, scale=np.exp(log_scale)).sum()

        return -optimize.minimize_scalar(loss, (-1, 0)).fun

    assert found.lower < found.estimate < found.upper
    drops = [2 * (found.llf - profile(end)) for end in (found.lower, found.upper)]
    assert drops == pytest.approx([stats.chi2.isf(0.05, 1)] * 2, rel=1e-3)


@pytest.mark.parametrize("n", [6, 200])
def test_the_inverse_gaussians_pvalue_is_that_of_its_exact_law(n, x, within_error):
    # Under the Lévy law, the harmonic mean over the mean is a beta variable.
    exact = stats.beta.sf(stats.hmean(x[:n]) / x[:n].mean(), 0.5, (n - 1) / 2)
    pvalue = row(
        ls.compare(x[:n], "invgauss", n_resamples=9999 if n < 100 else None), "invgauss"
    ).pvalue
    assert within_error(pvalue, exact, 9999)


def test_a_small_samples_pvalue_is_simulated(levy, within_error):
    def ratio(x):
        shape, _, scale = stats.gamma.fit(1 / x, floc=0)
        return (
            stats.gamma.logpdf(1 / x, shape, scale=scale).sum()
            - stats.gamma.logpdf(1 / x, 0.5, scale=2 * np.mean(1 / x)).sum()
        )

    x = np.array([1.0, 2.0, 3.5, 11.0])
    exact = np.mean([ratio(each) >= ratio(x) for each in levy((1500, 4))])
    found = row(ls.compare(x, "invgamma"), "invgamma")
    assert within_error(found.pvalue, exact, 999, 1500)
    assert not within_error(stats.chi2.sf(2 * ratio(x), 1), exact, 999, 1500)


@pytest.mark.parametrize("n", [150, 2000])
def test_with_its_tail_cut_off_the_edge_halves_the_pvalue(n, within_error):
    grid = np.geomspace(0.01, 11, 10_000)
    x = np.interp((np.arange(n) + 0.5) / n, stats.invgauss.cdf(grid, 1.6 * np.sqrt(n)), grid)
    table = ls.compare(ls.recorded(np.minimum(x, 10), right_censored=x > 10), "invgauss")
    by_chi_squared = stats.chi2.sf(2 * (table.fits["invgauss"].llf - table.fits["levy"].llf), 1)
    assert 0.2 < by_chi_squared < 0.8
    assert within_error(row(table, "invgauss").pvalue, by_chi_squared / 2, 999)


def test_users_add_families_of_their_own():
    x = stats.pareto.rvs(2, size=80, random_state=2) * 1e-7
    table = ls.compare(x, {"mine": stats.pareto, "bell": "norm", "weibull": stats.weibull_min})
    assert set(table.fits) == {"levy", "mine", "bell", "weibull"}
    assert table.best.params == pytest.approx(
        {"b": 1 / np.log(x / x.min()).mean(), "scale": x.min()}
    )
    assert table.fits["bell"].params == pytest.approx({"loc": x.mean(), "scale": x.std()}, rel=1e-4)


def test_a_users_family_allows_for_censoring(x):
    data = ls.recorded(np.minimum(x, 60), right_censored=x > 60)
    scale = ls.compare(data, stats.expon).fits["expon"].params["scale"]
    assert scale == pytest.approx(np.minimum(x, 60).sum() / np.sum(x <= 60), rel=1e-4)


def test_a_law_that_cannot_be_fitted_is_listed_with_the_reason(x):
    class Broken(stats.rv_continuous):
        def _pdf(self, x):
            raise ValueError("<b>no density</b>")

    table = ls.compare(x, [Broken(a=0, name="broken"), "gamma"])
    last = table.to_frame().iloc[-1]
    assert (last.law, np.isnan(last.aic)) == ("broken", True)
    assert table.to_frame().weight.sum() == pytest.approx(1)
    assert "&lt;b&gt;no density" in table.render("html")
    with pytest.raises(ls.InputError, match="no density"):
        _ = table.fits["broken"].distribution


def test_two_classes_determine_no_rival():
    table = ls.compare(ls.recorded([1, 2], counts=[10, 20], resolution=1), "gamma")
    assert "do not determine" in table.fits["gamma"].note


def test_a_maximum_beyond_the_range_searched_is_flagged():
    x = np.random.default_rng(0).normal(1000, 1, 120)
    table = ls.compare(x, ["stable", "gamma"])
    assert "lower bound" in table.fits["stable"].note
    assert not table.fits["gamma"].note


def test_the_best_law_may_still_fit_badly(x, table):
    two_humps = np.exp(np.random.default_rng(0).normal(0, 0.3, 200) + 8 * (x > 2))
    assert "fits badly" in str(ls.compare(two_humps, PLAIN_RIVALS))
    assert "fits badly" not in str(table)


def test_the_plot_lays_each_law_over_the_data(x, table, pyplot):
    points, *curves = table.plot().lines
    np.testing.assert_allclose(
        points.get_xydata().T, [np.sort(x), 1 - (np.arange(200) + 0.5) / 200]
    )
    for fit, curve in zip(table.fits.values(), curves, strict=True):
        grid, shares = curve.get_data()
        np.testing.assert_allclose(shares, fit.distribution.sf(grid), rtol=1e-4, atol=1e-30)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"loc": None}, "known location"),
        ({"laws": "weibul"}, "did you mean weibull"),
        ({"laws": [stats.gamma(2)]}, "without its parameters"),
        ({"laws": [stats.poisson]}, "continuous"),
        ({"laws": {"levy": stats.lomax}}, "two laws are named"),
        ({"x": pd.DataFrame({"a": [1, 2, 4.0], "b": [2, 3, 9.0]})}, "one sample"),
        ({"x": [1, 2.0]}, "at least 3"),
        ({"x": [1, 2, np.nan, 7]}, "missing"),
    ],
)
def test_bad_input(options, message, x):
    with pytest.raises(ls.InputError, match=message):
        ls.compare(**{"x": x} | options)


def test_a_value_on_the_detection_limit_is_not_counted_below_it():
    x = np.array([1, 1, 1, 1, 1, 2, 3, 5, 8, 13.0])
    fit = ls.compare(ls.recorded(x, left_censored=np.arange(10) < 4), "lognormal").best
    levels, ranks = fit.distribution.cdf(x[4:]), np.arange(5, 11)
    assert fit.distance == pytest.approx(np.max(abs(levels - (ranks - 0.5) / 10)) + 0.05, abs=1e-6)


@pytest.mark.filterwarnings("ignore:the likelihood is largest on its edge")
def test_a_ridge_under_truncation_is_flagged_and_its_interval_left_open():
    x = stats.pareto.ppf((np.arange(120) + 0.5) / 120, 1.5)
    table = ls.compare(ls.recorded(x, truncation=(1, None)), ["invgauss", "lomax"])
    assert all("no peak" in table.fits[law].note for law in ("levy", "invgauss"))
    assert row(table, "invgauss").lower == table.fits["levy"].params["scale"] == 0
    # Above the limit the Lomax law tends to this very Pareto law, so it does no worse.
    best = stats.pareto.logpdf(x, 1 / np.log(x).mean()).sum()
    assert table.fits["lomax"].llf >= best


def test_a_fitted_location_is_in_the_datas_own_terms(x):
    fit = ls.compare(x + 100, "norm", loc=100).fits["norm"]
    assert fit.params["loc"] == pytest.approx(x.mean() + 100, rel=1e-3) == fit.distribution.mean()


def test_an_infinite_density_at_a_data_point_wins_nothing():
    x = stats.expon.ppf((np.arange(12) + 0.5) / 12) ** 1.3
    table = ls.compare(x, ["weibull", "beta"])
    assert not table.fits["beta"].llf > table.fits["weibull"].llf + 2


def test_a_bounded_family_reaches_past_a_censored_value():
    x = np.arange(1.0, 21)
    fit = ls.compare(ls.recorded(x, right_censored=x == 20), "uniform").fits["uniform"]
    assert fit.params["scale"] == pytest.approx(20 * 20 / 19, rel=1e-4)


def test_ties_on_the_declared_step_draw_no_warning():
    weeks = [1, 1, 2, 2, 3, 4, 4, 5, 5, 8, 8, 8, 8, 11, 11, 12, 12, 15, 17, 22, 23]
    assert "Warning" not in str(ls.compare(ls.recorded(weeks, resolution=1), "gamma"))


def test_a_narrow_interval_is_shown_with_digits_that_differ():
    table = ls.compare(np.random.default_rng(0).normal(1000, 1, 120), "invgauss")
    found = row(table, "invgauss")
    (line,) = (line for line in str(table).splitlines() if line.split()[:2] == ["invgauss", "mean"])
    shown = [float(word) for word in line.split()[3:5]]
    assert shown == pytest.approx([found.lower, found.upper], abs=(found.upper - found.lower) / 50)
