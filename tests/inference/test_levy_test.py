import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import levysym as ls
from levysym.inference.calibration._null import SimulatedNull


@pytest.mark.parametrize(("name", "pvalue"), [("V", 0.55), ("T", 0.91), ("O", 0.48)])
def test_the_vessels_are_not_rejected(name, pvalue, vessels):
    result = ls.levy_test(vessels, name)
    assert result.pvalue == pytest.approx(pvalue, abs=0.005 + 4 * result.pvalue_stderr)
    assert (result.n_resamples, result.nobs) == (99_999, 20)


@pytest.mark.parametrize("loc", [0, None])
def test_the_rainfall_is_rejected(loc, rainfall):
    result = ls.levy_test(rainfall, loc=loc, n_resamples=9999)
    assert result.pvalue < 0.001
    assert result.name == ("ZA+CvM" if loc is None else "ZA+AD")
    assert result.name in str(result.summary())


def test_pvalue_agrees_with_scipy(levy):
    x = levy(31, seed=3)
    theirs = stats.goodness_of_fit(
        stats.levy,
        x,
        known_params={"loc": 0},
        n_mc_samples=499,
        random_state=np.random.default_rng(0),
    )
    ours = ls.levy_test(x, "AD", n_resamples=9999)
    assert ours.statistic == pytest.approx(theirs.statistic, rel=1e-3)  # SciPy's fit is iterative
    assert stats.ks_2samp(ours.null_distribution, theirs.null_distribution).pvalue > 1e-3
    assert ours.pvalue == pytest.approx(theirs.pvalue, abs=4 * np.sqrt(0.25 / 499))


def test_pvalues_are_never_zero_nor_above_one():
    x = np.linspace(1, 2, 200)
    tails = ("greater", "two-sided", "less")
    found = [ls.levy_test(x, "O", alternative=tail, n_resamples=99).pvalue for tail in tails]
    assert found == [0.01, 0.02, 1]


def test_draws_equal_up_to_rounding_are_ties():
    null = SimulatedNull(np.array([0.1 + 0.2, 0.3, 0.7 - 0.4, 1, np.inf]))
    assert null.pvalue(np.array([0.3, np.inf]), "greater").tolist() == [1, 2 / 6]
    assert null.pvalue(np.array([0.3]), "less").tolist() == [4 / 6]
    assert null.pvalue(np.array([0.3]), "two-sided").tolist() == [1]


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(
    "options", [{"n_resamples": 999}, {"n_resamples": 30}, {"method": "asymptotic"}]
)
@pytest.mark.filterwarnings("ignore::levysym.AccuracyWarning")
def test_critical_values_and_pvalues_agree(alternative, options, levy):
    result = ls.levy_test(levy((25, 3000)), "O", alternative=alternative, **options)
    for alpha, (lower, upper) in result.critical_values.items():
        outside = (result.statistic < lower) | (result.statistic > upper)
        np.testing.assert_array_equal(outside, result.pvalue <= alpha)


def test_monte_carlo_error_is_the_spread_over_seeds(vessels):
    results = [ls.levy_test(vessels, "O", n_resamples=999, rng=seed) for seed in range(200)]
    spread = np.std([result.pvalue for result in results])
    assert results[0].pvalue_stderr == pytest.approx(spread, rel=4 / np.sqrt(400))


@pytest.mark.parametrize("loc", [0, None])
@pytest.mark.parametrize("n", [5, 9, 40])
def test_the_recommended_test_has_its_size(n, loc, levy, within_error):
    x = 3 * levy((n, 20_000), seed=n) + (-7 if loc is None else 0)
    assert within_error(np.mean(ls.levy_test(x, loc=loc).pvalue <= 0.05), 0.05, 20_000, 99_999)


@pytest.mark.parametrize("loc", [0, None])
def test_the_thinned_test_has_its_null_and_its_power(loc, levy):
    result = ls.levy_test(levy((6000, 800)), loc=loc)
    assert result.name.startswith("thinned")
    assert stats.ks_2samp(result.statistic, result.null_distribution).pvalue > 1e-3
    assert ls.levy_test(levy(6000) ** 1.1, loc=loc).pvalue < 0.01


