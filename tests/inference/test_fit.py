import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import levysym as ls

# From 80-digit quadrature.
VARIANCES = {"mle": 2, "cov": 3.46740110027233965, "qcm": 2.91946196105169623}
VARIANCES["qcv"] = 9.34499954398215403


def test_estimates_follow_their_definitions(levy):
    x = np.sort(levy(50))
    expected = {
        "mle": stats.hmean(x),
        "cov": 2 / np.cov(1 / x, -np.log(x), ddof=0)[0, 1],
        "qcm": x[1:24].mean() / 0.863847957471210469,
        "qcv": x[:35].std() / np.sqrt(2.53372177026051744),
    }
    for method, scale in expected.items():
        fit = ls.fit(x + 3, method, loc=3)
        assert fit.params == pytest.approx([scale], rel=1e-12)
        assert fit.bse == pytest.approx([scale * np.sqrt(VARIANCES[method] / 50)], rel=1e-12)
        assert fit.llf == pytest.approx(fit.distribution.logpdf(x + 3).sum())
        assert fit.aic == 2 - 2 * fit.llf


def test_the_mle_interval_is_chi_squared(vessels):
    fit = ls.fit(vessels)
    expected = fit.scale * stats.chi2.ppf([[0.05, 0.95]], 20) / 20
    np.testing.assert_allclose(fit.conf_int(0.1), expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("method", "loc", "n", "count"),
    [
        *((method, 0, 20, 10_000) for method in VARIANCES),
        ("mle", None, 30, 10_000),
        ("mle", None, 5001, 1500),
        ("qcv", 0, 5001, 1500),
    ],
)
def test_intervals_hold_their_level_on_each_side(method, loc, n, count, levy, within_error):
    truth = [-5, 3] if loc is None else [3]
    bounds = ls.fit(3 * levy((n, count)) - 5 * (loc is None), method, loc=loc).conf_int()
    for index, value in enumerate(truth):
        assert within_error(np.mean(bounds[:, index, 0] > value), 0.025, count, 99_999)
        assert within_error(np.mean(bounds[:, index, 1] < value), 0.025, count, 99_999)


def test_joint_standard_errors_match_the_spread(levy):
    fit = ls.fit(levy((3000, 1500)), loc=None)
    np.testing.assert_allclose(fit.params.std(axis=0), fit.bse.mean(axis=0), rtol=4 / np.sqrt(3000))


@pytest.mark.parametrize("method", VARIANCES)
@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_extreme_scales(method, factor, levy):
    scaled = ls.fit(levy(30) * factor, method)
    assert scaled.scale / factor == pytest.approx(ls.fit(levy(30), method).scale, rel=1e-12)
    assert np.isfinite([scaled.llf, *scaled.bse]).all()


@settings(max_examples=30)
@given(
    seed=st.integers(0, 2**32),
    n=st.integers(4, 80),
    offset=st.sampled_from([0, -3, 1e6, -1e11]),
    scale=st.sampled_from([1e-100, 1e-3, 1, 1e100]),
    spread=st.sampled_from([0.1, 1, 4]),
)
@pytest.mark.filterwarnings("ignore::RuntimeWarning:scipy")
def test_the_joint_likelihood_is_never_below_scipys(seed, n, offset, scale, spread):
    x = (np.random.default_rng(seed).lognormal(0, spread, n) + offset) * scale
    fit = ls.fit(x, loc=None)
    ours = stats.levy.logpdf(x, *fit.params).sum()
    assert fit.llf == pytest.approx(ours)
    assert ours >= stats.levy.logpdf(x, *stats.levy.fit(x)).sum() - 1e-9 * n


@pytest.mark.parametrize(
    "x",
    [
        [0, 1e-200, 1e-100, 1, 1e100, 1e200],
        [0, 0, 1, 1, 1, 1, 1],
        [-1e9, 1, 2, 3],
        [0, 1e-30, 1, 2, 3, 4],
    ],
)
@pytest.mark.filterwarnings("ignore::levysym.AccuracyWarning")  # one of them has ties
def test_the_joint_fit_solves_its_equation_on_awkward_samples(x):
    inverse = 1 / (np.array(x) - ls.fit(x, loc=None).loc)
    assert np.mean((inverse / inverse.mean()) ** 2) == pytest.approx(3)


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        ([1, 1, 1, 2, 3, 4, 5, 6], {"loc": None}, "ties at the minimum.*unbounded"),
        ([1, 2, 3], {"loc": None}, "at least 4"),
        (range(1, 30), {"loc": None, "method": "qcm"}, "needs a known loc"),
        (range(1, 30), {"method": "moments"}, "'mle', 'cov'"),
        (range(1, 30), {"split": (0, 0.5)}, "uses no window"),
        ([1, 2], {"method": "qcv"}, "too small"),
    ],
)
def test_refusals(x, options, cause):
    with pytest.raises(ls.InputError, match=cause):
        ls.fit(x, **options)


@pytest.mark.parametrize(("alpha", "cause"), [(95, "between 0 and 1"), (1e-4, "n_resamples")])
def test_bad_levels(alpha, cause, vessels):
    with pytest.raises(ls.InputError, match=cause):
        ls.fit(vessels, "cov", n_resamples=999).conf_int(alpha)


def test_many_samples_and_pickling(levy):
    x = levy((3, 30))
    with ThreadPoolExecutor() as pool:
        fit = ls.fit(x, loc=None, axis=1, n_resamples=999, workers=pool)
        alone = [ls.fit(row, loc=None, n_resamples=999).conf_int() for row in x]
        np.testing.assert_allclose(fit.conf_int(), alone)
    assert list(pickle.loads(pickle.dumps(fit)).to_frame().parameter) == ["loc", "scale"] * 3
