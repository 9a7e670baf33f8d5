"""What one would write with SciPy and NumPy alone."""

from functools import cache
from typing import Any

import numpy as np
from scipy import stats

_WINDOWS = [(0, 0.3), (0.8, 0.95)]
_PAIRS_AT_ONCE = 2**16


@cache
def _ratio_of_the_means() -> float:
    low, high = (
        stats.levy.expect(lb=stats.levy.ppf(a), ub=stats.levy.ppf(b), conditional=True)
        for a, b in _WINDOWS
    )
    return float(low / high)


def statistic_O(x: Any, axis: int = -1) -> Any:
    x = np.moveaxis(np.sort(x, axis), axis, -1)
    n = x.shape[-1]
    low, high = (x[..., int(n * a) : int(n * b)].mean(-1) for a, b in _WINDOWS)
    return np.sqrt(n) * (low / high / _ratio_of_the_means() - 1)


def monte_carlo_test(x: Any, resamples: int, seed: int) -> Any:
    rng = np.random.default_rng(seed)
    return stats.monte_carlo_test(
        x,
        lambda size: stats.levy.rvs(size=size, random_state=rng),
        statistic_O,
        vectorized=True,
        n_resamples=resamples,
        batch=1000,  # quicker than SciPy's default of one piece
    )


def statistic_R(x: Any, a: float = 0.2) -> Any:
    """The double sum over each row."""
    y = x * np.mean(1 / x, axis=-1, keepdims=True)
    shifted = a / 2 + y / 4
    pairs = shifted[..., :, None] + shifted[..., None, :]
    double = np.mean(1 / (pairs * pairs * np.sqrt(pairs)), axis=(-2, -1))  # quicker than ** -2.5
    return 3 * np.sqrt(np.pi) / 4 * (double - np.mean((a + y) ** -2.5, axis=-1))


def null_of_R(n: int, resamples: int, seed: int) -> Any:
    samples = np.random.default_rng(seed).standard_normal((resamples, n)) ** -2
    step = max(1, _PAIRS_AT_ONCE // n**2)
    return np.concatenate([statistic_R(samples[i : i + step]) for i in range(0, resamples, step)])


def goodness_of_fit(x: Any, resamples: int, seed: int) -> Any:
    options = {"known_params": {"loc": 0}, "statistic": "ad", "n_mc_samples": resamples}
    return stats.goodness_of_fit(stats.levy, x, random_state=np.random.default_rng(seed), **options)


def draws_alone(n: int, resamples: int, seed: int) -> None:
    """The floor: as many normal numbers, from the engine's generator, into one reused array."""
    rng, batch = np.random.Generator(np.random.SFC64(seed)), np.empty(2**16)
    for _ in range(round(n * resamples / len(batch))):
        rng.standard_normal(out=batch)


def censored_scale(data: Any, _seed: int) -> float:
    return float(stats.levy.fit(data, floc=0)[1])
