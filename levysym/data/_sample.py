"""The public reader, which runs the steps from a source to a Series."""

from __future__ import annotations

import string
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym._marks import Marks
from levysym.data import _recording
from levysym.data._columns import choose_column
from levysym.data._comments import mute_comments
from levysym.data._delimiter import find_delimiter
from levysym.data._grid import HEAD, Grid, locate
from levysym.data._layout import find_table
from levysym.data._messages import option
from levysym.data._numbers import shown_mark, to_floats
from levysym.data._source import Source, decode, fetch
from levysym.data._text import split, unwrap
from levysym.data._totals import count_data_rows
from levysym.data._workbook import is_workbook, read_sheet

if TYPE_CHECKING:
    import pandas as pd

_DELIMITER_NAMES = {"tab": "\t", r"\t": "\t", "space": " "}


def read_sample(
    source: Source,
    *,
    column: str | int | None = None,
    sheet: str | int | None = None,
    by: str | int | None = None,
    reciprocal: bool = False,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    na_values: Iterable[str] | None = None,
    event: str | int | None = None,
    censored: str | int | None = None,
    counts: str | int | None = None,
    resolution: float | None = None,
    rounding: str | None = None,
    truncation: tuple[float | None, float | None] | None = None,
) -> pd.Series:
    r"""Read one column of numbers from delimited text or an .xlsx workbook.

    The layout is detected. Where a file reads two ways, the error names the option that
    settles it. The limits are 500 MB and 50 million cells.

    Parameters
    ----------
    source : path, "-" or file
        A path, "-" for standard input, or a file open in text or binary mode.
    column : str or int, optional
        A name in any letter case, or a position counted from 1. Needed if several columns
        hold numbers.
    sheet : str or int, optional
        The sheet of a workbook, given like `column`. Needed if several hold numbers.
    by : str or int, optional
        A column of group labels, given like `column`.
    reciprocal : bool, default False
        Return 1/x for each value x.
    decimal : {".", ","}, optional
        The decimal mark. The other of the two may separate thousands.
    delimiter : str, optional
        The character between fields, or "tab" or "space". A space stands for any white space.
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    header : bool, optional
        Whether a row of column names stands above the data.
    na_values : list of str, optional
        Texts that count as missing, besides an empty cell, NA, N/A, #N/A, <NA>, NaN, null and
        None. Letter case is ignored.
    event, censored : str or int, optional
        A column of flags, given like `column`. In `event`, 1 or true means that the value was
        observed, and in `censored` that it is right-censored. Cells such as >60, 60+ and <0.3 are
        censored without either.
    counts : str or int, optional
        A column that says how often each value occurred.
    resolution, rounding, truncation : optional
        As for `recorded`. They describe the file's values, before any reciprocal.

    Returns
    -------
    pandas.Series
        Correctly rounded float64 values, with NaN for missing ones. It is named after the
        column, or after the file if there is no header, and indexed by line number, or with
        `by` by group label and line number. ``attrs["notes"]`` lists in sentences whatever was
        skipped or guessed. A censored value stands at its limit; ``attrs["recorded"]`` says which
        they are and holds the other options on the recording, for tests and fits to follow.

    Raises
    ------
    ValueError
        If the file cannot be read, or can be read in more than one way.

    Examples
    --------
    >>> from io import StringIO
    >>> from levysym import read_sample
    >>> file = StringIO("January\nYear;Rainfall\n1981;29,3\n1982;\n1983;18,5\n")
    >>> sample = read_sample(file, column="rainfall")
    >>> sample
    line
    3    29.3
    4     NaN
    5    18.5
    Name: Rainfall, dtype: float64
    >>> sample.attrs["notes"]
    ["Skipped line 1 ('January') as a title above the header 'Year', 'Rainfall'."]
    """
    import pandas as pd

    if decimal not in (None, ".", ","):
        raise InputError(f"{option('decimal')} takes '.' or ',', not {decimal!r}.")
    if not isinstance(header, bool | None):
        raise InputError(f"header takes True, False or None, not {header!r}.")
    if not isinstance(encoding, str | None):
        raise InputError(f"encoding takes a name such as 'cp1252', not {encoding!r}.")
    delimiter = None if delimiter is None else _delimiter_mark(delimiter)
    missing = _as_texts(na_values)
    if event is not None and censored is not None:
        raise InputError(f"Give {option('event')} or {option('censored')}, not both.")
    others = _given(by=by, event=event, censored=censored, counts=counts)
    settings = _given(resolution=resolution, rounding=rounding, truncation=truncation)
    keys = [str(key).strip() for key in (column, *others.values()) if key is not None]
    notes: list[str] = []

    grid, file_name, delimiter = _load(source, sheet, decimal, delimiter, encoding, keys, notes)
    names, body = find_table(grid, header, keys, missing, notes)
    used = {parameter: locate(key, names, parameter, notes) for parameter, key in others.items()}
    index = choose_column(names, body, column, used, notes)
    cells, right, left = _recording.without_marks(body.cells[:, index], missing)
    values = to_floats(
        cells,
        body.lines,
        decimal=decimal,
        usual=_usual_mark(body, index, delimiter),
        na_values=missing,
        notes=notes,
    )
    end = count_data_rows(body, index, values, notes)
    body, values = body[:end], values[:end]
    if np.isnan(values).all():
        raise InputError(f"Column {index + 1} holds no numbers, only missing values.")

    sample = pd.Series(
        _invert(values, body.lines, resolution is not None) if reciprocal else values,
        index=_index(body, names, used.get("by")),
        name=names[index] or file_name,
    )
    marked = right[:end], left[:end]
    by_value = _recording.by_value(body, index, used, ~np.isnan(values), marked, decimal, notes)
    sample.attrs["notes"] = notes + _recording.unused_columns(names, body, used | {"column": index})
    if by_value or settings:
        sample.attrs["recorded"] = Marks(body.lines, values.copy(), by_value, settings, reciprocal)
    return sample


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _load(
    source: Source,
    sheet: str | int | None,
    decimal: str | None,
    delimiter: str | None,
    encoding: str | None,
    keys: list[str],
    notes: list[str],
) -> tuple[Grid, str, str | None]:
    """Return the cells, the name of the source and, for text, the delimiter."""
    content, name = fetch(source)
    if isinstance(content, bytes) and is_workbook(content):
        return read_sheet(content, sheet, decimal, notes), name, None
    if sheet is not None:
        raise InputError(f"The file is not an .xlsx workbook; leave out {option('sheet')}.")
    content = unwrap(mute_comments(decode(content, encoding, keys, notes), keys))
    delimiter = delimiter or find_delimiter(content, decimal)
    return split(content, delimiter, notes), name, delimiter


