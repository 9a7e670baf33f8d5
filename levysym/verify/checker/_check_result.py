"""The result of checking one formula."""

import html
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import sympy as sp

from ..._precision import for_users, mp
from ...report import Block, Cell, Document, Facts, Math, Note, Record, Result, Table
from ...symbolic._catalog import lookup
from ...symbolic._formula import prerequisites
from ...symbolic._printing import latex
from ..numerics._numbers import Real
from ._case import Case
from ._compare import Comparison
from ._location import MU
from ._verdict import Finding, Verdict
from ._vocabulary import as_written
from ._writing import described, written

_SHOWN_DIGITS = 15
_DIGITS_OF_A_DIFFERENCE = 5
_LONGEST_TEXT = 2000
_MAX_SHOWN_OPERATIONS = 80
_HARMLESS_NAME = re.compile(r"[A-Za-z]\w*'*", re.ASCII)
_OUT_OF_REACH = ("unsettled", "diverges", "void")


class _Described(NamedTuple):
    """What a result shows of the target."""

    title: str
    ranges: tuple[str, ...]
    expression: sp.Expr
    derived: str | None
    """The name of the library's own formula."""


@dataclass(frozen=True, repr=False)
class Counterexample:
    """A point where a formula is wrong.

    Attributes
    ----------
    point : dict
        An exact SymPy number for each symbol, by name.
    formula, integral : mpmath.mpf
        The two values there.
    digits : int
        How many of their leading digits agree.
    """

    point: dict[str, sp.Expr]
    formula: Real
    integral: Real
    digits: int

    def _shown(self, value: Real) -> str:
        """With enough digits to see the difference."""
        return str(mp.nstr(value, max(_SHOWN_DIGITS, self.digits + _DIGITS_OF_A_DIFFERENCE)))

    def __repr__(self) -> str:
        values = f"formula={self._shown(self.formula)}, integral={self._shown(self.integral)}"
        return f"Counterexample(point={self.point}, {values}, digits={self.digits})"


