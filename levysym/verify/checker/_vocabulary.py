"""A user's formula, as a string or an expression, read in the symbols of a quantity."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from ..._errors import InputError
from ...notation import FUNCTIONS, MAX_DIGITS, Function, Vocabulary, parse
from ...symbolic import _law, _moments
from ...symbolic._estimators import Estimate
from ...symbolic._exact import exact
from ...symbolic._formula import Formula, unfold
from ...symbolic._special import G
from ..numerics._structure import outermost


def vocabulary(symbols: Mapping[str, sp.Symbol], *, knows_the_law: bool = True) -> Vocabulary:
    """Away from the law, Q and G mean too many other things."""
    if not knows_the_law:
        return Vocabulary(symbols)
    scale = symbols.get("c", sp.S.One)
    qcm = _with_scale(_moments.qcm, scale)
    qcv = _with_scale(_moments.qcv, scale)
    deviation = qcv._replace(build=lambda *given: sp.sqrt(qcv.build(*given)))
    functions = {"G": Function(G, [1]), "Q": _with_scale(_law.quantile, scale)}
    functions |= dict.fromkeys(["qcm", "mu", "mu_X"], qcm) | {"qcv": qcv}
    functions |= dict.fromkeys(["sigma", "sigma_X"], deviation)
    return Vocabulary(symbols, FUNCTIONS | functions)


def read(formula: Any, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """Parse a string, or match the symbols of an expression by name."""
    if isinstance(formula, str):
        formula = parse(formula, vocabulary(symbols))
    expression = vetted(formula)
    if unknown := sorted({symbol.name for symbol in expression.free_symbols} - symbols.keys()):
        known = f"its symbols are {', '.join(symbols)}" if symbols else "it is a constant"
        raise InputError(f"{unknown[0]} is not a symbol of the quantity to check against; {known}")
    return expression.xreplace({symbol: symbols[symbol.name] for symbol in expression.free_symbols})


def _with_scale(entry: Formula, scale: sp.Expr) -> Function:
    """A formula of the law, whose last argument is the scale and may be left out."""
    count = len(entry.symbols)

    def build(*given: sp.Expr) -> sp.Expr:
        if len(given) < count:
            given = (*given, scale)
        return unfold(entry(*given))

    return Function(build, [count - 1, count])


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
    return _with_own_variables(expression.replace(sp.erfcinv, G))


def _with_own_variables(node: sp.Basic) -> sp.Basic:
    if not node.has(sp.Integral, sp.Sum):
        return node
    if not isinstance(node, sp.Integral | sp.Sum):
        return node.func(*map(_with_own_variables, node.args))
    body, variable, *limits = outermost(node)
    body = _with_own_variables(body)
    name = f"{variable.name}'"
    while name in {symbol.name for symbol in body.atoms(sp.Symbol)}:
        name += "'"
    # Assumptions are dropped, since the limits alone say where the variable runs.
    own = sp.Symbol(name, real=True)
    return node.func(body.xreplace({variable: own}), (own, *map(_with_own_variables, limits)))


def as_written(expression: sp.Expr) -> sp.Expr:
    """With its variables of integration under their own names, where those are free to take."""
    taken = {symbol.name for symbol in expression.free_symbols}
    renamed = {}
    for variable in expression.atoms(sp.Symbol) - expression.free_symbols:
        name = variable.name.removesuffix("'")
        if variable.name.count("'") == 1 and name not in taken:
            renamed[variable] = sp.Symbol(name, real=True)
    return expression.xreplace(renamed)
