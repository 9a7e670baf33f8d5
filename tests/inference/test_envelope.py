"""The band in a QQ plot holds what its label says, in samples that SciPy draws."""

import numpy as np
import pytest
from scipy import stats

import levysym as ls

SAMPLES = 4000


def band(fit):
    """Its lower and upper edge at each point, and the level in its label."""
    ax = fit.plot(kind="qq")
    x, y = ax.collections[0].get_paths()[0].vertices.T
    edges = np.array([(y[x == place].min(), y[x == place].max()) for place in np.unique(x)])
    label = ax.get_legend().get_texts()[-1].get_text()
    return *edges.T, float(label.partition("%")[0]) / 100


@pytest.fixture
def holds_its_level(within_error, pyplot):
    def check(fit, in_units_of_their_fit):
        lower, upper, level = band(fit)
        points = fit.scale * in_units_of_their_fit[: len(lower)].T
        below, above = np.mean(points < lower), np.mean(points > upper)
        assert level == 0.95
        assert within_error(1 - below - above, level, 999, SAMPLES)
        assert within_error(below, (1 - level) / 2, 999, SAMPLES)
        assert within_error(above, (1 - level) / 2, 999, SAMPLES)

    return check


@pytest.mark.parametrize(("method", "loc"), [("mle", 2), ("qcv", 2), ("mle", None)])
def test_plain_samples(method, loc, levy, holds_its_level):
    others = np.sort(2 + levy((25, SAMPLES), seed=1), axis=0)
    fits = ls.fit(others, method, loc=loc)
    holds_its_level(ls.fit(2 + 9 * levy(25), method, loc=loc), (others - fits.loc) / fits.scale)


def test_a_recorded_sample(levy, holds_its_level):
    """The limit lies so far out that the other samples' fits need not allow for it."""
    x = np.sort(9 * levy(25))
    x[-1] = 1e12
    others = np.sort(levy((25, SAMPLES), seed=1), axis=0)
    fit = ls.fit(ls.recorded(x, right_censored=x == 1e12))
    holds_its_level(fit, others / stats.hmean(others))


def test_a_truncated_sample(levy, within_error, pyplot):
    def log_likelihood(x, scale):
        return stats.levy.logpdf(x, 0, scale).sum(axis=0) - 25 * stats.levy.logcdf(40, 0, scale)

    x = 9 * levy(200)
    fit = ls.fit(ls.recorded(x[x < 40][:25], truncation=(None, 40)))
    law = fit.distribution
    others = np.sort(law.ppf(law.cdf(40) * np.random.default_rng(1).random((25, 1000))), axis=0)
    grid = fit.scale * np.geomspace(0.1, 10, 200)
    scales = grid[np.argmax([log_likelihood(others, scale) for scale in grid], axis=0)]
    levels = stats.levy.cdf(others, 0, scales) / stats.levy.cdf(40, 0, scales)
    lower, upper, level = band(fit)
    points = law.ppf(law.cdf(40) * levels).T
    assert within_error(np.mean((lower <= points) & (points <= upper)), level, 999, 1000)
