"""The engine's speed and memory beside their rivals, with cold caches. It takes a few minutes."""

import compileall
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose
from scipy import stats

import levysym as ls

from . import _rivals
from ._measure import side_by_side

Row = tuple[str, str, str]
"""What was compared, the measurements, and the ratio with its target."""

_AT_ANY_SIZE = ("V", "O", "T", "C", "R", "Delta", "J", "KS", "CvM", "AD", "ZA")
_FIRST_TEST = "import levysym as ls; ls.levy_test([1.5**k for k in range(31)], {!r})"
_LARGE_TEST = """
import numpy as np, levysym as ls
from benchmarks._measure import peak_megabytes
ls.levy_test(np.random.default_rng(0).standard_normal(100_000) ** -2, "O", n_resamples=9999)
print(peak_megabytes())
"""


def _levy(n: int) -> Any:
    return np.random.default_rng(n).standard_normal(n) ** -2


def _test(x: Any, name: str, seed: int, **options: Any) -> Any:
    return ls.levy_test(x, name, rng=seed, progress=False, **options)


def _value(statistic: ls.Statistic, x: Any, _seed: int) -> Any:
    return statistic(x)


def _python(program: str, _seed: int = 0) -> str:
    return subprocess.check_output([sys.executable, "-c", program], text=True)


def _race(
    work: str, name: str, n: int, resamples: int, rival: Any, target: int, rounds: int
) -> Iterator[Row]:
    ours = partial(_test, _levy(n), name, n_resamples=resamples)
    floor = partial(_rivals.draws_alone, n, resamples)
    # A rival that takes a minute runs once.
    (theirs,) = side_by_side(rival, rounds=rounds)
    both, one, draws = side_by_side(ours, partial(ours, workers=1), floor)
    yield work, f"{both:.3g} s, rival {theirs:.3g} s", f"{theirs / both:.1f}x faster ({target}x)"
    yield "  on one thread", f"{one:.3g} s", f"{theirs / one:.1f}x faster"
    yield "  one thread against the draws alone", f"{draws:.3g} s", f"{one / draws:.1f}x the floor"


def against_rivals() -> Iterator[Row]:
    x = _levy(250)
    assert_allclose(_rivals.statistic_O(x), ls.statistic("O")(x), rtol=1e-6)
    assert_allclose(_rivals.statistic_R(x), ls.statistic("R")(x), rtol=1e-6)
    rival = partial(_rivals.monte_carlo_test, x, 99_999)
    yield from _race("O, n = 250, against monte_carlo_test", "O", 250, 99_999, rival, 3, 5)
    rival = partial(_rivals.null_of_R, 250, 9999)
    yield from _race("R, n = 250, against the double sum", "R", 250, 9999, rival, 7, 5)
    rival = partial(_rivals.goodness_of_fit, _levy(31), 9999)
    yield from _race("AD, n = 31, against goodness_of_fit", "AD", 31, 9999, rival, 300, 1)


def growth() -> Iterator[Row]:
    samples = _levy(10**5), _levy(10**6)
    for name in _AT_ANY_SIZE:
        statistic = ls.statistic(name)
        small, large = side_by_side(*(partial(_value, statistic, x) for x in samples), rounds=9)
        times = f"{small:.3g} s, {large:.3g} s"
        yield f"{name}, n from 1e5 to 1e6", times, f"{large / small:.1f}x the time (15x)"


def a_million_points() -> Iterator[Row]:
    x = _levy(10**6)
    calls: dict[str, Callable[[int], Any]] = {
        "the recommended test": partial(_test, x, "auto"),
        "the same, location unknown": partial(_test, x, "auto", loc=None),
        "the default battery": lambda seed: ls.levy_battery(x, rng=seed),
    }
    *times, sorting = side_by_side(*calls.values(), lambda _seed: np.sort(x))
    for work, seconds in zip(calls, times, strict=True):
        yield f"n = 1e6, {work}", f"{seconds:.3g} s", f"{seconds / sorting:.0f}x one sort"


def _stopped(x: Any, stop: Any) -> Any:
    return ls.recorded(np.minimum(x, stop), right_censored=x > stop)


def censored_tests() -> Iterator[Row]:
    for n, target in [(200, 1), (100_000, 10)]:
        x, stops = _levy(n), np.random.default_rng(0).exponential(40, n)
        frames, counts = np.unique(np.minimum(np.ceil(x), 61), return_counts=True)
        table = ls.recorded(
            np.minimum(frames, 60),
            right_censored=frames > 60,
            resolution=1,
            rounding="up",
            counts=counts,
        )
        kinds = {"one stop": _stopped(x, 15), "a stop each": _stopped(x, stops), "counted": table}
        calls = [partial(_test, data, "auto") for data in (x, *kinds.values())]
        complete, *times = side_by_side(*calls)
        for kind, seconds in zip(kinds, times, strict=True):
            measured = f"{seconds:.3g} s ({target} s)"
            yield f"n = {n:,}, {kind}", measured, f"{seconds / complete:.1f}x a complete sample"


def _fit(data: Any, _seed: int) -> Any:
    fit = ls.fit(data)
    return fit.scale, fit.conf_int()


def censored_fits() -> Iterator[Row]:
    for n in (200, 100_000):
        x = _levy(n)
        data = stats.CensoredData.right_censored(np.minimum(x, 15), x > 15)
        assert_allclose(_fit(data, 0)[0], _rivals.censored_scale(data, 0), rtol=1e-3)
        ours, theirs = side_by_side(partial(_fit, data), partial(_rivals.censored_scale, data))
        measured = f"{ours:.3g} s, rival {theirs:.3g} s"
        yield f"censored fit, n = {n:,}, against SciPy", measured, f"{theirs / ours:.1f}x faster"


def start_up() -> Iterator[Row]:
    compileall.compile_dir(Path(ls.__file__).parent, quiet=1)  # as an installation does
    names = ("O", "auto")
    programs = [*map(_FIRST_TEST.format, names), "import scipy.stats"]
    *times, theirs = side_by_side(*(partial(_python, program) for program in programs), rounds=9)
    for name, ours in zip(names, times, strict=True):
        measured = f"{ours:.3g} s, rival {theirs:.3g} s"
        yield (
            f"import and {name}, against scipy.stats",
            measured,
            f"{theirs / ours:.1f}x faster (1x)",
        )


def memory() -> Iterator[Row]:
    peak, whole = float(_python(_LARGE_TEST)), 8 * 100_000 * 9999 / 1e6
    yield (
        "n = 100,000, 9,999 resamples",
        f"{peak:.0f} MB (500 MB)",
        f"1/{whole / peak:.0f} of the draws",
    )


def main() -> None:
    print(f"{'work':<40}{'measured':<26}ratio (target)")
    # Memory comes first, since a child process inherits this one's peak.
    for part in (
        memory,
        start_up,
        against_rivals,
        growth,
        a_million_points,
        censored_tests,
        censored_fits,
    ):
        for work, measured, ratio in part():
            print(f"{work:<40}{measured:<26}{ratio}", flush=True)


if __name__ == "__main__":
    main()
