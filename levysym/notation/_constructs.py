"""Notation with a shape of its own: integrals, sums, cases, indicators, fractions and roots."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from ._functions import FUNCTIONS, indicator, is_a_condition
from ._names import applied, arguments
from ._reader import Reader
from ._tokens import Token, split, text_of, without_the_full_stop

_WHOLE_RANGES = {"Reals": (-sp.oo, sp.oo), "Reals_+": (0, sp.oo), "Reals^+": (0, sp.oo)}
_AT_A_BRACKET = {"(": "<", ")": "<", "[": "<=", "]": "<="}
"""How the end of an interval compares with its members."""


def _integral(reader: Reader, token: Token) -> sp.Expr:
    lower, upper = reader.scripts()
    whole = _WHOLE_RANGES.get("".join(t.text for t in lower or () if t.text not in "{}"))
    if lower is not None and upper is not None:
        limits = reader.number_in(lower), reader.number_in(upper)
    elif whole is not None and upper is None:
        limits = whole
    else:
        raise reader.error(token, "this integral needs both limits, as in \\int_0^1")
    starts_with_two = reader.peek().kind == reader.peek(1).kind == "differential"
    if starts_with_two:
        raise reader.error(token, "which variable has which limits? Put each d after its integral")

    # The differential is a factor, wherever it stands. Terms before its own belong to it too.
    reader.integrands += 1
    earlier, sign = sp.S.Zero, 1
    while True:
        term = sign * reader.as_number(token, reader.product())
        if own := [d for d in sp.Mul.make_args(term) if d in reader.differentials]:
            break
        if term.has(*reader.differentials) or not reader.at("+", "-"):
            raise reader.error(token, "this integral needs a differential such as dx, as a factor")
        earlier += term
        sign = 1 if reader.pop().text == "+" else -1
    reader.integrands -= 1
    first = min(own, key=lambda d: reader.differentials[d][0].position)
    mark, variable = reader.differentials.pop(first)
    # In ∫f dx / ∫g dx the second is no part of the first.
    outside = []
    for factor in sp.Mul.make_args(term / first):
        is_another = factor.has(sp.Integral, sp.Sum) and variable not in factor.free_symbols
        if factor in own or is_another:
            outside.append(factor)
    if earlier != 0 and set(outside) - set(own):
        raise reader.error(mark, "put the terms of this integrand in brackets")
    integrand = earlier + term / first / sp.Mul(*outside)
    return reader.built(token, sp.Integral, integrand, (variable, *limits)) * sp.Mul(*outside)


def _sum(reader: Reader, token: Token) -> sp.Expr:
    lower, upper = reader.scripts()
    parts = split(lower or [], "=", ">=")
    has_no_end = upper is None and any(part.text == ">=" for part in lower or ())
    if len(parts) != 2 or (upper is None and not has_no_end):
        raise reader.error(token, "this sum needs both limits, as in \\sum_{k=0}^n")
    index, first = map(reader.number_in, parts)
    last = sp.oo if upper is None else reader.number_in(upper)
    reader.integrands += 1
    term = reader.as_number(token, reader.product())
    reader.integrands -= 1
    factors = sp.Mul.make_args(term)
    outside = sp.Mul(*(factor for factor in factors if factor in reader.differentials))
    return reader.built(token, sp.Sum, term / outside, (index, first, last)) * outside


def _without_punctuation(tokens: list[Token]) -> list[Token]:
    """And without the word "if"."""
    tokens = [t for t in tokens if not (t.kind == "operator" and t.text == "for")]
    return without_the_full_stop(tokens)


def _cases(reader: Reader, token: Token) -> sp.Expr:
    reader.put_back(token)
    rows = []
    for row in filter(None, map(_without_punctuation, split(reader.group(), "row"))):
        value, *rest = map(_without_punctuation, split(row, "column"))
        condition = [token for part in rest for token in part]
        if not condition:
            raise reader.error(row[0], "each case is a value, then &, and then its condition")
        holds = sp.true if condition[0].text == "else" else _condition(reader, condition)
        rows.append((reader.number_in(value), holds))
    return reader.built(token, sp.Piecewise, *rows)


def _condition(reader: Reader, tokens: list[Token]) -> Any:
    """Commas join its parts, as in x > 0, y > 0."""
    parts = []
    for part in split(tokens, ","):
        with reader.reading(part):
            parts.append(reader.expression())
            if not is_a_condition(parts[-1]):
                raise reader.unexpected("a comparison such as <")
    return sp.And(*parts)


def interval(reader: Reader) -> tuple[sp.Expr, str, str, sp.Expr]:
    """Such as (0, 1], as its ends and the comparisons of a member with them."""
    if not (opening := reader.take("(", "[")):
        raise reader.unexpected("an interval such as (0, 1]")
    low = reader.as_number(opening, reader.sum())
    reader.expect(",")
    high = reader.as_number(opening, reader.sum())
    if not (closing := reader.take(")", "]")):
        raise reader.unexpected("')' or ']'")
    return low, _AT_A_BRACKET[opening.text], _AT_A_BRACKET[closing.text], high


def within(member: sp.Expr, low: sp.Expr, left: str, right: str, high: sp.Expr) -> Any:
    return sp.And(sp.Rel(low, member, left), sp.Rel(member, high, right))


def is_an_indicator(reader: Reader) -> bool:
    """Such as 1_{x > 0}, or I(x > 0)."""
    token = reader.peek()
    if token.kind == "name" and token.text == "ind":
        return reader.at("_", "\\{", ahead=1)
    if token.text not in ("1", "I", "chi") or reader.vocabulary.symbol(token.text) is not None:
        return False
    has_a_subscript = reader.at("_", ahead=1) and reader.at("{", ahead=2)
    # Without brackets in its subscript, I_{n} is a Bessel function.
    if has_a_subscript and (token.text != "I" or reader.at("\\{", "[", "(", ahead=3)):
        return True
    if not (token.text == "I" and reader.at("(", "\\{", ahead=1)):
        return False
    reader.pop()
    inside = reader.peek_group()
    reader.put_back(token)
    return len(split(inside, "<", "<=", ">", ">=", "in")) > 1


def indicator_of(reader: Reader) -> sp.Expr:
    token = reader.pop()
    inside = reader.argument() if reader.take("_") else reader.group()
    if inside and inside[0].text == "\\{" and inside[-1].text == "\\}":
        inside = inside[1:-1]
    is_an_interval = inside and inside[0].text in "([" and len(split(inside[1:-1], ",")) == 2
    if not is_an_interval:
        return reader.built(token, indicator, _condition(reader, inside))
    with reader.reading(inside):
        ends = interval(reader)
    if not reader.at("("):
        raise reader.unexpected("the variable in brackets")
    return indicator(reader.built(token, within, reader.number_in(reader.group()), *ends))


def _fraction(reader: Reader, token: Token) -> sp.Expr:
    top = reader.number_in(reader.argument(of_a_fraction=True))
    bottom = reader.number_in(reader.argument(of_a_fraction=True))
    if token.text == "binom":
        return applied(reader, token, FUNCTIONS["binomial"], [top, bottom], {})
    return reader.built(token, sp.Mul, top, reader.raised(token, bottom, sp.S.NegativeOne))


def _root(reader: Reader, token: Token) -> sp.Expr:
    degree = reader.number_in(reader.group()) if reader.at("[") else sp.Integer(2)
    has_a_bar = reader.is_latex or reader.at("(", "{")
    radicand = reader.number_in(reader.argument())
    if not has_a_bar and reader.starts_a_factor() and not reader.peek().gap:
        more = reader.as_number(token, reader.factor())
        raise reader.two_ways(token, f"sqrt({radicand})*{more}", f"sqrt({radicand}*{more})")
    exponent = reader.raised(token, degree, sp.S.NegativeOne)
    if degree.is_odd and not radicand.is_nonnegative:  # the cube root of -8 is -2
        return sp.sign(radicand) * reader.raised(token, abs(radicand), exponent)
    return reader.raised(token, radicand, exponent)


def _hypergeometric(reader: Reader, token: Token) -> sp.Expr:
    """Such as {}_2F_1(a, b; c; z), from its first subscript on."""
    upper = reader.argument()
    letter = reader.pop()
    lower, power = reader.scripts()
    name = f"hyp{text_of(upper)}f{text_of(lower or [])}"
    if letter.text != "F" or name not in reader.vocabulary.functions or not reader.at("(", "["):
        raise reader.error(token, "a subscript needs a name before it")
    value = applied(reader, letter, FUNCTIONS[name], arguments(reader, {}), {})
    return value if power is None else reader.raised(letter, value, reader.number_in(power))


CONSTRUCTS: dict[str, Callable[[Reader, Token], sp.Expr]] = {
    "int": _integral,
    "sum": _sum,
    "cases": _cases,
    "frac": _fraction,
    "binom": _fraction,
    "root": _root,
    "_": _hypergeometric,
}
"""By the operator that they start with."""
