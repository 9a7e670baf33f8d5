"""What a formula is held against: a quantity of the library, or a user's own integral."""

import itertools
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy as sp

from ..._errors import InputError
from ...symbolic import _law
from ...symbolic._catalog import lookup
from ...symbolic._formula import Formula, unfold
from ..numerics._evaluate import Reference, evaluate_once
from ..numerics._structure import sharp_parts, switches
from ..reference._definitions import reference_of
from ._domain import Range, in_order
from ._vocabulary import read, vetted

Domain = Mapping[Any, Any]


@dataclass(frozen=True)
class Target:
    title: str
    symbols: Mapping[str, sp.Symbol]
    """By each name that a formula may use."""
    ranges: Sequence[Range]
    reference: Reference
    expression: sp.Expr
    """What a proof must equate the formula with."""
    derived: Formula | None = None
    borders: Sequence[sp.Expr] = ()
    """The quantity changes its form where one of these is zero."""
    peaks: Sequence[sp.Expr] = ()
    """It may have a peak or a pole at a zero or a turning point of one of these."""


def target_of(against: Any, domain: Domain | None) -> Target:
    if not isinstance(domain, Mapping | None):
        raise InputError(f"domain must be a dict such as {{'a': (0, 1)}}, not {domain!r}")
    by_name = {str(getattr(key, "name", key)): value for key, value in (domain or {}).items()}
    if isinstance(against, str):
        return _named(against, by_name)
    if not (isinstance(against, sp.Basic) and against.has(sp.Integral, sp.Sum)):
        raise InputError(
            "against must be a name such as 'qcm', or a SymPy expression with an Integral or a Sum"
        )
    return _own(against, by_name)


def _named(name: str, domain: Domain) -> Target:
    derived = lookup(name)
    if derived.compact.is_Matrix:
        raise InputError(f"{derived.name} is a matrix; check an entry of it, such as Sigma_AB")
    symbols = {symbol.name: symbol for symbol in sorted(derived.symbols, key=_rank)}
    windows = [(low, symbols["b" + key[1:]]) for key, low in symbols.items() if key[0] == "a"]
    ranges = {key: _natural(symbol) for key, symbol in symbols.items()}
    if len(windows) == 1:
        symbols |= dict(zip("ab", windows[0], strict=True))
    for key, bounds in domain.items():
        if key not in symbols:
            known = ", ".join(ranges) or "none"
            raise InputError(f"{derived.name} has no symbol {key}; its symbols are: {known}")
        ranges[symbols[key].name] &= _given(symbols[key], bounds, symbols)
    for low, high in windows:
        ranges |= _in_a_window(ranges[low.name], ranges[high.name])
    title = f"{derived.name} ({derived.title})"
    reference, borders = reference_of(derived.name), _borders(symbols, windows)
    return Target(title, symbols, in_order(ranges), reference, derived.expression, derived, borders)


def _rank(symbol: sp.Symbol) -> int:
    """The scale, then the windows, and last x, whose place matters relative to them."""
    return {"c": 0, "x": 2}.get(symbol.name, 1)


def _natural(symbol: sp.Symbol) -> Range:
    if symbol.name == "t" and not symbol.is_nonnegative:
        return Range(symbol)
    high = sp.S.One if symbol.name[0] in "abp" else sp.oo
    return Range(symbol, sp.S.Zero, high, (high,) if symbol.name[0] in "ap" else (sp.S.Zero, high))


def _in_a_window(low: Range, high: Range) -> dict[str, Range]:
    """Add a < b to whichever edge is chosen later."""
    a, b = low.symbol, high.symbol
    if b.name in low.depends_on:
        return {a.name: low & Range(a, high=b, excluded=(b,))}
    if high.high.is_number:
        low &= Range(a, high=high.high, excluded=(high.high,))
    return {a.name: low, b.name: high & Range(b, low=a, excluded=(a,))}


