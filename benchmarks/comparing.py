"""CPU time of `compare` and of the stable density, beside SciPy's."""

import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

import levysym as ls

_IN_SCIPY = [stats.levy, stats.invgauss, stats.invgamma, stats.lognorm, stats.weibull_min]
_IN_SCIPY += [stats.gamma, stats.invweibull, stats.fisk]


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    x = np.random.default_rng(0).standard_normal(1000) ** -2
    stopped = ls.recorded(np.minimum(x[:50], 60), right_censored=x[:50] > 60)
    times = {"compare, 1,000 values, first call": _seconds(partial(ls.compare, x))}
    times["the same again"] = _seconds(partial(ls.compare, x))
    times["compare, 50 censored values, simulated"] = _seconds(partial(ls.compare, stopped))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        times["SciPy's eight fits"] = _seconds(lambda: [law.fit(x, floc=0) for law in _IN_SCIPY])
    ours = ls.compare(x, "stable").fits["stable"].distribution
    theirs = stats.levy_stable(*ours.args, 1, **ours.kwds)
    times["stable density, 1,000 values"] = _seconds(partial(ours.logpdf, x))
    times["SciPy's"] = _seconds(partial(theirs.logpdf, x))
    print(pd.Series(times, name="CPU s").round(2).to_string())


if __name__ == "__main__":
    main()