def _delimiter_mark(delimiter: str) -> str:
    mark = _DELIMITER_NAMES.get(str(delimiter), str(delimiter))
    if mark not in set(string.punctuation + " \t") - set('"#.+-'):
        raise InputError(
            f"{option('delimiter')} takes a mark such as ';', 'tab' or 'space', not {delimiter!r}."
        )
    return mark


def _as_texts(values: Iterable[str] | None) -> list[str]:
    if values is None:
        return []
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return [str(value).strip() for value in (values if several else [values])]


def _usual_mark(body: Grid, index: int, delimiter: str | None) -> str | None:
    """Return the decimal mark that the delimiter and the other columns suggest."""
    shown = set(map(shown_mark, np.delete(body.cells[:HEAD], index, axis=1).ravel()))
    if delimiter == ";" or "," in shown:
        return ","
    return "." if delimiter == "," or "." in shown else None


def _invert(
    values: NDArray[np.float64], lines: NDArray[np.int64], is_rounded: bool
) -> NDArray[np.float64]:
    with np.errstate(divide="ignore", over="ignore"):
        inverses = 1 / values
    if np.isinf(inverses).any() and not is_rounded:
        row = np.isinf(inverses).argmax()
        raise InputError(
            f"Line {lines[row]}: {values[row]:g} has no finite reciprocal. If it was rounded, give "
            f"the step with {option('resolution')}; if not, correct it."
        )
    return inverses


def _index(body: Grid, names: list[str], group: int | None) -> pd.Index:
    import pandas as pd

    if group is None:
        return pd.Index(body.lines, name="line")
    labels = body.cells[:, group]
    if (labels == "").any():
        raise InputError(
            f"Line {body.lines[(labels == '').argmax()]} has no group label for {option('by')}. "
            "Fill it in, with NA if it is unknown."
        )
    # Two levels of one name could not be told apart.
    name = names[group] if names[group] not in ("", "line") else "group"
    return pd.MultiIndex.from_arrays([labels, body.lines], names=[name, "line"])
