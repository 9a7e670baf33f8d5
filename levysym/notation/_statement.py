"""An equation as it is pasted: its sides, and the conditions that follow it."""

import re

import sympy as sp

from ._grammar import parse_tokens
from ._reader import Vocabulary
from ._tokens import QUAD, Source, Token, is_one_group, split, top_level, without_the_full_stop

_RELATIONS = ("<", "<=", ">", ">=", "in", "=", "!=")
_SIGNS = ("=", "+", "-", "*")
_SHAPES = {"name": "a", "number": "n"}
_SCRIPTS = r"(?:[_^](?:[an]|\{[^{}]*\}|\([an]\))|')*"
_A_NAME = re.compile(rf"a{_SCRIPTS}(?:\(a{_SCRIPTS}(?:[,;|]a{_SCRIPTS})*\)|\[[^\[\]]*\])?")
"""In the shapes of tokens: a for a name, n for a number."""


class Statement:
    def __init__(self, text: str) -> None:
        self.source = Source(text)
        tokens = without_the_full_stop(self.source.tokens())
        # Wikipedia and \boxed put braces around the whole.
        while is_one_group(tokens) and tokens[0].text == "{" and tokens[-1].text == "}":
            tokens = without_the_full_stop(tokens[1:-1])
        end = _start_of_the_conditions(tokens)
        self.sides = split(tokens[:end], "=")
        self.conditions = tokens[end:]

    def without_its_name(self, vocabulary: Vocabulary, needed: int) -> list[list[Token]]:
        """The sides, less a first one that only names the quantity, if `needed` are left."""
        first, *rest = self.sides
        if not first:  # as in a line that continues another
            return rest or self.sides
        is_a_symbol = len(first) == 1 and vocabulary.symbol(first[0].text) is not None
        shapes = "".join(_SHAPES.get(token.kind, token.text) for token in first)
        is_a_call = any(token.text in ("Integrate", "NIntegrate", "Sum") for token in first)
        is_a_name = _A_NAME.fullmatch(shapes) and not is_a_symbol and not is_a_call
        return rest if is_a_name and len(rest) >= needed else self.sides

    def read(self, vocabulary: Vocabulary, needed: int = 1) -> list[sp.Expr]:
        sides = self.without_its_name(vocabulary, needed)
        return [parse_tokens(self.source, side, vocabulary) for side in sides]


def _start_of_the_conditions(tokens: list[Token]) -> int:
    for index, token in top_level(tokens):
        if token.kind == "operator" and token.text in (",", ";", "for"):
            return index
        follows_a_sign = index == 0 or tokens[index - 1].text in _SIGNS
        is_set_apart = token.gap == QUAD and not follows_a_sign and token.text not in _SIGNS
        if is_set_apart and _are_conditions(tokens[index:]):
            return index
    return len(tokens)


def _are_conditions(tokens: list[Token]) -> bool:
    """Such as (a > 0) or n = 1, but not the dx = 1 that ends an equation."""
    if tokens[0].text == "(" and tokens[-1].text == ")":
        return len(split(tokens[1:-1], *_RELATIONS)) > 1
    if len(split(tokens, *_RELATIONS)) == 1:
        return False
    left, *others = split(tokens, "=")
    return len(left) < 2 or not others
