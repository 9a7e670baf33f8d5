"""A domain in words, such as "s > 0, 0 < a < b < 1", as bounds for each symbol."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import sympy as sp

from .._errors import InputError
from ._constructs import interval
from ._grammar import COMPARISONS, Parser
from ._reader import Vocabulary
from ._tokens import Source, Token, is_one_group, split, text_of, top_level, without_the_full_stop

_SETS: dict[str, tuple[bool, tuple[int, str] | None]] = {
    "Reals": (False, None),
    "Reals+": (False, (0, "<")),
    "Integers": (True, None),
    "Integers+": (True, (1, "<=")),
    "Naturals": (True, (1, "<=")),
    "Naturals0": (True, (0, "<=")),
}
"""Whether its members are whole, and its lower bound with how that compares with them."""
_SET_WORDS = {"R": "Reals", "Z": "Integers", "N": "Naturals", "N0": "Naturals0", "real": "Reals"}
_SET_WORDS |= {"integer": "Integers", "whole": "Integers", "positive": "Reals+", "N_0": "Naturals0"}
_ALSO_CONSTANTS = ("gamma", "i", "I", "E")
"""Nobody gives one of these a range unless it is a symbol."""
_MIRRORED = {">": "<", ">=": "<="}


@dataclass
class Bounds:
    """Each bound comes with whether it is left out."""

    lows: list[tuple[sp.Expr, bool]] = field(default_factory=list)
    highs: list[tuple[sp.Expr, bool]] = field(default_factory=list)
    excluded: list[sp.Expr] = field(default_factory=list)
    is_whole: bool = False


@dataclass
class _Chain:
    """Such as 0 < a <= 1, in increasing order."""

    terms: list[sp.Expr]
    signs: list[str]
    unsolved: InputError
    """To raise if it cannot be solved."""


def ranges_in(
    texts: list[str | tuple[Source, list[Token]]], symbols: Mapping[str, sp.Expr]
) -> dict[str, Bounds]:
    """From whole texts, or from the conditions that follow a statement."""
    found: dict[str, Bounds] = {}
    chains: list[_Chain] = []
    mentioned: list[str] = []
    for text in texts:
        if isinstance(text, tuple):
            source, tokens = text
        else:
            source = Source(text)
            tokens = source.tokens()
        for condition in _conditions(without_the_full_stop(tokens)):
            chains += _read(source, condition, symbols, found)
            mentioned += found
            mentioned += [symbol.name for symbol in _symbols(chains)]
    # A bound goes to the later of two symbols, and those with a number as a bound come first.
    with_a_number = [chain for chain in chains if any(term.is_number for term in chain.terms)]
    order = list(dict.fromkeys(_symbols(with_a_number + chains)))
    for chain in chains:
        _add(chain, order, found)
    return {name: found[name] for name in mentioned if name in found}


def _symbols(chains: list[_Chain]) -> Iterator[sp.Symbol]:
    for chain in chains:
        for term in chain.terms:
            yield from sorted(term.free_symbols, key=str)


def _conditions(tokens: list[Token]) -> Iterator[list[Token]]:
    """One at a time. In "a, b > 0" the names in front share what follows."""
    waiting: list[list[Token]] = []
    parts = [part for part in split(tokens, ",", ";", "and", "&", "for") if part]
    for index, part in enumerate(parts):
        if part[0].text == "(" and is_one_group(part):
            yield from _conditions(part[1:-1])
            continue
        signs = [i for i, t in top_level(part) if t.text in (*COMPARISONS, "in") or _is_a_set(t, i)]
        if not signs:
            is_in_a_count = part[0].kind == "number" or part[0].text == "..."
            if part[0].kind == "name":
                waiting.append(part)
            elif not (is_in_a_count and _counts_on(parts, index)):
                yield part
            continue
        at = signs[0]
        sign = part[at]
        if sign.text == "=" and _counts_on(parts, index + 1):  # n = 0, 1, 2, ...
            yield [*part[:at], replace(sign, kind="name", text="Integers")]
            part[at] = replace(sign, text=">=")
        for name in waiting:
            yield name + part[at:]
        waiting.clear()
        yield part
    yield from waiting


def _is_a_set(token: Token, index: int) -> bool:
    return (
        index > 0
        and token.kind == "name"
        and token.text in ("real", "integer", "whole", "positive")
    )


def _counts_on(parts: list[list[Token]], index: int) -> bool:
    """Whether whole numbers in steps of 1 run from here into dots."""
    texts = [text_of(part) for part in parts[index:]]
    numbers = list(itertools.takewhile(str.isdecimal, texts))
    if texts[len(numbers) : len(numbers) + 1] != ["..."]:
        return False
    before = parts[index - 1][-1].text if index else ""
    run = [int(text) for text in [before, *numbers] if text.isdecimal() and len(text) < 10]
    return all(later - earlier == 1 for earlier, later in itertools.pairwise(run))


def _read(
    source: Source, tokens: list[Token], symbols: Mapping[str, sp.Expr], found: dict[str, Bounds]
) -> Iterator[_Chain]:
    if len(sides := split(tokens, "=")) > 1 and any(token.text == "(" for token in sides[0]):
        raise source.error(tokens[0].position, "a second equation starts here; give one at a time")
    names = {token.text for token in tokens if token.kind == "name"}
    own = [name for name in names if name in _ALSO_CONSTANTS or names == {"e"}]
    known = {**{name: sp.Symbol(name, real=True) for name in own}, **symbols}
    # Real values only are tried, and those are their own real parts.
    tokens = [token for token in tokens if token.text != "Re"]
    word = tokens.pop() if _ends_in_a_set(tokens) else None
    parser = Parser(source, tokens, Vocabulary(known, is_open=True))
    start = parser.peek()
    unsolved = parser.error(start, "this is no range of one symbol, such as 0 < p < 1")
    terms = [parser.as_number(start, parser.sum())]
    signs: list[str] = []
    if word or parser.take("in"):
        if not terms[0].is_Symbol:
            raise unsolved
        bounds = found.setdefault(terms[0].name, Bounds())
        if parser.at("(", "["):
            low, *signs, high = interval(parser)
            terms = [low, terms[0], high]
        else:
            name = _name_of_a_set([word] if word else parser.pop_the_rest())
            if name not in _SETS:
                raise parser.error(start, "expected an interval, or one of the sets R, Z and N")
            is_whole, lower_bound = _SETS[name]
            bounds.is_whole |= is_whole
            if lower_bound is None:
                return
            least, comparison = lower_bound
            terms, signs = [sp.Integer(least), terms[0]], [comparison]
    while sign := parser.take(*COMPARISONS):
        signs.append(sign.text)
        terms.append(parser.as_number(sign, parser.sum()))
    parser.expect_the_end()
    if all(sign in _MIRRORED for sign in signs):
        terms, signs = terms[::-1], [_MIRRORED[sign] for sign in signs[::-1]]
    if not signs or (len(signs) > 1 and not set(signs) <= {"<", "<="}):
        raise unsolved
    if isinstance(terms[0], sp.Abs) and signs in (["<"], ["<="]):
        terms, signs = [-terms[1], terms[0].args[0], terms[1]], signs * 2
    yield _Chain(terms, signs, unsolved)


def _ends_in_a_set(tokens: list[Token]) -> bool:
    """As "n integer" does. After an operator, as in x < R, the word is a symbol."""
    if len(tokens) < 2 or tokens[-2].kind == "operator":
        return False
    return tokens[-1].text in (*_SET_WORDS, "Integers")


def _name_of_a_set(tokens: list[Token]) -> str:
    words = [token.text for token in tokens if token.text not in "_^{}"]
    return "".join(_SET_WORDS.get(word, word) for word in words)


def _add(chain: _Chain, order: list[sp.Symbol], found: dict[str, Bounds]) -> None:
    """Neighbours bound each other. Where that falls to the other one, the next but one serves."""
    taken: set[tuple[sp.Symbol, bool]] = set()
    pairs = sorted(itertools.combinations(range(len(chain.terms)), 2), key=lambda p: p[1] - p[0])
    for left, right in pairs:
        gap = chain.terms[right] - chain.terms[left]
        signs = chain.signs[left:right]
        are_neighbours = right == left + 1
        if gap.has(sp.oo, -sp.oo):
            for symbol in chain.terms[left].free_symbols | chain.terms[right].free_symbols:
                found.setdefault(symbol.name, Bounds())
            continue
        symbol = max(gap.free_symbols, key=order.index, default=None)
        slope = sp.nan if symbol is None else gap.diff(symbol)
        if symbol is None or not (slope.is_number and slope.is_nonzero):
            if are_neighbours:
                raise chain.unsolved
            continue
        value = -gap.xreplace({symbol: 0}) / slope
        bound = (value, "<" in signs)
        bounds = found.setdefault(symbol.name, Bounds())
        is_low = bool(slope > 0)
        if signs == ["!="]:
            bounds.excluded.append(value)
        elif signs == ["="]:
            bounds.lows.append(bound)
            bounds.highs.append(bound)
        elif are_neighbours or (symbol, is_low) not in taken:
            side = bounds.lows if is_low else bounds.highs
            side.append(bound)
            taken.add((symbol, is_low))
