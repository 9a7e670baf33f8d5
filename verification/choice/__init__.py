"""Which test to recommend: chosen on one set of seeds, and reported on another."""

from typing import Any

import levysym as ls
from verification.choice import selection
from verification.laws import WIDER_SET
from verification.markdown import REPORTS, save, table

_REPORTING_SEED = 2
_SHOWN = 10
_SETTINGS = {0.0: "Known location", None: "Unknown location"}


def _selection_section(loc: float | None) -> list[str]:
    ranking = selection.ranking(loc)
    singles = ranking.index.isin([*selection.SINGLE[loc], "default battery"])
    rows = [
        [
            name,
            f"{row.twelve:.3f}",
            f"{row.wider:.3f}",
            f"{row.shortfall:.3f}",
            "yes" if row.eligible else "no",
        ]
        for rank, (name, row) in enumerate(ranking.iterrows())
        if rank < _SHOWN or singles[rank]
    ]
    return [
        f"### {_SETTINGS[loc]}",
        f"The best {_SHOWN} of {len(ranking)} candidates, and every single test. The target is "
        f"{selection.TARGETS[loc]}. **The choice is {ranking.index[0]}.**",
        table(
            ["candidate", "twelve, n = 20", "wider set", "worst shortfall", "reaches target"], rows
        ),
    ]


def _power_table(powers: Any) -> str:
    def cells(row: Any) -> list[str]:
        return [f"**{p:.2f}**" if round(p, 2) == round(row.max(), 2) else f"{p:.2f}" for p in row]

    rows = [[label, *cells(row)] for label, row in powers.iterrows()]
    means = ["**mean**", *(f"{p:.3f}" for p in powers.mean())]
    return table(["", *powers.columns], [*rows, means])


def _report_section(loc: float | None) -> list[str]:
    names = ["auto", *selection.SINGLE[loc], *([] if loc is None else ["JEL", "AJEL"])]
    frame = ls.power(names, WIDER_SET, [20, 50], loc=loc, rng=_REPORTING_SEED).to_frame()
    parts = []
    for n, part in frame.groupby("n"):
        powers = part.pivot(index="alternative", columns="statistic", values="power")
        powers = powers.loc[list(WIDER_SET), names]
        law = (powers.max(axis=1) - powers["auto"]).idxmax()
        parts += [
            f"### {_SETTINGS[loc]}, n = {n}",
            f'The recommended test falls furthest behind on "{law}": {powers["auto"][law]:.2f}, '
            f"where {powers.loc[law].idxmax()} has {powers.loc[law].max():.2f}.",
            _power_table(powers),
        ]
    return parts


def main() -> None:
    parts = [
        "# The choice of the recommended test",
        "Written by `python -m verification choice`. All powers are at the 5% level.",
        "## Selection",
        "The candidates are the single tests, Z_A plus a multiple of another distance, and the "
        "smaller of two p-values, each calibrated on its own null distribution. A candidate must "
        "reach a target for its mean power on the paper's twelve alternatives at n = 20, with a "
        f"margin of {selection.MARGIN}. Among those, the winner has the smallest *worst "
        "shortfall*: the most by which any other candidate beats it on one of "
        f"{len(WIDER_SET)} further laws, averaged over n = {', '.join(map(str, selection.SIZES))}. "
        "JEL and AJEL cannot run on large samples, and so appear only in the second part.",
        *(part for loc in _SETTINGS for part in _selection_section(loc)),
        "## Power on the wider set, on fresh seeds",
        "From 10,000 samples of each law, so standard errors are below 0.01. The best test in a "
        "row is in bold. With an unknown location, a shifted Lévy law is the null hypothesis. "
        "The power on the paper's twelve is in "
        "[Which test should I use?](../../docs/which-test.md)",
        *(part for loc in _SETTINGS for part in _report_section(loc)),
    ]
    save(REPORTS / "choice.md", "\n\n".join(parts) + "\n")
