import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

import levysym as ls

X = np.array([0.7, 1.1, 1.6, 2.4, 3.1, 5.2])


def over_scales(law, x):
    """By a dense grid, with SciPy's density. `x` may have samples in rows."""
    logs = np.linspace(-25, 25, 5001)
    with np.errstate(all="ignore"):
        terms = (
            law.logpdf(x[..., None, :] * np.exp(logs)[:, None]).sum(axis=-1) + x.shape[-1] * logs
        )
    return special.logsumexp(terms, axis=-1) + np.log(logs[1] - logs[0])


def over_both(law, x):
    log_gaps = np.linspace(-18, 7, 126)
    terms = over_scales(law, x - x[0] + np.exp(log_gaps)[:, None]) + log_gaps
    return special.logsumexp(terms) + np.log(log_gaps[1] - log_gaps[0])


def against(law):
    return ls.statistic("LR", against=law)


@pytest.mark.parametrize(
    "law",
    [
        *(stats.gengamma(1.7, c=-0.6), stats.gamma(a=2, scale=9), stats.erlang(3), stats.expon()),
        *(stats.chi2(3), stats.chi(3), stats.halfnorm(), stats.rayleigh(), stats.maxwell()),
        *(stats.nakagami(2), stats.weibull_min(0.8), stats.invweibull(2), stats.invgamma(1.5)),
        *(stats.lognorm(0.7, scale=1e4), stats.fisk(1.5), stats.gamma(4, loc=1), stats.norm(3)),
    ],
    ids=lambda law: law.dist.name,
)
def test_it_is_the_ratio_of_two_integrals_over_the_scale(law):
    expected = over_scales(law, X) - over_scales(stats.levy, X)
    assert against(law)(X * 1e7) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("law", [stats.gamma(2, loc=4), stats.invweibull(1), stats.lognorm(1)])
def test_an_unknown_location_is_integrated_out_too(law):
    at_zero = law.dist(*law.args)
    expected = over_both(at_zero, X) - over_both(stats.levy, X)
    assert against(law)(X * 30 - 500, loc=None) == pytest.approx(expected, abs=1e-3)


def test_laws_with_edges_and_without_any():
    n, levy, levy_anywhere = len(X), over_scales(stats.levy, X), over_both(stats.levy, X)
    pareto = (n - 1) * np.log(2) + 2 * n * np.log(X[0]) - 3 * np.log(X).sum() - np.log(n)
    assert against("pareto(shape=2)")(X) == pytest.approx(pareto - levy, abs=1e-4)
    uniform = -np.log(n * (n - 1)) - (n - 1) * np.log(np.ptp(X))
    assert against(stats.uniform())(X, loc=None) == pytest.approx(uniform - levy_anywhere, abs=1e-3)
    normal = special.gammaln((n - 1) / 2) - (n - 1) / 2 * np.log(np.pi * n * X.var())
    normal -= np.log(2 * np.sqrt(n))
    assert against(stats.norm())(X, loc=None) == pytest.approx(normal - levy_anywhere, abs=1e-3)
    assert against(stats.uniform(1, 1))(X) == -np.inf


def test_a_narrow_peak_is_found(levy):
    logs = np.log(x := levy(20_000))
    n = len(x)
    lognormal = -logs.sum() - n * logs.var() / 8 - (n - 1) / 2 * np.log(8 * np.pi) - np.log(n) / 2
    of_levy = special.gammaln(n / 2) - n / 2 * np.log(np.pi * np.sum(1 / x)) - 1.5 * logs.sum()
    assert against("lognormal(sdlog=2)")(x) == pytest.approx(lognormal - of_levy, abs=1e-4)


def test_several_laws_are_averaged_with_their_weights():
    first, second = np.exp([against("gamma")(X), against(stats.fisk(2))(X)])
    assert against(["gamma", stats.fisk(2)])(X) == pytest.approx(np.log((first + second) / 2))
    weighted = against({"a": ("gamma", 3), "b": stats.fisk(2)})
    assert pickle.loads(pickle.dumps(weighted))(X) == pytest.approx(
        np.log((3 * first + second) / 4)
    )


