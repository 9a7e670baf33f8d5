"""The p-values and intervals of `compare` under the Lévy law, and the power of LR."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

import levysym as ls
from verification.laws import WIDER_SET, levy
from verification.markdown import REPORTS, save, table

_SEED = 2
_NESTED = ["invgauss", "invgamma", "stable"]
_FEW_RESAMPLES = 39
"""A simulated test has its level with any number of them."""


def _stopped(x: Any) -> Any:
    return ls.recorded(np.minimum(x, 60), right_censored=x > 60)


def _in_frames(x: Any) -> Any:
    return ls.recorded(np.ceil(2 * x), resolution=1, rounding="up")


_SETTINGS: list[tuple[str, Callable[[Any], Any], int, int | None, int]] = [
    ("complete", np.asarray, 10, None, 600),
    ("complete", np.asarray, 101, None, 600),
    ("stopped at 60 scales", _stopped, 30, _FEW_RESAMPLES, 300),
    ("stopped at 60 scales", _stopped, 400, _FEW_RESAMPLES, 300),
    ("in frames of half a scale", _in_frames, 101, None, 300),
]
"""How the data are recorded, their size, n_resamples, and the number of samples."""


def _rates(record: Callable[[Any], Any], n: int, resamples: int | None, count: int) -> list[str]:
    rejected, covered = [], []
    for index, x in enumerate(levy(np.random.default_rng([_SEED, n]), (count, n))):
        # Complete samples share one null distribution, as they do for a user.
        options: dict[str, Any] = {"n_resamples": resamples, "rng": index} if resamples else {}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ls.AccuracyWarning)
            frame = ls.compare(record(x), _NESTED, workers=1, **options).to_frame()
        rows = frame.set_index("law").loc[_NESTED]
        rejected.append(rows.pvalue <= 0.05)
        covered.append((rows.lower <= rows.levy_value) & (rows.levy_value <= rows.upper))
    return [f"{rate:.3f}" for rate in (*np.mean(rejected, axis=0), *np.mean(covered, axis=0))]


def _sizes() -> str:
    rows = [
        [label, str(n), str(count), *_rates(record, n, resamples, count)]
        for label, record, n, resamples, count in _SETTINGS
    ]
    columns = [f"{kind}, {law}" for kind in ("size", "coverage") for law in _NESTED]
    return table(["data", "n", "samples", *columns], rows)


def _powers(tests: list[str], laws: Any, **options: Any) -> Any:
    frame = ls.power(tests, laws, 20, rng=_SEED, **options).to_frame()
    return frame.pivot_table(index="alternative", columns="statistic", values="power", sort=False)


def _with_means(powers: Any) -> str:
    rows = [[label, *(f"{power:.2f}" for power in row)] for label, row in powers.iterrows()]
    means = ["**mean**", *(f"{power:.3f}" for power in powers.mean())]
    return table(["", *powers.columns], [*rows, means])


def main() -> None:
    twelve = _powers(["auto", "LR"], "paper", loc=None)
    twelve = twelve.join(_powers(["bound"], "paper", loc=None, n_resamples=2000))
    known, unknown = (_powers(["auto", "LR"], WIDER_SET, loc=loc) for loc in (0, None))
    parts = [
        "# Rival laws, and the most powerful test",
        "Written by `python -m verification rivals`. All tests are at the 5% level.",
        "## The laws that contain the Lévy law",
        "How often `compare` rejects Lévy's value of the extra parameter in Lévy samples, and how "
        "often the 95% interval holds it. Standard errors are 0.009 from 600 samples and 0.013 "
        f"from 300. The stopped samples take {_FEW_RESAMPLES} resamples each; at n = 101 the "
        "chi-squared limit is used. Lévy's mean is on the edge of the inverse Gaussian family, "
        "so that interval is conservative for stopped data.",
        _sizes(),
        "## Power at n = 20",
        "From 10,000 samples of each law, and 2,000 for the bound. The paper's twelve with a known "
        "location are in [Which test should I use?](../../docs/which-test.md)",
        "### The paper's twelve, with an unknown location",
        _with_means(twelve),
        "### The wider set",
        "With an unknown location, a shifted Lévy law is the null hypothesis.",
        _with_means(known.join(unknown, rsuffix=", unknown location")),
    ]
    save(REPORTS / "rivals.md", "\n\n".join(parts) + "\n")
