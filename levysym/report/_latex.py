"""LaTeX that compiles with any engine, given the packages booktabs and amsmath."""

import unicodedata
from collections.abc import Iterable, Sequence

from ._document import Block, Cell, Document, Facts, Math, Note, Strong, Table, text

_ROOMY, _LINE = 66, 80
"""About how many characters fit across an article's page: as they are, and set tightly."""
_LONGEST_FORMULA = 120
"""A typeset formula cannot wrap, so a longer one is shown as text."""

_CHARACTERS = {
    **{ch: "\\" + ch for ch in "&%$#_{}"},
    **{ch: "{" + ch + "}" for ch in "[]*"},  # after \\ these would be read as its argument
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "-": "-{}",  # no ligature into a dash
    **{ch: ch for ch in "ßæÆøØåÅłŁœŒ°µ±×–—‘’“”…€£§"},
}
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030c\u0327"


def render(document: Document) -> str:
    heading = [rf"\textbf{{{_escape(document.title)}}}"] if document.title else []
    body = "\n\\par\\medskip\n".join([*heading, *map(_block, document.blocks)])
    return f"% Needs \\usepackage{{booktabs, amsmath}}\n\\begin{{center}}\n{body}\n\\end{{center}}"


def _character(ch: str) -> str:
    if ch in _CHARACTERS or ch.isascii():
        return _CHARACTERS.get(ch, ch)
    base, *marks = list(unicodedata.normalize("NFD", ch))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return "\\" + "`'^~\"vc"[_ACCENTS.index(marks[0])] + "{" + base + "}"
    # pdfLaTeX stops at a character that it has no font for; XeLaTeX and LuaLaTeX do not.
    return rf"\ifdefined\Umathchar {ch}\else{{[U+{ord(ch):04X}]}}\fi{{}}"


def _escape(cell: Cell, *, numeric: bool = False) -> str:
    if isinstance(cell, Math) and len(cell.text) <= _LONGEST_FORMULA:
        return f"${cell.latex}$"
    escaped = "".join(map(_character, text(cell)))
    if numeric or isinstance(cell, float):
        escaped = escaped.replace("-{}", "$-$")
    return rf"\textbf{{{escaped}}}" if isinstance(cell, Strong) else escaped


def _paragraph_column(share: float) -> str:
    return rf"p{{{share:.2f}\linewidth}}"


def _tabular(specification: str, lines: Iterable[str]) -> str:
    opening = rf"\begin{{tabular}}{{@{{}}{specification}@{{}}}}"
    return "\n".join([opening, r"\toprule", *lines, r"\bottomrule", r"\end{tabular}"])


def _row(cells: Sequence[Cell], numeric: Sequence[bool]) -> str:
    pairs = zip(cells, numeric, strict=True)
    return " & ".join(_escape(cell, numeric=flag) for cell, flag in pairs) + r" \\"


def _table(table: Table) -> str:
    indices = range(len(table.columns))
    numeric = [table.is_numeric(i) for i in indices]
    widths = [max(map(len, [table.columns[i], *table.texts(i)])) + 2 for i in indices]
    letters = ["r" if flag else "l" for flag in numeric]
    widest = widths.index(max(widths))
    if sum(widths) > _LINE and not numeric[widest]:
        letters[widest] = _paragraph_column(max(0.25, 1 - (sum(widths) - max(widths)) / _LINE))
    head = [_row(table.columns, [False] * len(numeric)), r"\midrule"] if table.has_a_header else []
    # A tabular cannot break across pages, so a long table is cut into several.
    pages = [table.rows[start : start + 42] for start in range(0, len(table.rows) or 1, 42)]
    parts = [_escape(table.title)] if table.title else []
    for rows in pages:
        lines = [*head, *(_row(row, numeric) for row in rows)]
        parts.append(_tabular("".join(letters), lines))
    body = "\n\\par\\nopagebreak[3]\\smallskip\n".join(parts)
    return rf"{{\small\setlength{{\tabcolsep}}{{3pt}}{body}}}" if sum(widths) > _ROOMY else body


def _block(block: Block) -> str:
    if isinstance(block, Note):
        return rf"\parbox{{\linewidth}}{{\small {_escape(block.text)}}}"
    if isinstance(block, Facts):
        long = any(len(text(value)) > _ROOMY / 2 for _, value in block.items)
        rows = (_row(item, (False, False)) for item in block.items)
        return _tabular("l" + (_paragraph_column(0.7) if long else "l"), rows)
    return _table(block)