@pytest.mark.parametrize(("loc", "target"), [(0, 0.95), (None, 0.79)])
def test_the_recommended_test_reaches_its_power(loc, target):
    assert ls.power("auto", "paper", 20, loc=loc).to_frame().power.mean() >= target


def test_the_limit_is_that_of_the_log_ratio(levy):
    result = ls.levy_test(levy(10_000), "O")
    z = 100 * np.log1p(result.statistic / 100) / np.sqrt(35.3039453853)
    assert (result.method, result.null_distribution) == ("asymptotic", None)
    assert result.pvalue == pytest.approx(2 * stats.norm.sf(abs(z)))


def test_auto_simulates_where_the_limit_is_unmeasured_or_resamples_are_given(levy):
    other_windows = ls.statistic("T", split=(0.1, 0.2))
    assert ls.levy_test(levy(5001), other_windows).method == "simulation"
    assert ls.levy_test(levy(5001), "O", n_resamples=19).n_resamples == 19


def test_forcing_the_limit_early_warns_at_the_callers_line(vessels):
    with pytest.warns(ls.AccuracyWarning, match="n = 20") as caught:
        ls.levy_test(vessels, "T", method="asymptotic")
    assert caught[0].filename == __file__


def test_a_known_location_is_subtracted_and_c_needs_none(levy):
    x, options = levy(40), {"n_resamples": 999}
    assert ls.levy_test(x - 9, loc=-9, **options).pvalue == ls.levy_test(x, **options).pvalue
    plain = ls.levy_test(x, "C", **options).pvalue
    assert ls.levy_test(x - 9, "C", **options).pvalue == plain
    assert ls.levy_test(x - 9, "C", loc=None, **options).pvalue == plain


def test_samples_of_different_sizes(levy):
    frame = pd.DataFrame(levy((25, 3)), columns=list("abc"))
    frame.loc[:3, "b"] = np.nan
    result = ls.levy_test(frame, "V", nan_policy="omit", n_resamples=999)
    alone = [ls.levy_test(frame[name].dropna(), "V", n_resamples=999) for name in frame]
    assert result.pvalue.tolist() == [each.pvalue for each in alone]
    assert result.critical_values[0.05][1].tolist() == [e.critical_values[0.05][1] for e in alone]
    assert result.to_frame()[["data", "nobs"]].values.tolist() == [["a", 25], ["b", 21], ["c", 25]]
    assert "21 to 25" in str(result)


def test_the_summary_states_everything(vessels):
    result = ls.levy_test(vessels, "O", rng=12)
    text = " ".join(str(result.summary()).split())
    upper, error = result.critical_values[0.05][1], result.pvalue_stderr
    for fact in ["vessels", "Null hypothesis", "observations: 20", "(0, 0.3), (0.8, 0.95)"]:
        assert fact in text
    for fact in ["0.001738", "-2.410", f"{upper:.2f}", f"{error:.4f}", "99,999", "Seed: 12"]:
        assert fact in text
    assert "data:  vessels\nO = -2.410, n = 20, p-value = 0.4" in str(result)


def test_a_pvalue_at_the_resolution_of_the_resamples_says_so(rainfall, vessels):
    for x, expected in [(rainfall, True), (vessels, False)]:
        result = ls.levy_test(x, n_resamples=99)
        for text in (str(result), result.render()):
            assert ("the smallest that" in " ".join(text.split())) == expected


@pytest.mark.parametrize(
    ("name", "resamples", "powerless"), [("JEL", 999, True), ("V", 19, True), ("V", 39, False)]
)
def test_a_test_that_can_never_reject_says_so(name, resamples, powerless):
    result = ls.levy_test([1, 1.1, 1.2, 1.3, 1.4], name, n_resamples=resamples)
    for text in (str(result), result.render()):
        assert ("can reject no sample" in " ".join(text.split())) == powerless


def test_za_is_shown_with_the_digits_that_matter(levy):
    result = ls.levy_test(levy(200_000))
    assert f"{result.statistic:.7f}"[:-1] in str(result)


def test_a_result_is_frozen_and_can_be_pickled(vessels):
    result = ls.levy_test(vessels, n_resamples=99)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 0
    with pytest.raises(ValueError, match="read-only"):
        result.null_distribution[0] = 0
    assert str(pickle.loads(pickle.dumps(result))) == str(result)
