"""An equation as it is pasted: its sides, and the conditions that follow it."""

import re

import sympy as sp

from ._grammar import parse_tokens
from ._reader import Vocabulary
from ._tokens import QUAD, Source, Token, split, top_level

_RELATIONS = ("<", "<=", ">", ">=", "in", "=", "!=")
_SCRIPTS = r"(?:[_^](?:[an]|\{[^{}]*\}|\([an]\))|')*"
_A_NAME = re.compile(rf"a{_SCRIPTS}(?:\(a{_SCRIPTS}(?:[,;|]a{_SCRIPTS})*\)|\[[^\[\]]*\])?")
"""In the shapes of tokens: a for a name, n for a number."""


class Statement:
    def __init__(self, text: str) -> None:
        self.source = Source(text)
        tokens = without_the_full_stop(self.source.tokens())
        # Wikipedia and \boxed put braces around the whole.
        while len(list(top_level(tokens))) == 1 and (tokens[0].text, tokens[-1].text) == ("{", "}"):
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
        shapes = "".join({"name": "a", "number": "n"}.get(t.kind, t.text) for t in first)
        is_a_name = bool(_A_NAME.fullmatch(shapes)) and not is_a_symbol
        is_a_name &= not any(t.text in ("Integrate", "NIntegrate", "Sum") for t in first)
        return rest if is_a_name and len(rest) >= needed else self.sides

    def read(self, vocabulary: Vocabulary, needed: int = 1) -> list[sp.Expr]:
        sides = self.without_its_name(vocabulary, needed)
        return [parse_tokens(self.source, side, vocabulary) for side in sides]


def without_the_full_stop(tokens: list[Token]) -> list[Token]:
    while tokens and tokens[-1].kind == "operator" and tokens[-1].text in (".", ",", ";"):
        tokens = tokens[:-1]
    return tokens


def _start_of_the_conditions(tokens: list[Token]) -> int:
    for index, token in top_level(tokens):
        if token.kind == "operator" and token.text in (",", ";", "for"):
            return index
        follows_a_sign = index == 0 or tokens[index - 1].text in ("=", "+", "-", "*")
        if token.gap == QUAD and not follows_a_sign and token.text not in ("=", "+", "-", "*"):
            is_bracketed = token.text == "(" and tokens[-1].text == ")"
            rest = tokens[index + 1 : -1] if is_bracketed else tokens[index:]
            if len(split(rest, *_RELATIONS)) > 1 and (
                is_bracketed or len(split(rest, "=")[0]) < 2 or len(split(rest, "=")) == 1
            ):
                return index
    return len(tokens)
