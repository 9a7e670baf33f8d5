"""A user's formula, as a string or an expression, read in the symbols of a quantity."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._errors import InputError
from ...symbolic import _law, _moments
from ...symbolic._estimators import Estimate
from ...symbolic._exact import exact
from ...symbolic._formula import Formula, unfold
from ...symbolic._parser import MAX_DIGITS, SMOOTH_FUNCTIONS, Function, parse
from ...symbolic._special import G
from ..numerics._structure import outermost

_FUNCTIONS = SMOOTH_FUNCTIONS | {
    "G": Function(G),
    "Phiinv": Function(lambda level: -sp.sqrt(2) * G(2 * level)),
    "erfinv": Function(sp.erfinv),
    "erfcinv": Function(G),
    "abs": Function(sp.Abs),
    "min": Function(sp.Min, 2, 98),
    "max": Function(sp.Max, 2, 98),
    "gamma": Function(sp.gamma),
    "ind": Function(lambda holds: sp.Piecewise((1, holds), (0, True)), takes_a_condition=True),
}


def read(formula: Any, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """Parse a string, or match the symbols of an expression by name."""
    if isinstance(formula, str):
        scale = symbols.get("c", sp.S.One)
        of_the_law = {"Q": _law.quantile, "qcm": _moments.qcm, "qcv": _moments.qcv}
        functions = {name: _with_scale(entry, scale) for name, entry in of_the_law.items()}
        return parse(formula, symbols, _FUNCTIONS | functions)
    expression = vetted(formula)
    if unknown := sorted({symbol.name for symbol in expression.free_symbols} - symbols.keys()):
        known = f"its symbols are {', '.join(symbols)}" if symbols else "it is a constant"
        raise InputError(f"{unknown[0]} is not a symbol of the quantity to check against; {known}")
    return expression.xreplace({symbol: symbols[symbol.name] for symbol in expression.free_symbols})


def _with_scale(entry: Formula, scale: sp.Expr) -> Function:
    """A formula of the law, whose last argument is the scale and may be left out."""
    count = len(entry.symbols)
    return Function(lambda *given: unfold(entry(*(*given, scale)[:count])), count - 1, 1)


def vetted(value: Any) -> sp.Expr:
    """A scalar expression with exact numbers, whose integrals and sums are definite."""
    expression = exact(value)
    if not isinstance(expression, sp.Expr) or expression.is_Matrix:
        raise InputError(f"{expression} is not a scalar expression; check one entry or side of it")
    if any(max(abs(n.p), n.q) > 10**MAX_DIGITS for n in expression.atoms(sp.Rational)):
        raise InputError(
            f"a number has more than {MAX_DIGITS} digits; use a symbol, and fix it in domain"
        )
    if calls := expression.atoms(AppliedUndef, Estimate):
        raise InputError(f"{min(map(str, calls))} has no definition here; write it out")
    for node in expression.atoms(sp.Integral, sp.Sum):
        if any(len(limits) != 3 for limits in node.limits):
            raise InputError(f"{node} needs both limits, as in Integral(f, (x, 0, oo))")
    # A variable of integration may share its name with a free symbol, as in ∫₀ˣ f(x) dx.
    return _with_own_variables(expression)


def _with_own_variables(node: sp.Basic) -> sp.Basic:
    if not node.has(sp.Integral, sp.Sum):
        return node
    if not isinstance(node, sp.Integral | sp.Sum):
        return node.func(*map(_with_own_variables, node.args))
    body, variable, *limits = outermost(node)
    body, name = _with_own_variables(body), f"{variable.name}'"
    while name in {symbol.name for symbol in body.atoms(sp.Symbol)}:
        name += "'"
    # Assumptions are dropped, since the limits alone say where the variable runs.
    own = sp.Symbol(name, real=True)
    return node.func(body.xreplace({variable: own}), (own, *map(_with_own_variables, limits)))
