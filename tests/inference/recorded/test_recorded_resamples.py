"""The resamples of a recorded sample, against samples that SciPy draws and a test records."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import levysym as ls

pytestmark = pytest.mark.filterwarnings("ignore::levysym.AccuracyWarning")

EDGES = np.array([0, 0.5, 1, 2, 5, 10, 50, np.inf])


def in_classes(x, loc=0.0):
    classes = EDGES.searchsorted(x)
    return stats.CensoredData.interval_censored(EDGES[classes - 1] + loc, EDGES[classes] + loc)


def partly_in_classes(x, loc=0.0):
    inside, low = (x > 1) & (x <= 3), np.ceil(x) - 1
    return stats.CensoredData(x[~inside] + loc, interval=np.c_[low, low + 1][inside] + loc)


RECORDINGS = {
    "rounded": lambda x, loc=0.0: ls.recorded(np.round(x) + loc, resolution=1),
    "rounded down": lambda x, loc=0.0: ls.recorded(
        np.floor(x / 2) * 2 + loc, resolution=2, rounding="down"
    ),
    "reciprocal": lambda x, loc=0.0: 1 / ls.recorded(np.round(4 / (x + loc)) / 4, resolution=0.25),
    "censored twice": lambda x, loc=0.0: ls.recorded(
        np.clip(x, 0.7, 6) + loc, left_censored=x < 0.7, right_censored=x > 6
    ),
    "in classes": in_classes,
    "partly in classes": partly_in_classes,
    "in even classes": lambda x, loc=0.0: stats.CensoredData.interval_censored(
        np.floor(x) + loc, np.floor(x) + 1 + loc
    ),
}


def quantiles(n):
    return stats.levy.ppf((np.arange(n) + 0.5) / n)


@pytest.mark.parametrize("name", RECORDINGS)
def test_the_null_distribution_is_that_of_samples_recorded_alike(name, levy):
    loc, record = 0.25, RECORDINGS[name]
    data = record(quantiles(60), loc)
    null = ls.levy_test(data, "CvM", loc=loc, n_resamples=999).null_distribution
    others = ls.fit(data, loc=loc).scale * levy((60, 60))
    values = [ls.statistic("CvM")(record(x, loc), loc=loc) for x in others]
    assert stats.ks_2samp(null, values).pvalue > 0.001


@pytest.mark.parametrize("n", [50, 6000], ids=["by value", "in cells"])
@pytest.mark.parametrize("name", [name for name in RECORDINGS if name != "reciprocal"])
def test_a_known_location_moves_the_recording_with_it(name, n, levy):
    x = np.minimum(levy(n), 1e6)
    plain, moved = (
        ls.levy_test(RECORDINGS[name](x, loc), loc=loc, n_resamples=49) for loc in (0.0, 8.25)
    )
    assert moved.statistic == pytest.approx(plain.statistic)
    assert_allclose(moved.null_distribution, plain.null_distribution, rtol=1e-6)


def test_each_sample_of_a_size_is_resampled_as_it_was_recorded(levy):
    x = levy((30, 2))
    limits = np.array([2, 50])
    together = ls.recorded(np.minimum(x, limits), right_censored=x > limits)
    alone = [
        ls.recorded(np.minimum(column, limit), right_censored=column > limit)
        for column, limit in zip(x.T, limits, strict=True)
    ]
    found = ls.levy_test(together, n_resamples=199).critical_values[0.05][1]
    expected = [ls.levy_test(each, n_resamples=199).critical_values[0.05][1] for each in alone]
    assert list(found) == expected
    assert found[0] != found[1]


@pytest.mark.parametrize("name", RECORDINGS)
def test_counting_in_cells_hardly_changes_the_statistic_or_its_null(name):
    data = RECORDINGS[name](stats.invgamma.ppf((np.arange(5100) + 0.5) / 5100, 0.55))
    in_cells = ls.levy_test(data, n_resamples=299)
    by_value = ls.levy_test(data, "ZA+AD", n_resamples=59)
    null = by_value.null_distribution
    excesses = [each.statistic - np.median(each.null_distribution) for each in (in_cells, by_value)]
    assert excesses[0] == pytest.approx(excesses[1], abs=0.05 * excesses[1] + null.std())
    assert stats.ks_2samp(null, in_cells.null_distribution).pvalue > 0.001


def test_a_value_on_a_truncation_limit_stands_half_a_rank_inside(x):
    kept = np.sort(x)[20:-20]
    data = ls.recorded(kept, truncation=(kept[0], kept[-1]))
    cdf = ls.fit(data).distribution.cdf(kept)
    levels = (cdf - cdf[0]) / (cdf[-1] - cdf[0])
    levels[[0, -1]] = 0.5 / 160, 1 - 0.5 / 160
    expected = stats.cramervonmises(levels, "uniform").statistic
    assert ls.statistic("CvM")(data) == pytest.approx(expected)


def test_a_value_far_out_in_a_truncated_sample_keeps_its_place(x):
    kept = np.append(x[x > 0.5], 1e60)
    data = ls.recorded(kept, truncation=(0.5, None))
    law = ls.fit(data).distribution
    expected = stats.kstest(1 - law.sf(kept) / law.sf(0.5), "uniform").statistic
    assert ls.statistic("KS")(data) == pytest.approx(expected)


@pytest.mark.parametrize(("off", "is_on_the_grid"), [(0.12, True), (0.13, False)])
@pytest.mark.parametrize("sign", [-1, 1])
def test_a_value_may_lie_an_eighth_of_a_step_off_the_grid(off, is_on_the_grid, sign):
    data = ls.recorded([1, 1, 2, 3, 5, 9 + sign * off, 40], resolution=1)
    if is_on_the_grid:
        assert ls.levy_test(data, n_resamples=19).n_resamples == 19
    else:
        with pytest.raises(ls.InputError, match=f"lie {8 + sign * off:g} apart"):
            ls.levy_test(data, n_resamples=19)


def test_a_large_value_may_be_printed_with_six_digits():
    frames = np.array([1, 1, 2, 3, 5, 9, 40, 3_000_001])
    printed = np.char.mod("%.6g", frames / 30).astype(float)
    printed[-1] += 0.4 / 30
    assert ls.levy_test(ls.recorded(printed, resolution=1 / 30), n_resamples=19).n_resamples == 19


@pytest.mark.parametrize("side", ["left", "right"])
def test_a_limit_that_equals_a_value_lies_beyond_it(side, pyplot):
    values = np.array([1, 2, 2, 2, 3, 5, 5, 8, 13, 13, 21.0])
    flags = np.isin(np.arange(11), [2, 6, 8])
    fit = ls.fit(ls.recorded(values, **{f"{side}_censored": flags}))
    places, shares = fit.plot(kind="survival").lines[1].get_data()
    if side == "right":
        expected = stats.ecdf(stats.CensoredData.right_censored(values, flags)).sf
        assert_allclose(shares, expected.evaluate(places - 0.01), atol=1e-6)
    else:
        mirrored = stats.ecdf(stats.CensoredData.right_censored(-values, flags)).cdf
        assert_allclose(shares, mirrored.evaluate(-places), atol=1e-6)


def test_random_detection_limits_are_resampled_as_the_mirror_of_stopping_times(levy):
    rng = np.random.default_rng(0)

    def record(x):
        floors = rng.choice([0.3, 1, 4], len(x))
        return ls.recorded(np.maximum(x, floors), left_censored=x < floors)

    data = record(levy(150))
    null = ls.levy_test(data, "CvM", n_resamples=499).null_distribution
    others = ls.fit(data).scale * levy((80, 150), seed=1)
    assert stats.ks_2samp(null, [ls.statistic("CvM")(record(x)) for x in others]).pvalue > 0.001