@dataclass(frozen=True, repr=False, eq=False)
class CheckResult(Result):
    """What `check` found. ``to_frame()`` has a row for each point tried.

    Examples
    --------
    >>> from levysym.verify import check
    >>> result = check("1/c + 1e-30", against="mean_inverse")
    >>> result.verdict, result.derived
    ('refuted', 1/c)
    """

    formula: str
    """The formula as it was given."""
    _expression: sp.Expr
    _target: _Described
    _finding: Finding
    _asked: int

    @classmethod
    def _of(cls, formula: str, case: Case, finding: Finding) -> "CheckResult":
        """It keeps plain data only, so that it can be pickled."""
        target = case.target
        name = target.derived.name if target.derived else None
        plain = _Described(target.title, tuple(map(str, target.ranges)), target.expression, name)
        comparisons = [
            replace(each, formula=for_users(each.formula), integral=for_users(each.integral))
            for each in finding.comparisons
        ]
        finding = Finding(finding.verdict, finding.reason, comparisons)
        return cls(formula, case.expression, plain, finding, case.digits)

    @property
    def expression(self) -> sp.Expr:
        """The formula as it was read."""
        return as_written(self._expression)

    @property
    def verdict(self) -> Verdict:
        """One of "proved", "confirmed", "refuted" and "inconclusive"."""
        return self._finding.verdict

    @property
    def reason(self) -> str:
        """The grounds of the verdict, in words."""
        return self._finding.reason

    @property
    def digits(self) -> int | None:
        """The fewest digits of agreement at any point, or None if none gave two values."""
        return self._finding.digits

    @property
    def counterexample(self) -> Counterexample | None:
        """The first point at which the formula is wrong, if it is refuted."""
        for found in self._finding.with_outcome("differs"):
            return Counterexample(
                dict(found.point), found.formula, found.integral, found.digits or 0
            )
        return None

    @property
    def undefined(self) -> tuple[dict[str, sp.Expr], ...]:
        """The points at which the quantity has a value and the formula has none."""
        return tuple(dict(found.point) for found in self._finding.with_outcome("undefined"))

    @property
    def out_of_reach(self) -> tuple[dict[str, sp.Expr], ...]:
        """The points at which one of the two values could not be computed."""
        return tuple(dict(found.point) for found in self._finding.with_outcome(*_OUT_OF_REACH))

    @property
    def derived(self) -> sp.Expr | None:
        """The library's own closed form of the quantity, if it has one."""
        return self._target.expression if self._target.derived else None

    def plot(self, *, ax: Any = None) -> Any:
        """Draw the digits of agreement at each point tried, and return the matplotlib axes."""
        from ._plot import plot_agreement

        return plot_agreement(self._finding, self._asked, ax)

    def __repr__(self) -> str:
        return f"<CheckResult {self.verdict}: {self.reason}>"

    def _integral(self) -> Cell:
        return _typeset(as_written(self._target.expression))

    def _repr_html_(self) -> str:
        """With the reading above the table, where a notebook typesets it."""
        sides = [_typeset(self.expression)]
        if not self._target.derived:
            sides.append(self._integral())
        claim = r" \overset{?}{=} ".join(side.latex for side in sides if isinstance(side, Math))
        table = self.render("html")
        return f"<div>$${html.escape(claim)}$$</div>\n{table}" if claim else table

    def _document(self) -> Document:
        facts: list[tuple[str, Cell]] = [
            ("Formula", textwrap.shorten(self.formula, 600)),
            ("Read as", _typeset(self.expression)),
            ("Against", self._target.title if self._target.derived else self._integral()),
        ]
        if self._target.ranges:
            facts.append(("Domain", ", ".join(self._target.ranges)))
        facts += [("Verdict", self.verdict), ("Reason", self.reason)]
        return Document("Formula against integral", [Facts(facts), *self._details()])

    def _details(self) -> Iterator[Block]:
        if wrong := self.counterexample:
            values: list[tuple[str, Cell]] = [
                ("Counterexample", described(wrong.point) or "the only value"),
                ("Value of the formula", wrong._shown(wrong.formula)),
                ("Value of the integral", wrong._shown(wrong.integral)),
            ]
            if (form := self._derived_form()) is not None:
                values.append(("Derived form", Math(str(form), latex(form))))
            yield Facts(values)
        for title, outcomes in [
            ("The formula is undefined at", ("undefined",)),
            ("Not compared at", _OUT_OF_REACH),
        ]:
            found = self._finding.with_outcome(*outcomes)
            if found and self._target.ranges:
                yield Table([title, "because"], [(described(c.point), c.note) for c in found])
        if wrong and (derived := self._target.derived) and prerequisites(self._derived_form()):
            yield Note(f"`levysym formula {derived}` defines the parts of the derived form.")

    def _derived_form(self) -> sp.Expr | None:
        """In full if that is short, and otherwise in terms of other formulas."""
        if not (derived := self._target.derived):
            return None
        whole = self._target.expression
        if sp.count_ops(whole) <= _MAX_SHOWN_OPERATIONS or whole.has(MU):
            return whole
        return lookup(derived).compact

    def _records(self) -> list[Record]:
        return [_record(comparison) for comparison in self._finding.comparisons]

    def _payload(self) -> Record:
        wrong = self._finding.with_outcome("differs")
        return {
            "formula": self.formula,
            "expression": str(self.expression),
            "against": self._target.title,
            "verdict": self.verdict,
            "reason": self.reason,
            "digits": self.digits,
            "counterexample": _record(wrong[0]) if wrong else None,
            "derived": None if self.derived is None else str(self.derived),
            "points": self._records(),
        }


def _typeset(expression: sp.Expr) -> Cell:
    """Unless a symbol's name, which is the user's text, could carry commands."""
    text = str(expression)
    names = (symbol.name for symbol in expression.atoms(sp.Symbol))
    if len(text) <= _LONGEST_TEXT and all(map(_HARMLESS_NAME.fullmatch, names)):
        return Math(text, latex(expression))
    return textwrap.shorten(text, _LONGEST_TEXT)


def _record(comparison: Comparison) -> Record:
    """Numbers go as text, as a float would lose their digits or their exponent."""
    shown = comparison.digits or 0
    if comparison.outcome == "differs":
        shown += _DIGITS_OF_A_DIFFERENCE
    shown = max(shown, _SHOWN_DIGITS)
    values = {"formula": comparison.formula, "integral": comparison.integral}
    return {
        **{name: written(value) for name, value in comparison.point.items()},
        "outcome": comparison.outcome,
        "digits": comparison.digits,
        **{key: None if v is None else mp.nstr(v, shown) for key, v in values.items()},
        "note": comparison.note,
    }
