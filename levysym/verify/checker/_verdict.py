"""From comparisons at many points to one verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..numerics._evaluate import Point, Reference
from ._compare import Candidate, Comparison, compare
from ._points import Kind, Trial
from ._writing import described

Verdict = Literal["proved", "confirmed", "refuted", "inconclusive"]

_ESSENTIAL = (Kind.ORDINARY, Kind.BRANCH)
_MAX_DOUBTS = 3
"""After this many a verdict is unlikely, and each one takes long."""


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    reason: str
    comparisons: Sequence[Comparison]
    zeros: Sequence[Comparison] = ()
    """Where both sides vanish, and no neighbour has digits to compare."""

    @property
    def digits(self) -> int | None:
        """The fewest digits of agreement at any point."""
        return min((c.digits for c in self.comparisons if c.digits is not None), default=None)

    def with_outcome(self, *outcomes: str) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if comparison.outcome in outcomes]

    def proved(self, reason: str) -> "Finding":
        return replace(self, verdict="proved", reason=f"{reason} {self.reason}")

    def unproved_zero(self) -> "Finding":
        zero = self.zeros[0]
        reason = _sentence(zero, f"{zero.note}, and SymPy does not prove that they are exactly 0")
        return replace(self, verdict="inconclusive", reason=reason)


def examine(
    candidate: Candidate,
    reference: Reference,
    trials: Sequence[Trial],
    digits: int,
    neighbour: Callable[[Point], Point | None] = lambda _: None,
) -> Finding:
    """Compare at each point. A point without an answer is excused only for a good reason."""
    comparisons: list[Comparison] = []
    doubts: list[str] = []
    zeros: list[Comparison] = []
    for position, trial in enumerate(trials):
        found = [compare(candidate, reference, trial.point, digits)]
        if _may_be_isolated(found[0], trial) and (near := neighbour(trial.point)):
            found += [compare(candidate, reference, near, digits)] if near != trial.point else []
        if found[-1].outcome == "differs":
            rest = [t.point for t in trials[position + 1 :] if t.kind is Kind.ORDINARY]
            found += [compare(candidate, reference, p, digits, recheck=False) for p in rest]
            return Finding("refuted", _refutation(found, trial), [*comparisons, *found])
        comparisons += [c for c in found if c.outcome != "void" or trial.kind is not Kind.EDGE]
        doubts += [_doubt(found[-1])] if _is_doubtful(found[-1], trial) else []
        zeros += found if found[-1].is_zero and trial.kind in _ESSENTIAL else []
        if len(doubts) == _MAX_DOUBTS:
            break
    if doubts:
        return Finding("inconclusive", doubts[0], comparisons)
    return replace(_confirmation(comparisons, digits), zeros=zeros)


def _may_be_isolated(comparison: Comparison, trial: Trial) -> bool:
    """A simple point may hit a removable singularity, which its neighbours do not share."""
    if comparison.outcome in ("unsettled", "void") or comparison.is_zero:
        return trial.kind in _ESSENTIAL
    return comparison.outcome == "undefined"


def _is_doubtful(comparison: Comparison, trial: Trial) -> bool:
    if comparison.outcome == "undefined":
        return True
    if comparison.outcome == "diverges":
        return trial.kind is not Kind.EDGE
    return comparison.outcome != "agrees" and trial.kind in _ESSENTIAL


def _sentence(comparison: Comparison, words: str) -> str:
    if comparison.point:
        return f"At {described(comparison.point)}, {words}."
    return f"{words[0].upper()}{words[1:]}."


def _doubt(comparison: Comparison) -> str:
    undefined = "the formula is undefined: " * (comparison.outcome == "undefined")
    return _sentence(comparison, undefined + comparison.note)


def _refutation(found: Sequence[Comparison], trial: Trial) -> str:
    first = next(comparison for comparison in found if comparison.outcome == "differs")
    extent = f"agree to {first.digits} digits only" if (first.digits or 0) > 1 else "differ"
    reason = _sentence(first, f"the formula and the integral {extent}")
    if trial.kind is Kind.EDGE and first is found[0]:
        reason += " That is an edge of the domain; sympy.Interval.open leaves the edges out."
    return reason


def _confirmation(comparisons: Sequence[Comparison], digits: int) -> Finding:
    agreed = [comparison for comparison in comparisons if comparison.outcome == "agrees"]
    if not agreed:
        return Finding("inconclusive", "No point of the domain gave two values.", comparisons)
    points = f" at {len(agreed)} points" * (len(agreed) > 1)
    reason = f"The formula and the integral agree to {digits} digits{points}."
    undefined = sum(comparison.outcome == "undefined" for comparison in comparisons)
    if undefined:
        reason += f" The formula is undefined at {undefined} more."
    if missed := len(comparisons) - len(agreed) - undefined:
        reason += f" Extreme points that could not be compared: {missed}."
    return Finding("confirmed", reason, comparisons)
