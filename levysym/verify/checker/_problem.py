"""From what a user passes to `check`, to formulas and the target that they are held against."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from ..._errors import InputError
from ...notation import Bounds, Statement, ranges_in
from ...symbolic._catalog import lookup
from ..numerics._structure import depth
from ._location import MU, X
from ._target import Domains, Target, named, own, symbols_of
from ._vocabulary import as_written, read, vetted, vocabulary

Domain = Mapping[Any, Any] | str

_NO_INTEGRAL = (
    "there is nothing to check with: against must be a name such as 'qcm', or one side must have "
    "an Integral or a Sum in it"
)


def read_problem(formula: Any, against: Any, domain: Domain | None) -> tuple[list[sp.Expr], Target]:
    """A chain a = b = c gives more than one formula."""
    if not isinstance(domain, Mapping | str | None):
        raise InputError(f"domain must be a dict, or text such as 's > 0', not {domain!r}")
    if isinstance(against, str) and re.fullmatch(r"\s*[\w-]*\s*", against):
        forms, target = _against_a_name(formula, against.strip(), domain)
    else:
        forms, target = _against_an_integral(formula, against, domain)
    return [read(as_written(form), target.symbols) for form in forms], target


def _against_a_name(formula: Any, name: str, domain: Domain | None) -> tuple[list[Any], Target]:
    derived = lookup(name)
    symbols = symbols_of(derived)
    statements = [Statement(formula)] if isinstance(formula, str) else []
    domains = _domains(domain, statements, symbols)
    forms = statements[0].read(vocabulary(symbols)) if statements else [vetted(formula)]
    used = {*domains, *(symbol.name for form in forms for symbol in form.free_symbols)}
    is_located = MU.name in used and MU.name in symbols
    if is_located and statements and "x" in symbols:  # x was taken to be positive
        forms = statements[0].read(vocabulary({**symbols, "x": X}))
    return forms, named(derived, domains, is_located)


def _against_an_integral(
    formula: Any, against: Any, domain: Domain | None
) -> tuple[list[Any], Target]:
    if against is not None:
        given = [formula, against]
    elif isinstance(formula, sp.Eq):
        given = list(formula.args)
    else:
        given = [formula]
    if not isinstance(against, str | sp.Basic | None):
        raise InputError(_NO_INTEGRAL)
    parts = [Statement(part) if isinstance(part, str) else vetted(part) for part in given]
    statements = [part for part in parts if isinstance(part, Statement)]
    expressions = [part for part in parts if not isinstance(part, Statement)]
    declared = {symbol.name: symbol for part in expressions for symbol in part.free_symbols}
    domains = _domains(domain, statements, declared)
    symbols = {name: sp.Symbol(name, real=True) for name in domains} | declared

    sides: list[sp.Expr] = []
    for part in parts:
        if not isinstance(part, Statement):
            sides.append(part)
            continue
        knows_the_law = isinstance(against, sp.Basic) and part.source.notation == "plain"
        words = replace(
            vocabulary(symbols, knows_the_law=knows_the_law),
            is_open=not isinstance(against, sp.Basic),
        )
        sides += part.read(words, needed=2 if len(parts) == 1 else 1)
    if len(sides) < 2:
        raise InputError(
            "give a whole identity, with = in it, or say what to check it against (--against)"
        )
    # Of two integrals, the one with more to it is the harder to get right by a formula.
    candidates = sides if against is None else sides[-1:]
    integral = max(candidates, key=lambda side: (side.has(sp.Integral, sp.Sum), depth(side)))
    if not integral.has(sp.Integral, sp.Sum):
        raise InputError(_NO_INTEGRAL)
    sides.pop(max(index for index, side in enumerate(sides) if side is integral))

    in_bounds = (bound for given in domains.values() for bound in _bounds_in(given))
    ranged = {*domains, *(name for name, symbol in declared.items() if symbol.is_real)}
    _require_ranges([integral, *sides, *in_bounds], ranged)
    return sides, own(as_written(integral), domains, sides)


def _domains(
    domain: Domain | None, statements: list[Statement], symbols: Mapping[str, sp.Expr]
) -> Domains:
    found: dict[str, list[Any]] = defaultdict(list)
    texts: list[Any] = [(statement.source, statement.conditions) for statement in statements]
    if isinstance(domain, str):
        texts.append(domain)
    else:
        for key, value in (domain or {}).items():
            found[str(getattr(key, "name", key))].append(value)
    known = {name: sp.Symbol(name, real=True) for name in [*found]} | dict(symbols)
    for name, bounds in ranges_in(texts, known).items():
        found[name].append(bounds)
    return dict(found)


def _bounds_in(given: Iterable[Any]) -> list[sp.Expr]:
    found = []
    for bounds in given:
        if isinstance(bounds, Bounds):
            found += [bound for bound, _ in bounds.lows + bounds.highs]
    return found


def _require_ranges(expressions: list[sp.Expr], ranged: set[str]) -> None:
    names = {symbol.name for expression in expressions for symbol in expression.free_symbols}
    if missing := sorted(names - ranged):
        example = ", ".join(f"{name} > 0" for name in missing)
        raise InputError(
            f"{', '.join(missing)} {'needs a range' if len(missing) == 1 else 'need ranges'}; add "
            f'the like of "{example}" or "{missing[0]} real" to domain (--where)'
        )
