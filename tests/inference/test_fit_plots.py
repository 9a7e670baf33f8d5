"""The coordinates in a fit's plots, from SciPy's law and SciPy's empirical distribution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import levysym as ls

pytestmark = pytest.mark.usefixtures("pyplot")


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize(("method", "loc"), [("mle", 4), ("qcm", 4), ("mle", None)])
@pytest.mark.parametrize("dress", [np.asarray, lambda x: ls.recorded(x, truncation=(None, 1e99))])
def test_exact_values(method, loc, dress, levy):
    x = np.sort(4 + 3 * levy(20))
    fit = ls.fit(dress(x) if method == "mle" else x, method, loc=loc)
    law, distances, levels = stats.levy(scale=fit.scale), x - fit.loc, (np.arange(20) + 0.5) / 20
    pp, qq, survival = fit.plot().axes
    assert_allclose(pp.lines[1].get_data(), [law.cdf(distances), levels])
    assert_allclose(qq.lines[1].get_data(), [law.ppf(levels), distances])
    assert_allclose(pp.lines[0].get_data(), [[0, 1], [0, 1]])
    assert_allclose(qq.lines[0].get_data(), [law.ppf(levels[[0, -1]])] * 2)
    (grid, curve), steps = (line.get_data() for line in survival.lines)
    assert_allclose(steps, [distances, np.arange(20, 0, -1) / 20])
    assert_allclose(curve, law.sf(grid))
    assert grid[0] < distances[0] < distances[-1] < grid[-1]
    assert legend(survival) == ["data", "fitted law"]


def test_values_censored_on_both_sides(levy):
    x = np.sort(levy(40))
    seen, left, right = x[(x > 0.5) & (x < 20)], np.mean(x < 0.5), np.mean(x > 20)
    data = ls.recorded(7 + np.clip(x, 0.5, 20), left_censored=x < 0.5, right_censored=x > 20)
    fit = ls.fit(data, loc=7)
    law, levels = stats.levy(scale=fit.scale), left + (np.arange(len(seen)) + 0.5) / 40
    places, levels = np.append(0.5, seen), np.append(left, levels)
    pp, qq, survival = fit.plot().axes
    assert legend(pp) == ["Turnbull", "right-censored", "left-censored", "fitted law"]
    _, points, right_marks, left_marks = (line.get_xydata() for line in pp.lines)
    assert_allclose(points.T, [law.cdf(places), levels], atol=1e-7)
    assert_allclose(right_marks, [[law.cdf(20), 1 - right]], atol=1e-7)
    assert_allclose(left_marks, [[law.cdf(0.5), left]], atol=1e-7)
    assert_allclose(qq.lines[1].get_data(), [law.ppf(levels), places], rtol=1e-6)
    assert_allclose(survival.lines[1].get_xydata()[-1], [20, right], atol=1e-7)
    assert_allclose(survival.lines[2].get_xydata(), [[20, right]], atol=1e-7)
    assert len(qq.collections) == 1


def test_rounded_values_stand_at_the_ends_of_their_steps(levy):
    frames = np.ceil(3 * levy(50))
    fit = ls.fit(ls.recorded(frames, resolution=1, rounding="up"))
    empirical = stats.ecdf(frames).cdf
    pp, qq, _ = fit.plot().axes
    expected = [fit.distribution.cdf(empirical.quantiles), empirical.probabilities]
    assert_allclose(pp.lines[1].get_data(), expected)
    assert legend(pp)[0] == "Turnbull"
    assert np.isnan(qq.lines[1].get_xdata()[-1])
    assert not qq.collections


def test_a_truncated_law_is_drawn_within_its_limits(levy):
    x = np.sort(levy(60))
    x = x[(x > 0.4) & (x < 30)]
    fit = ls.fit(ls.recorded(x + 2, truncation=(2.4, 32)), loc=2)
    law, levels = stats.levy(scale=fit.scale), (np.arange(len(x)) + 0.5) / len(x)
    low, high = law.cdf([0.4, 30])
    pp, qq, survival = fit.plot().axes
    assert_allclose(pp.lines[1].get_xdata(), (law.cdf(x) - low) / (high - low))
    assert_allclose(qq.lines[1].get_xdata(), law.ppf(low + (high - low) * levels))
    grid, curve = survival.lines[0].get_data()
    assert_allclose(
        curve[grid < 25], np.minimum((high - law.cdf(grid)) / (high - low), 1)[grid < 25]
    )
    assert np.isnan(curve[grid > 30]).all()


def test_there_is_no_envelope_where_ranks_are_hidden_or_the_fit_is_by_a_window(levy):
    x = np.sort(levy(30))
    early_stop = ls.fit(ls.recorded(x, right_censored=x == x[10]))
    assert not early_stop.plot(kind="qq").collections
    by_a_window = ls.fit(ls.recorded(x, right_censored=x == x[-1]), "qcm")
    pp, qq, _ = by_a_window.plot().axes
    assert not qq.collections
    assert_allclose(pp.lines[1].get_xdata(), by_a_window.distribution.cdf(x[:-1]))


@pytest.mark.parametrize("scale", [{}, {"scale": 5}])
def test_the_boxes_of_the_estimators(scale):
    ax, truth = ls.plot_estimators(30, **scale), scale.get("scale", 1)
    reference, box_of_the_mle, *_ = ax.lines
    assert list(reference.get_ydata()) == [truth, truth]
    quartiles = np.unique(box_of_the_mle.get_ydata())
    levels = stats.chi2.sf(30 * truth / quartiles, 30)
    assert_allclose(levels, [0.25, 0.75], atol=4 * np.sqrt(0.25 * 0.75 / 10_000))
    with pytest.raises(ls.InputError, match="positive"):
        ls.plot_estimators(30, scale=0)