def test_the_default_is_the_documented_grid():
    shapes = np.geomspace(1e-3, 1e4, 20_001)
    spreads = np.sqrt(special.polygamma(1, shapes))
    laws = [
        stats.gengamma(np.interp(-abs(power) * spread, -spreads, shapes), power)
        for power in (-4, -2, -1, -0.5, -0.25, 0.25, 0.5, 1, 2, 4)
        for spread in np.pi / np.sqrt(2) * 4 ** np.linspace(-11 / 12, 11 / 12, 12)
    ]
    for loc in (0, None):
        assert ls.statistic("LR")(X, loc=loc) == pytest.approx(against(laws)(X, loc=loc), abs=1e-3)


@pytest.mark.parametrize("name", [*ls.ALTERNATIVES, "levy(loc=2, scale=3)"])
def test_a_named_law_draws_from_its_own_density(name):
    from levysym.inference.laws import labelled
    from levysym.inference.laws._in_scipy import frozen

    (draw,) = labelled(name, 0).values()
    law = frozen(draw)
    assert stats.kstest(draw(np.random.default_rng(0), 5000), law.cdf).pvalue > 0.001
    low, high = law.ppf([0.2, 0.7])
    assert integrate.quad(law.pdf, low, high)[0] == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("law", "loc"), [("frechet", 0), ("lognormal(sdlog=2)", 0), ("frechet", None)]
)
def test_the_bound_is_the_power_of_the_test_made_for_the_law(law, loc):
    study = ls.power(["auto", against(law), "bound"], law, 10, loc=loc, n_resamples=3000)
    auto, made, bound = study.to_frame().itertuples()
    assert abs(bound.power - made.power) < 3 * np.hypot(bound.stderr, made.stderr)
    assert bound.power > auto.power + 0.05


def test_the_bounds_standard_error_is_its_spread():
    runs = [ls.power("bound", "frechet", 10, n_resamples=300, rng=seed) for seed in range(100)]
    rows = np.array([run.to_frame()[["power", "stderr"]].values[0] for run in runs])
    assert rows[:, 0].std() == pytest.approx(rows[:, 1].mean(), rel=0.25)


def test_the_bound_at_the_null_and_far_from_it():
    frame = ls.power("bound", ["levy", "gamma"], 200, alpha=0.1, loc=-3, n_resamples=100).to_frame()
    assert list(frame.power) == pytest.approx([0.1, 1])


def test_the_bound_is_never_marked_as_the_best_test(pyplot):
    study = ls.power(["V", "O", "bound"], "frechet", 20, n_resamples=500)
    (line,) = (line for line in str(study).splitlines() if line.startswith("frechet "))
    assert line.count("*") == 1
    assert not line.endswith("*")
    assert study.plot().lines[-1].get_linestyle() == "--"


@pytest.mark.parametrize("loc", [0, None])
def test_the_test_has_its_size(loc, levy, within_error):
    result = ls.levy_test(levy((8, 1000)) * 40, "LR", loc=loc, n_resamples=999)
    assert within_error(np.mean(result.pvalue <= 0.1), 0.1, 1000, 999)


def test_rounded_data_are_tested_as_they_were_recorded(levy, rainfall):
    frames = ls.recorded(np.ceil(2 * levy(60)), resolution=1, rounding="up")
    assert ls.levy_test(frames, "LR", n_resamples=99).pvalue > 0.05
    rounded = ls.recorded(rainfall.round(), resolution=1)
    assert ls.levy_test(rounded, "LR", loc=None, n_resamples=39).pvalue == 0.025


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: against(lambda rng, size: rng.random(size)), "needs the density"),
        (lambda: against(stats.poisson(3)), "needs the density"),
        (lambda: against(stats.gamma), "needs the density"),
        (lambda: against(stats.gamma(-1)), "needs the density"),
        (lambda: against([]), "at least one law"),
        (lambda: against("levy"), "Lévy law itself"),
        (lambda: against([("gamma", 0)]), "must be positive"),
        (lambda: ls.statistic("O", against="gamma"), "takes no against"),
        (lambda: ls.levy_test(X, "bound"), "no one test"),
        (lambda: ls.levy_test([1, *X, 0.7], "LR", loc=None), "ties at the minimum"),
        (lambda: ls.power("bound", {"u": lambda rng, size: rng.random(size)}, 9), "density of 'u'"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ls.InputError, match=message):
        call()


@pytest.mark.parametrize("loc", [100, -100])
def test_a_fitted_law_is_not_shifted_twice(loc):
    expected = against(stats.lognorm(0.7))(X)
    assert against(stats.lognorm(0.7, loc=loc))(X + loc, loc=loc) == pytest.approx(
        expected, abs=1e-4
    )
