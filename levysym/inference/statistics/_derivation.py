"""A statistic's derivation, for reading."""

from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from ..._precision import one_at_a_time
from ...report import Cell, Document, Facts, Math, Note, Record, Result, text
from ...symbolic._formula import Formula
from ...symbolic._printing import latex
from ._base import Statistic

_WHERE = (
    "The influence terms, moments and entries of Sigma are those of levysym.symbolic.show, "
    "at scale 1."
)


@dataclass(frozen=True)
class StatisticDerivation(Result):
    """What SymPy derived for a statistic.

    Attributes
    ----------
    influence, variance : sympy.Expr
        The influence function under Lv(1), in the symbol x, and the asymptotic variance. Both are
        exact, with the statistic's windows put in.
    """

    influence: Any = field(repr=False)
    variance: Any = field(repr=False)
    _statistic: Statistic
    _steps: tuple[tuple[str, str, Cell], ...] = field(repr=False)

    def _document(self) -> Document:
        facts = Facts([(label, cell) for label, _, cell in self._steps])
        return Document(f"Derivation of {self._statistic.name}", [facts, Note(_WHERE)])

    def _records(self) -> list[Record]:
        texts = {label: getattr(cell, "text", cell) for label, _, cell in self._steps}
        return [{"quantity": label.lower(), "value": value} for label, value in texts.items()]

    def _repr_html_(self) -> None:  # type: ignore[override]
        """Notebooks typeset the Markdown instead."""

    def _repr_markdown_(self) -> str:
        return "\n\n".join(
            f"**{label}:** "
            + (rf"$\displaystyle {left}{cell.latex}$" if isinstance(cell, Math) else text(cell))
            for label, left, cell in self._steps
        )


@one_at_a_time
def describe(
    statistic: Statistic, influence: Formula, variance: Formula, values: dict[Any, Any]
) -> StatisticDerivation:
    def math(expression: sp.Expr) -> Math:
        return Math(str(expression), latex(expression))

    settings = [math(sp.Eq(symbol, value, evaluate=False)) for symbol, value in values.items()]
    steps: list[tuple[str, str, Cell]] = [
        ("Statistic", "", statistic._definition),
        ("Free of scale", "", "yes"),
        ("Free of location", "", "yes" if statistic.location_free else "no"),
        ("Influence function", r"\mathrm{IF}(x) = ", math(influence.compact)),
        ("Asymptotic variance", r"\tau^2 = ", math(variance.compact)),
    ]
    if settings:
        plain = ", ".join(f"{symbol} = {value}" for symbol, value in values.items())
        steps.append(("With", "", Math(plain, r",\ ".join(each.latex for each in settings))))
    steps.append(("Value of the variance", "", statistic.asymptotic_variance))
    exact = (formula.expression.xreplace(values) for formula in (influence, variance))
    return StatisticDerivation(*exact, statistic, tuple(steps))  # type: ignore[call-arg]
