"""What a formula is held against: a quantity of the library, or a user's own integral."""

import itertools
import operator
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import sympy as sp

from ..._errors import InputError
from ...notation import Bounds
from ...symbolic import _law
from ...symbolic._formula import Formula, unfold
from ..numerics._evaluate import Reference, evaluate_once
from ..numerics._structure import sharp_parts, switches
from ..numerics._waves import beats
from ..reference._definitions import reference_of
from ._domain import Range, in_order
from ._location import MU, X, has_a_location, located
from ._vocabulary import as_written, read, vetted

Domains = Mapping[str, Sequence[Any]]
"""For each name, all that was said of its range."""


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


def symbols_of(derived: Formula) -> dict[str, sp.Symbol]:
    """By each name that a formula may use. A location comes first, where it has a meaning."""
    if derived.compact.is_Matrix:
        raise InputError(f"{derived.name} is a matrix; check an entry of it, such as Sigma_AB")
    symbols = {MU.name: MU} if has_a_location(derived.name) else {}
    symbols |= {symbol.name: symbol for symbol in sorted(derived.symbols, key=_rank)}
    if len(windows := _windows(symbols)) == 1:
        symbols |= dict(zip("ab", windows[0], strict=True))
    return symbols


def _windows(symbols: Mapping[str, sp.Symbol]) -> list[tuple[sp.Symbol, sp.Symbol]]:
    """Each symbol a… with its b…."""
    pairs = [(low, symbols["b" + key[1:]]) for key, low in symbols.items() if key[0] == "a"]
    return list(dict.fromkeys(pairs))


def named(derived: Formula, domain: Domains, is_located: bool) -> Target:
    symbols = symbols_of(derived)
    if not is_located:
        symbols.pop(MU.name, None)
    windows = _windows(symbols)
    ranges = {symbol.name: _natural(symbol) for symbol in symbols.values()}
    reference, expression = reference_of(derived.name), derived.expression
    if is_located:
        reference, expression = located(derived.name, reference, expression)
        if "x" in ranges:
            symbols["x"], ranges["x"] = X, Range(X, MU, sp.oo, (MU,))
    for key, given in domain.items():
        if key not in symbols:
            known = ", ".join(ranges) or "none"
            raise InputError(f"{derived.name} has no symbol {key}; its symbols are: {known}")
        for bounds in given:
            if _says_whole(bounds):
                raise InputError(f"the symbols of {derived.name} cannot be made whole numbers")
            ranges[symbols[key].name] &= _given(symbols[key], bounds, symbols)
    for low, high in windows:
        ranges |= _in_a_window(ranges[low.name], ranges[high.name])
    title = f"{derived.name} ({derived.title})"
    borders = _borders(symbols, windows)
    return Target(title, symbols, in_order(ranges), reference, expression, derived, borders)


def _rank(symbol: sp.Symbol) -> int:
    """The scale, then the windows, and last x, whose place matters relative to them."""
    return {"c": 0, "x": 2}.get(symbol.name, 1)


def _natural(symbol: sp.Symbol) -> Range:
    if symbol == MU or (symbol.name == "t" and not symbol.is_nonnegative):
        return Range(symbol)
    zero, one = sp.S.Zero, sp.S.One
    if symbol.name[0] in "ap":  # a level, or the lower edge of a window
        return Range(symbol, zero, one, excluded=(one,))
    high = one if symbol.name[0] == "b" else sp.oo
    return Range(symbol, zero, high, excluded=(zero, high))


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
    if "x" in symbols:
        edges = (_law.quantile(level, symbols.get("c", 1)) for level in itertools.chain(*windows))
        return [symbols["x"] - unfold(edge) for edge in edges]
    borders = []
    for first, second in itertools.combinations(windows, 2):
        borders += [one - other for one, other in itertools.product(first, second)]
    return borders


