"""An expression as a quick function of one variable. What lacks the variable is computed once."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import Any, Protocol

import sympy as sp
from sympy.concrete.expr_with_limits import ExprWithLimits

from ._numbers import Ball, negated
from ._operations import leaves, operation

Curve = Callable[[Ball], Ball]
Step = Callable[[Ball, Sequence[Any]], Any]
"""A node's value from the variable, and from what fills the slots of a `Program`."""


class Scope(Protocol):
    """Values for the symbols, as an integral or a sum needs them."""

    digits: int
    longest: int
    """The bits of the longest number that it holds."""

    def ball(self, node: sp.Expr) -> Ball:
        """At Arb's working precision."""

    def curve(self, node: sp.Expr, variable: sp.Symbol) -> Curve:
        """Likewise. The curve gives NaN where it has no value."""

    def at(self, variable: sp.Symbol, value: Any) -> "Scope": ...


class Program:
    """A slot takes the value of a constant part, or an inner integral as a function."""

    def __init__(self, expression: sp.Expr, variable: sp.Symbol, by_mpmath: bool) -> None:
        self.variable, self._by_mpmath = variable, by_mpmath
        self.slots: list[sp.Basic] = []
        self.run = self._step(expression)

    def _step(self, node: sp.Basic) -> Step:
        if node == self.variable:
            return lambda x, _: x
        if self.variable not in node.free_symbols:
            slot = self._slot(node)
            return lambda _, filled: filled[slot]
        if isinstance(node, ExprWithLimits):
            slot = self._slot(node)
            return lambda x, filled: filled[slot](x)
        if isinstance(node, sp.Add | sp.Mul):
            return self._joined(node)
        if (taken_apart := _without_an_exponential(node)) is not None:
            return self._step(taken_apart)
        if isinstance(node, sp.Pow) and node.exp in (-1, 2):
            base = self._step(node.base)
            if node.exp == -1:
                return lambda x, filled: 1 / base(x, filled)
            return _square(base)
        apply = operation(node, self._by_mpmath)
        steps = [self._step(leaf) for leaf in leaves(node)]
        if len(steps) == 1:
            (only,) = steps
            return lambda x, filled: apply(only(x, filled))
        return lambda x, filled: apply(*[step(x, filled) for step in steps])

    def _slot(self, node: sp.Basic) -> int:
        if node not in self.slots:
            self.slots.append(node)
        return self.slots.index(node)

    def _joined(self, node: sp.Add | sp.Mul) -> Step:
        varying = [part for part in node.args if self.variable in part.free_symbols]
        constant = node.func(*(part for part in node.args if part not in varying))
        join = _sum if node.is_Add else _product
        rest = reduce(join, map(self._step, varying))
        if constant == node.identity:
            return rest
        if node.is_Mul and constant == -1:  # so that 1 - x is exact however close x is to 1
            return lambda x, filled: negated(rest(x, filled))
        return join(self._step(constant), rest)


def _sum(first: Step, second: Step) -> Step:
    return lambda x, filled: first(x, filled) + second(x, filled)


def _product(first: Step, second: Step) -> Step:
    return lambda x, filled: first(x, filled) * second(x, filled)


def _square(base: Step) -> Step:
    def square(x: Ball, filled: Sequence[Any]) -> Ball:
        value = base(x, filled)
        return value * value

    return square


def _without_an_exponential(node: sp.Basic) -> sp.Expr | None:
    """log(a·exp(b)) as log(a) + b, since Arb cannot tell exp(-exp(x)) from 0 far out."""
    if isinstance(node, sp.log) and not node.has(sp.I):
        factors = sp.Mul.make_args(node.args[0])
        if powers := [factor.exp for factor in factors if isinstance(factor, sp.exp)]:
            others = (factor for factor in factors if not isinstance(factor, sp.exp))
            return sp.Add(sp.log(sp.Mul(*others)), *powers)
    return None


program = lru_cache(maxsize=1024)(Program)
