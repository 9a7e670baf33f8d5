import numpy as np
import pytest
from scipy import stats

import levysym as ls


def test_each_test_is_as_when_run_alone(vessels):
    battery = ls.levy_battery(vessels, n_resamples=999)
    assert list(battery.tests) == ["V", "O", "T", "C", "R", "Delta", "ZA", "AD"]
    for name, result in battery.tests.items():
        assert tuple(result) == tuple(ls.levy_test(vessels, name, n_resamples=999))


def test_the_overall_pvalue_ranks_the_sample_among_the_resamples(levy):
    battery = ls.levy_battery(levy((30, 60)), ["V", "O", "AD", "JEL"], n_resamples=49)
    for sample, overall in enumerate(battery.pvalue):
        pvalues = []
        for test in battery.tests.values():
            pool = np.append(test.statistic[sample], test.null_distribution)
            above, below = stats.rankdata(-pool, "max"), stats.rankdata(pool, "max")
            two_sided = np.minimum(2 * np.minimum(above, below), 50)
            pvalues.append(above if test.alternative == "greater" else two_sided)
        smallest = np.min(pvalues, axis=0)
        assert overall == np.mean(smallest <= smallest[0])


@pytest.mark.parametrize("loc", [0, None])
def test_the_overall_test_has_its_size_where_the_smallest_pvalue_has_not(loc, levy, within_error):
    battery = ls.levy_battery(levy((20, 4000)), loc=loc, n_resamples=19_999)
    smallest = np.min([test.pvalue for test in battery.tests.values()], axis=0)
    assert within_error(np.mean(battery.pvalue <= 0.05), 0.05, 4000, 19_999)
    assert np.mean(smallest <= 0.05) > 0.08


def test_the_joint_normal_limit_agrees_with_simulation(levy):
    x, names = levy((5000, 30)), ["V", "O", "T", "C", "Delta"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("levysym.inference.calibration._null.warn", lambda message: None)
        limit = ls.levy_battery(x, names, method="asymptotic")
    simulated = ls.levy_battery(x, names, n_resamples=2999)
    np.testing.assert_allclose(limit.pvalue, simulated.pvalue, atol=0.06)


def test_one_test_is_its_own_overall(vessels):
    battery = ls.levy_battery(vessels, "AD", n_resamples=999)
    assert battery.pvalue == battery.tests["AD"].pvalue


def test_the_default_set_leaves_out_what_the_sample_is_too_small_for(levy):
    battery = ls.levy_battery(levy(5), n_resamples=99)
    assert list(battery.left_out) == ["O", "C"]
    assert "Left out: the window (0.8, 0.95) is too small for O" in str(battery)
    with pytest.raises(ls.InputError, match="too small"):
        ls.levy_battery(levy(5), ["V", "O"])


def test_a_sample_too_small_for_every_test():
    with pytest.raises(ls.InputError, match=r"no test suits.*at least n = 3 observations, not 2$"):
        ls.levy_battery([1, 2])


def test_the_default_set_leaves_out_what_the_sample_is_too_large_for(levy):
    battery = ls.levy_battery(levy(40_000) ** 1.2)
    assert list(battery.left_out) == ["ZA", "AD"]
    assert "too large" in battery.left_out["ZA"]
    assert battery.pvalue < 1e-10


@pytest.mark.parametrize("loc", [0, None])
def test_a_large_sample_keeps_a_test_of_the_far_tail(loc, levy):
    x = np.sort(levy(31_100))[:-60]
    battery = ls.levy_battery(x, loc=loc)
    *by_the_limit, thinned = battery.tests.values()
    assert tuple(thinned) == tuple(ls.levy_test(x, loc=loc))
    assert {test.method for test in by_the_limit} == {"asymptotic"}
    assert battery.pvalue == 2 * thinned.pvalue < 0.001
    assert "Bonferroni" in str(battery)


@pytest.mark.parametrize(("names", "cause"), [([], "at least one"), (["O", "o"], "twice")])
def test_bad_lists(names, cause, vessels):
    with pytest.raises(ls.InputError, match=cause):
        ls.levy_battery(vessels, names)