def own(against: sp.Basic, domain: Domains, formulas: Sequence[sp.Basic]) -> Target:
    expression = vetted(against)
    present = {symbol.name: symbol for symbol in sorted(expression.free_symbols, key=str)}
    symbols = {key: present.get(key, sp.Symbol(key, real=True)) for key in [*domain, *present]}
    whole = {key for key, given in domain.items() if any(map(_says_whole, given))}
    whole = whole.union(*map(_counts_of_terms, [expression, *formulas]))
    symbols |= {key: _whole(symbols[key]) for key in whole & symbols.keys()}
    expression = expression.xreplace({s: symbols[s.name] for s in expression.free_symbols})
    ranges = {key: _own_range(symbol, domain, symbols) for key, symbol in symbols.items()}
    reference = partial(evaluate_once, expression)
    borders = sorted([*switches(expression), *beats(expression)], key=_simplest)
    peaks = sharp_parts(expression)
    title = str(as_written(expression))
    return Target(title, symbols, in_order(ranges), reference, expression, None, borders, peaks)


def _says_whole(bounds: Any) -> bool:
    return isinstance(bounds, Bounds) and bounds.is_whole


def _simplest(part: sp.Expr) -> tuple[int, str]:
    return sp.count_ops(part), str(part)


def _counts_of_terms(expression: sp.Expr) -> set[str]:
    """The names of the symbols that must be whole, as n in a sum up to n - 1."""
    names = set()
    for node in expression.atoms(sp.Sum):
        for _, *ends in node.limits:
            for end in ends:
                _, term = end.as_coeff_Add()
                _, factor = term.as_coeff_Mul()
                if factor.is_Symbol:
                    names.add(factor.name)
    return names


def _whole(symbol: sp.Symbol) -> sp.Symbol:
    signs = {key: True for key in ("positive", "nonnegative") if symbol.assumptions0.get(key)}
    return symbol if symbol.is_integer else sp.Symbol(symbol.name, integer=True, **signs)


def _own_range(symbol: sp.Symbol, domain: Domains, symbols: Mapping[str, sp.Symbol]) -> Range:
    low = sp.S.Zero if symbol.is_nonnegative else -sp.oo
    high = sp.S.Zero if symbol.is_nonpositive else sp.oo
    assumed = Range(symbol, low, high, (sp.S.Zero,) if symbol.is_zero is False else ())
    if symbol.name not in domain:
        return assumed
    given = reduce(operator.and_, (_given(symbol, b, symbols) for b in domain[symbol.name]))
    if isinstance(domain[symbol.name][0], Bounds):  # an inequality leaves its other side open
        given = replace(given, low=low if given.low == -sp.oo else given.low)
        given = replace(given, high=high if given.high == sp.oo else given.high)
    if (given.low - low).is_extended_negative or (given.high - high).is_extended_positive:
        raise InputError(
            f"the domain {given} goes beyond the assumptions of the symbol {symbol}; "
            "narrow it, or declare the symbol with real=True alone"
        )
    return assumed & given


def _bound(bound: Any, symbols: Mapping[str, sp.Symbol]) -> sp.Expr:
    """The formula language has no infinity, which only a bound needs."""
    if isinstance(bound, str):
        infinity = re.fullmatch(r"([-+]?)(inf|oo)", bound.strip().lower())
        if infinity:
            return -sp.oo if infinity[1] == "-" else sp.oo
    return read(bound, symbols)


def _given(symbol: sp.Symbol, bounds: Any, symbols: Mapping[str, sp.Symbol]) -> Range:
    """Read a pair of bounds, a `sympy.Interval`, one fixed value, or what inequalities gave."""
    if isinstance(bounds, Bounds):
        return _from_inequalities(symbol, bounds, symbols)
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


def _from_inequalities(
    symbol: sp.Symbol, bounds: Bounds, symbols: Mapping[str, sp.Symbol]
) -> Range:
    lows = [(read(bound, symbols), is_open) for bound, is_open in bounds.lows]
    highs = [(read(bound, symbols), is_open) for bound, is_open in bounds.highs]
    excluded = [bound for bound, is_open in (*lows, *highs) if is_open]
    excluded += [read(value, symbols) for value in bounds.excluded]
    low = sp.Max(-sp.oo, *(bound for bound, _ in lows))
    high = sp.Min(sp.oo, *(bound for bound, _ in highs))
    return replace(_given(symbol, (low, high), symbols), excluded=tuple(excluded))
