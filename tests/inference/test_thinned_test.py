"""The recommended statistic of a large sample, against its definition."""

import numpy as np
import pytest
from scipy import special, stats

import levysym as ls


@pytest.mark.parametrize("n", [5001, 12_000])
def test_each_rank_is_stood_for_by_the_nearest_that_is_kept(n, levy):
    x, ranks = np.sort(levy(n)), np.arange(1, n + 1)
    logits = 0.04 * np.arange(np.log(n) // 0.04 + 1)
    low = np.append(1, np.rint((n + 1) * special.expit(-logits))).astype(int)
    kept = np.unique([low, n + 1 - low])
    distances = abs(ranks[:, None] - kept)
    is_nearest = distances == distances.min(axis=1, keepdims=True)
    weights = np.sum(is_nearest / is_nearest.sum(axis=1, keepdims=True), axis=0)
    assert set(range(1, 20)) | set(range(n - 20, n + 1)) < set(kept)

    law = stats.levy(scale=stats.hmean(x[kept - 1], weights=weights))
    lower, upper = law.logcdf(x[kept - 1]), law.logsf(x[kept - 1])
    za = -weights @ (lower / (n - kept + 0.5) + upper / (kept - 0.5))
    ad = -n - weights @ ((2 * kept - 1) * lower + (2 * (n - kept) + 1) * upper) / n
    found = ls.levy_test(x, n_resamples=1).statistic
    assert found == pytest.approx(za + 1.5 * ad / n, rel=1e-12)


def test_it_is_the_whole_statistic_up_to_five_thousand_values(levy):
    x = levy(5000)
    assert ls.levy_test(x, n_resamples=1).statistic == ls.statistic("ZA+AD")(x)
