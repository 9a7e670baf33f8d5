"""P-values and critical values from the normal limit, against SciPy's normal laws."""

import numpy as np
import pytest
from scipy import stats

import levysym as ls

N = 2000


def standardised(name, values):
    if name in ("R", "Delta"):
        values = np.sqrt(N) * values
    elif name in ("O", "C"):
        values = np.sqrt(N) * np.log1p(values / np.sqrt(N))
    return values / np.sqrt(ls.statistic(name).asymptotic_variance)


@pytest.mark.parametrize("name", ["O", "C", "R", "Delta"])
def test_each_tail_and_its_critical_values(name, levy):
    x = levy((N, 3))
    less, greater, both = (
        ls.levy_test(x, name, method="asymptotic", alternative=tail)
        for tail in ("less", "greater", "two-sided")
    )
    z = standardised(name, both.statistic)
    np.testing.assert_allclose(less.pvalue, stats.norm.cdf(z))
    np.testing.assert_allclose(greater.pvalue, stats.norm.sf(z))
    np.testing.assert_allclose(both.pvalue, 2 * stats.norm.sf(abs(z)))
    for alpha, bounds in both.critical_values.items():
        expected = stats.norm.interval(1 - alpha)
        np.testing.assert_allclose(standardised(name, np.array(bounds)), expected)


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_the_overall_pvalue_is_that_of_the_joint_limit(alternative, levy, within_error):
    names = ["O", "R", "Delta"]
    x = stats.levy.ppf((np.arange(40_000) + 0.5) / 40_000)
    law = stats.multivariate_normal(cov=np.corrcoef([ls.statistic(s).influence(x) for s in names]))
    battery = ls.levy_battery(levy((N, 4)), names, method="asymptotic", alternative=alternative)
    smallest = np.min([test.pvalue for test in battery.tests.values()], axis=0)
    z = law.rvs(200_000, random_state=0)
    of_the_law = stats.norm.sf(z) if alternative == "greater" else 2 * stats.norm.sf(abs(z))
    for found, least in zip(battery.pvalue, smallest, strict=True):
        assert within_error(found, np.mean(of_the_law.min(axis=1) <= least), 200_000, 199_999)
    expected = stats.binom(199_999, battery.pvalue).std() / 199_999
    np.testing.assert_allclose(battery.pvalue_stderr, expected)


def test_beyond_its_draws_the_overall_pvalue_is_bonferronis_bound(levy):
    battery = ls.levy_battery(levy(N) ** 1.2, ["O", "R", "Delta"], method="asymptotic")
    smallest = min(test.pvalue for test in battery.tests.values())
    assert 0 < smallest < 1e-8
    assert battery.pvalue == 3 * smallest


def test_a_formula_that_may_be_negative_is_normal_as_it_stands(levy):
    difference = ls.statistic("(c_cov - 2 * c_mle) / c_mle")
    with pytest.warns(ls.AccuracyWarning):
        result = ls.levy_test(levy(N), difference, method="asymptotic")
    law = stats.norm(scale=np.sqrt(ls.statistic("V").asymptotic_variance))
    assert result.statistic == pytest.approx(ls.statistic("V")(levy(N)))
    assert result.pvalue == pytest.approx(2 * law.sf(abs(result.statistic)))
    assert result.critical_values[0.05] == pytest.approx(law.interval(0.95))
