"""A formula and its target, read, with the number of digits that the two can be held to."""

from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import sympy as sp

from ..numerics._evaluate import Point, Reference, evaluate, evaluate_once
from ..numerics._numbers import Ball
from ..numerics._structure import depth
from ._compare import Sides
from ._floats import Floats, floats_in
from ._target import Target
from ._verdict import Finding
from ._vocabulary import read

_DIGITS_AT_DEPTH = {2: 15, 3: 6}
"""The work grows with the digits to the power of the depth."""
_SPARE_AT_DEPTH = (3, 8, 20)
_DEEPEST = max(_DIGITS_AT_DEPTH)


class Case:
    def __init__(
        self, expression: sp.Expr, target: Target, given: tuple[Any, Any, Any], digits: int
    ) -> None:
        """`given` has the formula, the integral and the domain as they came, with their floats."""
        self.expression, self.target, self._asked = expression, target, digits
        formula, against, domain = given
        if against is None and isinstance(formula, sp.Eq):
            is_first = read(formula.lhs, target.symbols) == expression
            formula, against = formula.args if is_first else formula.args[::-1]
        self._formula, self._against = formula, against
        fixed = _fixed_floats(domain, target.symbols)
        self._floats = Floats(floats_in(formula) | floats_in(against), fixed, self._difference)
        own_integral = sp.S.Zero if self.target.derived else self.target.expression
        self._depth = min(max(depth(self.expression), depth(own_integral)), _DEEPEST)
        self._reachable = min(digits, _DIGITS_AT_DEPTH.get(self._depth, digits))
        self.digits = self._floats.digits_held(self._reachable)

    @cached_property
    def sides(self) -> Sides:
        candidate, reference = partial(evaluate, self.expression), self.target.reference
        leeway = self._floats.leeway if self._floats else None
        if self._depth > 1:
            return Sides(candidate, reference, _SPARE_AT_DEPTH, leeway)
        return Sides(candidate, reference, leeway=leeway)

    def _difference(self, others: dict[sp.Float, sp.Rational]) -> Reference:
        def changed(given: Any, as_read: sp.Expr) -> sp.Expr:
            if not floats_in(given):
                return as_read
            return read(sp.S(given).xreplace(others), self.target.symbols)

        formula, reference = changed(self._formula, self.expression), self.target.reference
        if self.target.derived is None:
            reference = partial(evaluate_once, changed(self._against, self.target.expression))

        def difference(point: Point, digits: int) -> Ball:
            integral = reference(point, digits)
            return evaluate(formula, point, digits, integral.rad()) - integral

        return difference

    def explained(self, finding: Finding) -> Finding:
        """Say why fewer digits agree than were asked for."""
        if (finding.digits or 0) < self._reachable and self._floats:
            return finding.with_remark(
                "The floats in the input hold no more; write them as sympy.Rational for more."
            )
        if self._reachable < self._asked:
            return finding.with_remark("A multiple integral or sum is checked to no more.")
        return finding


def _fixed_floats(domain: Any, symbols: Mapping[str, sp.Symbol]) -> dict[str, sp.Float]:
    """The floats that a domain gives as the one value of a symbol."""
    if not isinstance(domain, Mapping):
        return {}
    fixed = {}
    for key, value in domain.items():
        if isinstance(value, sp.Interval | sp.Tuple):
            continue
        for number in floats_in(value):
            symbol = symbols[str(getattr(key, "name", key))]
            fixed[symbol.name] = number
    return fixed