def _borders(
    symbols: Mapping[str, sp.Symbol], windows: Sequence[tuple[sp.Symbol, sp.Symbol]]
) -> list[sp.Expr]:
    """How the windows lie relative to each other, and x relative to them."""
    pairs = (itertools.product(*pair) for pair in itertools.combinations(windows, 2))
    borders = [one - other for one, other in itertools.chain(*pairs)]
    if "x" not in symbols:
        return borders
    edges = (_law.quantile(level, symbols.get("c", 1)) for level in itertools.chain(*windows))
    return [symbols["x"] - unfold(edge) for edge in edges]


def _own(against: sp.Basic, domain: Domain) -> Target:
    expression = vetted(against)
    present = {symbol.name: symbol for symbol in sorted(expression.free_symbols, key=str)}
    symbols = {key: present.get(key, sp.Symbol(key, real=True)) for key in [*domain, *present]}
    symbols |= {key: _whole(symbols[key]) for key in _counts_of_terms(expression) & symbols.keys()}
    expression = expression.xreplace({s: symbols[s.name] for s in expression.free_symbols})
    ranges = {key: _own_range(symbol, domain, symbols) for key, symbol in symbols.items()}
    reference = partial(evaluate_once, expression)
    borders, peaks = sorted(switches(expression), key=_simplest), sharp_parts(expression)
    ordered = in_order(ranges)
    return Target(str(against), symbols, ordered, reference, expression, None, borders, peaks)


def _simplest(part: sp.Expr) -> tuple[int, str]:
    return sp.count_ops(part), str(part)


def _counts_of_terms(expression: sp.Expr) -> set[str]:
    """The names of the symbols that must be whole, as n in a sum up to n - 1."""
    ends = (end for node in expression.atoms(sp.Sum) for _, *both in node.limits for end in both)
    return {
        rest.name for end in ends if (rest := end.as_coeff_Add()[1].as_coeff_Mul()[1]).is_Symbol
    }


def _whole(symbol: sp.Symbol) -> sp.Symbol:
    signs = {key: True for key in ("positive", "nonnegative") if symbol.assumptions0.get(key)}
    return symbol if symbol.is_integer else sp.Symbol(symbol.name, integer=True, **signs)


def _own_range(symbol: sp.Symbol, domain: Domain, symbols: Mapping[str, sp.Symbol]) -> Range:
    low = sp.S.Zero if symbol.is_nonnegative else -sp.oo
    high = sp.S.Zero if symbol.is_nonpositive else sp.oo
    assumed = Range(symbol, low, high, (sp.S.Zero,) if symbol.is_zero is False else ())
    if symbol.name not in domain:
        if not symbol.is_real:
            raise InputError(f"{symbol} needs a range, as in domain={{'{symbol}': (0, 1)}}")
        return assumed
    given = _given(symbol, domain[symbol.name], symbols)
    if (given.low - low).is_extended_negative or (given.high - high).is_extended_positive:
        raise InputError(
            f"the domain {given} goes beyond the assumptions of the symbol {symbol}; "
            "narrow it, or declare the symbol with real=True alone"
        )
    return assumed & given


def _bound(bound: Any, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """The formula language has no infinity, which only a bound needs."""
    if isinstance(bound, str) and (
        match := re.fullmatch(r"([-+]?)(inf|oo)", bound.strip().lower())
    ):
        return -sp.oo if match[1] == "-" else sp.oo
    return read(bound, symbols)


def _given(symbol: sp.Symbol, bounds: Any, symbols: Mapping[str, sp.Symbol]) -> Range:
    """Read a pair of bounds, a `sympy.Interval` or one fixed value."""
    is_open = (False, False)
    if isinstance(bounds, sp.Interval):
        bounds, is_open = (bounds.start, bounds.end), (bounds.left_open, bounds.right_open)
    elif not isinstance(bounds, tuple | list | sp.Tuple):
        bounds = (bounds, bounds)
    if len(bounds) != 2:
        raise InputError(f"the domain of {symbol} must be (low, high) or one value, not {bounds}")
    low, high = (_bound(bound, symbols) for bound in bounds)
    if any(b.is_number and not b.is_extended_real for b in (low, high)) or (low > high) == sp.true:
        raise InputError(f"the domain of {symbol} needs real bounds with low <= high, not {bounds}")
    return Range(symbol, low, high, tuple(itertools.compress((low, high), is_open)))
