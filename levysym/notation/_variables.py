"""The variables of integrals and sums, which are in play before the text has named them."""

from dataclasses import replace

from ._reader import Vocabulary
from ._tokens import Source, Token

_BINDERS = {"Integral", "Sum", "Integrate", "NIntegrate", "integrate"}


def with_differentials(source: Source, tokens: list[Token], vocabulary: Vocabulary) -> list[Token]:
    """Make one token of each dx, whose text is the variable."""
    integrals = sum(token.text == "int" and token.kind == "operator" for token in tokens)
    # Where the author sets the d upright, any other d is a symbol.
    is_marked = any(token.kind == "differential" for token in tokens)
    found: list[Token] = []
    rest = tokens[::-1]
    while rest:
        token = rest.pop()
        is_a_d = integrals > 0 and not is_marked and token.kind == "name" and token.text[0] == "d"
        if is_a_d and token.is_word and len(token.text) == 2:
            rest.append(replace(token, text=token.text[1]))
            token = replace(token, text="d")
        is_a_d = is_a_d and token.text == "d" and bool(rest) and rest[-1].kind == "name"
        if is_a_d or token.kind == "differential":
            token = replace(token, kind="differential", text=_variable(source, token, rest))
        found.append(token)
    differentials = [token for token in found if token.kind == "differential"]
    if len(differentials) > integrals:
        way_out = "write it as \\mathrm{d}x" if vocabulary.symbol("d") is not None else "remove one"
        problem = f"there are more differentials than integrals; {way_out}"
        raise source.error(differentials[-1].position, problem)
    return found


def _variable(source: Source, mark: Token, rest: list[Token]) -> str:
    if not rest or rest[-1].kind != "name":
        raise source.error(mark.position, "expected a variable after this d")
    name = rest.pop().text
    while rest and rest[-1].text == "'":
        name += rest.pop().text
    if len(rest) > 1 and rest[-1].text == "_":
        name += rest.pop().text
        if rest[-1].text != "{":
            return name + rest.pop().text
        while rest and (text := rest.pop().text) != "}":
            name += text.strip("{")
    if rest and rest[-1].text == "(" and not rest[-1].gap and name[0].isupper():
        raise source.error(mark.position, f"write d{name}(x) as its density times dx")
    return name


def bound_names(tokens: list[Token]) -> list[str]:
    names = [token.text for token in tokens if token.kind == "differential"]
    texts = [token.text.rpartition(".")[2] for token in tokens]
    has_a_binder = bool(_BINDERS.intersection(texts))
    for index, token in enumerate(tokens):
        before = texts[max(index - 2, 0) : index]
        after = texts[index + 1 : index + 2]
        is_an_index = "sum" in texts and before == ["_", "{"] and after in (["="], [">="])
        is_in_a_range = has_a_binder and before in ([",", "("], [",", "{"]) and after == [","]
        is_after_lambda = before[-1:] == ["lambda"] and after == [":"]
        is_an_argument = before == ["function", "("] or is_after_lambda
        if token.kind == "name" and (is_an_index or is_in_a_range or is_an_argument):
            names.append(token.text)
    return names
