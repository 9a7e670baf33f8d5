"""One formula against one integral at one point."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import mpmath

from ..numerics._ball import Ball
from ..numerics._errors import Divergent, Imprecise, Undefined, Untrusted
from ..numerics._evaluate import Point, Reference
from ..numerics._gauss import Real

Candidate = Callable[[Point, int, Real], Ball]
"""The formula at a point, right to so many digits or to within an absolute error."""
Outcome = Literal["agrees", "differs", "undefined", "diverges", "unsettled", "void"]
"""At "undefined" the formula has no value; at "void" the quantity itself has none."""

_SPARE_DIGITS = (10, 70, 180)


@dataclass(frozen=True)
class Comparison:
    point: Point
    outcome: Outcome
    digits: int | None = None
    """How many digits agree, up to those asked for."""
    formula: Real = None
    integral: Real = None
    note: str = ""

    @property
    def is_zero(self) -> bool:
        """Whether the two agree only in that neither can be told from 0."""
        return self.outcome == "agrees" and bool(self.note)


def compare(
    candidate: Candidate, reference: Reference, point: Point, digits: int, *, recheck: bool = True
) -> Comparison:
    """Compare in relative terms. With `recheck`, a mismatch must survive a higher precision."""
    try:
        return _compare(candidate, reference, point, digits, recheck)
    except Divergent as error:
        return Comparison(point, "diverges", note=str(error))
    except Untrusted as error:
        return Comparison(point, "unsettled", note=str(error))


def _compare(
    candidate: Candidate, reference: Reference, point: Point, digits: int, recheck: bool
) -> Comparison:
    earlier: tuple[Ball, int] | None = None
    for working in (digits + spare for spare in _SPARE_DIGITS):
        try:
            integral = reference(point, working)
        except Imprecise:
            continue
        except Undefined as error:
            return Comparison(point, "void", note=f"the quantity has no value: {error}")
        if mpmath.isinf(integral.middle):
            return Comparison(point, "void", note="the quantity is infinite")
        with mpmath.workdps(2 * working):
            # The earlier error was the larger one, so the drift bounds what no radius accounts for.
            drift = abs(integral.middle - earlier[0].middle) if earlier else 0
            noise = drift * mpmath.mpf(10) ** (earlier[1] - working + 20) if earlier else 0
            vanishes = bool(earlier and abs(integral.middle) <= integral.radius + noise)
            scale = abs(integral.middle) or integral.radius or mpmath.mpf(10) ** -working
            negligible = scale * mpmath.mpf(10) ** (-working * (4 if vanishes else 1))
            try:
                formula = candidate(point, working, negligible)
            except Undefined as error:
                return Comparison(point, "undefined", integral=integral.middle, note=str(error))
            except Imprecise as error:
                return Comparison(point, "unsettled", note=f"the formula {error}")
            found = _judge(point, formula, integral, drift, digits)
            # An integral that still moves with the precision is no ground for a refutation.
            is_steady = earlier and drift <= max(2 * earlier[0].radius, abs(integral.middle) / 1000)
            if found.outcome == "agrees" or (
                found.outcome == "differs" and (is_steady or not recheck)
            ):
                return found
            if vanishes and abs(formula.middle) <= formula.radius:
                bound = integral.radius + noise
                note = "both are 0" + f" to within {mpmath.nstr(bound, 1)}" * bool(bound)
                return replace(found, outcome="agrees", digits=digits, note=note)
            finest = integral.radius * mpmath.mpf(10) ** (working - _SPARE_DIGITS[-1])
            if vanishes and abs(formula.middle) < finest:
                break  # no precision that is left would show the digits of so small a value
        earlier = integral, working
    return Comparison(point, "unsettled", note="the integral cancels at every precision")


def _judge(point: Point, formula: Ball, integral: Ball, drift: Real, digits: int) -> Comparison:
    gap, error = abs(formula.middle - integral.middle), formula.radius + integral.radius
    size = abs(integral.middle)
    agreeing = digits_of_agreement(gap + error, size, digits)
    # The two tests overlap, so that a gap of just the size allowed still gets an answer.
    differs = gap - 4 * (error + drift) > size / 10**digits / 2
    outcome: Outcome = "agrees" if agreeing == digits else "differs" if differs else "unsettled"
    return Comparison(point, outcome, agreeing, formula.middle, integral.middle)


def digits_of_agreement(error: Real, size: Real, most: int) -> int:
    if not error:
        return most
    return min(most, int(mpmath.log10(size / error))) if error < size else 0
