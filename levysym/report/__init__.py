"""Turns plain rows and arrays into summaries and plots. It knows no statistic. Not a public API."""

from ._document import (
    Block,
    Cell,
    Document,
    Facts,
    Math,
    Note,
    Strong,
    Table,
    number,
    pvalue,
    resolved,
    text,
)
from ._page import Figures, Section, page
from ._result import FORMATS, Record, Result

__all__ = [
    "FORMATS",
    "Block",
    "Cell",
    "Document",
    "Facts",
    "Figures",
    "Math",
    "Note",
    "Record",
    "Result",
    "Section",
    "Strong",
    "Table",
    "number",
    "page",
    "pvalue",
    "resolved",
    "text",
]
