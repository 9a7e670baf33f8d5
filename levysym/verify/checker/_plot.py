"""The digits of agreement over a domain."""

from typing import Any

from ...report import plots
from ._verdict import Finding
from ._writing import described

_STYLES = {
    "agrees": {"marker": "o", "color": plots.BLUE},
    "differs": {"marker": "X", "color": plots.RED},
}
_INCHES_PER_POINT = 0.17


def plot_agreement(finding: Finding, asked: int, ax: Any) -> Any:
    """One row for each point, since a domain has any number of dimensions and spans decades."""
    rows = sorted(finding.comparisons, key=lambda row: tuple(row.point.values()))
    if ax is None:
        ax = plots.axes()
        ax.figure.set_size_inches(7.5, 1.8 + _INCHES_PER_POINT * len(rows))
    for outcome, style in _STYLES.items():
        if own := [(row.digits, y) for y, row in enumerate(rows) if row.outcome == outcome]:
            ax.scatter(*zip(*own, strict=True), label=outcome, zorder=3, **style)
    # Words, since a marker at 0 would read as a mismatch.
    for y, row in enumerate(rows):
        if row.outcome not in _STYLES:
            words = "formula undefined" if row.outcome == "undefined" else "not compared"
            ax.text(0, y, words, va="center", fontsize="x-small", style="italic")
    ax.axvline(asked, color=plots.GREY, linestyle=":", linewidth=1, label="asked for")
    labels = [plots.label(described(row.point) or "its value", 90) for row in rows]
    ax.set_yticks(range(len(rows)), labels, fontsize="x-small")
    ax.set(xlim=(-0.04 * asked, 1.04 * asked), ylim=(len(rows) - 0.5, -0.5))
    ax.locator_params(axis="x", integer=True)
    ax.grid(axis="y", color="0.92")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small")
    return plots.describe(ax, f"Verdict: {finding.verdict}", "digits of agreement", "")
