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
    """A scalar expression with exact numbers, whose integrals are single and definite."""
    expression = exact(value)
    if not isinstance(expression, sp.Expr) or expression.is_Matrix:
        raise InputError(f"{expression} is not a scalar expression; check one entry or side of it")
    if any(max(abs(n.p), n.q) > 10**MAX_DIGITS for n in expression.atoms(sp.Rational)):
        raise InputError(
            f"a number has more than {MAX_DIGITS} digits; use a symbol, and fix it in domain"
        )
    if calls := expression.atoms(AppliedUndef, Estimate):
        raise InputError(f"{min(map(str, calls))} has no definition here; write it out")
    if expression.has(sp.I):
        raise InputError("only real formulas can be checked; take the real or the imaginary part")
    for integral in expression.atoms(sp.Integral):
        if len(integral.limits) > 1 or integral.function.has(sp.Integral):
            raise InputError("multiple integrals are not supported; work out the inner one first")
        if len(integral.limits[0]) != 3:
            raise InputError(f"{integral} needs both limits, as in Integral(f, (x, 0, oo))")
    # A variable of integration may share its name with a free symbol, as in ∫₀ˣ f(x) dx.
    return expression.replace(lambda node: isinstance(node, sp.Integral), _with_its_own_variable)


def _with_its_own_variable(integral: sp.Integral) -> sp.Expr:
    ((variable, low, high),) = integral.limits
    # Assumptions are dropped, since the limits alone say where the variable runs.
    own = sp.Symbol(f"{variable.name}'", real=True)
    return sp.Integral(integral.function.xreplace({variable: own}), (own, low, high))
