"""What counts as a sample, and what is refused."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import levysym as ls

GOOD = np.arange(1, 31) ** 2


def quick_test(x, *arguments, **options):
    return ls.levy_test(x, *arguments, n_resamples=99, **options)


@pytest.mark.parametrize(
    "convert",
    [
        list,
        tuple,
        np.float32,
        np.int16,
        lambda x: pd.Series(x, index=np.arange(30)[::-1] // 2),
        lambda x: pd.Series(x, dtype="Int64"),
        lambda x: [Decimal(int(value)) for value in x],
        np.ma.array,
    ],
)
def test_containers_give_the_float64_result(convert):
    assert tuple(quick_test(convert(GOOD))) == tuple(quick_test(GOOD.astype(float)))


@pytest.mark.parametrize(
    "x",
    [
        np.append(GOOD, np.nan),
        [*GOOD, None],
        np.ma.array([*GOOD, -5], mask=[False] * 30 + [True]),
        pd.Series([*GOOD, pd.NA], dtype="Int64"),
    ],
)
@pytest.mark.parametrize("run", [quick_test, ls.fit])
def test_missing_values_are_named_or_counted(x, run):
    with pytest.raises(ls.InputError, match=r"1 value is missing \(NaN\).*index 30.*omit"):
        run(x)
    result = run(x, nan_policy="omit")
    assert (result.nobs, result.to_frame().omitted[0]) == (30, 1)
    assert "omitted" in str(result)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([*GOOD, 0], "at or below the location.*loc=None"),
        ([*GOOD, -1], "negative"),
        ([*GOOD, np.inf], "infinite"),
        ([3.0] * 30, "constant"),
        ([], "empty"),
        ([2.0], "only 1 observation"),
        (5.0, "single number"),
        (["1.5", "2", "3"], "strings"),
        (pd.Series(["1.5", "2", "3"]), "string"),
        ([True, False, True], "booleans"),
        (GOOD + 1j, "complex"),
        (pd.Series(pd.to_datetime(GOOD, unit="s")), "datetime"),
        ({1, 2, 3}, "set"),
        ([[1, 2, 3], [1, 2]], "differ in length"),
        (GOOD[None, :], "axis"),
        ([10**400, 1, 2], "too large"),
    ],
)
@pytest.mark.parametrize("run", [quick_test, ls.levy_battery, ls.fit])
def test_bad_samples(x, cause, run):
    with pytest.raises(ls.InputError, match=cause):
        run(x)


@pytest.mark.parametrize(
    ("name", "n", "message"),
    [
        ("O", 5, r"window \(0.8, 0.95\).*too small.*n = 6"),
        ("C", 10, r"window \(0.8, 0.95\).*too small.*n = 11"),
        ("AD", 2, "at least n = 3"),
        ("JEL", 501, "limit of 500"),
    ],
)
def test_sizes_that_a_statistic_cannot_take(name, n, message):
    with pytest.raises(ls.InputError, match=message):
        quick_test(np.arange(1, n + 1), name)


def test_a_very_narrow_window_names_a_size_that_works():
    with pytest.raises(ls.InputError, match=r"n = 100000000\d? works"):
        ls.sample_qcm(GOOD, 0, 1e-8)


def test_ties_that_leave_no_spread():
    x = np.append([0.1] * 15, GOOD[:15])
    with pytest.raises(ls.InputError, match=r"ties leave the window \(0, 0.4\) with no spread"):
        quick_test(x, "C")
    with pytest.raises(ls.InputError, match="no spread"):
        ls.fit(x, "qcv", split=(0, 0.4))


def test_overflow_is_an_error_and_not_a_number():
    with pytest.raises(ls.InputError, match="orders of magnitude"):
        quick_test(np.append(GOOD, 1e200 * GOOD[:10]), "C")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"alternative": "up"}, "two-sided"),
        ({"method": "exact"}, "simulation"),
        ({"method": "asymptotic"}, "no normal limit"),
        ({"nan_policy": "propagate"}, "omit"),
        ({"axis": 1}, "axis"),
        ({"loc": "0"}, "loc"),
        ({"loc": np.nan}, "finite"),
        ({"statistic": "O", "loc": None}, "needs a known loc"),
        ({"n_resamples": 0}, "positive whole"),
        ({"n_resamples": 99.5}, "positive whole"),
        ({"n_resamples": 10**12}, "limit of 10,000,000"),
        ({"rng": -1}, "rng"),
        ({"workers": 0}, "workers"),
        ({"workers": "all"}, "workers"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ls.InputError, match=cause):
        ls.levy_test(GOOD, **options)


def test_the_callers_array_and_the_global_state_are_untouched():
    x, state = GOOD[::-1] + 1.0, np.random.get_state()[1].copy()  # noqa: NPY002
    ls.levy_battery(x, loc=1, n_resamples=99, rng=0)
    np.testing.assert_array_equal(x, GOOD[::-1] + 1)
    np.testing.assert_array_equal(np.random.get_state()[1], state)  # noqa: NPY002


def test_masks_count_inside_a_list():
    row = np.ma.array([1, 2, 5, 9, 1e-5], mask=[0, 0, 0, 0, 1])
    expected = ls.fit([1, 2, 5, 9]).scale
    assert ls.fit([row, row], axis=1, nan_policy="omit").scale.tolist() == [expected] * 2
    assert ls.fit(list(row), nan_policy="omit").scale == expected


def test_integers_that_floats_would_round_get_a_warning():
    with pytest.warns(ls.AccuracyWarning, match="subtract it first"):
        ls.fit(10**18 + np.array([300, 900, 2500, 7000]), loc=10**18)
