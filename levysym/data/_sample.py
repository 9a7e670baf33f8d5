"""The public reader, which runs the steps from a source to a Series."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from levysym._errors import InputError
from levysym._marks import Marks, Unit
from levysym.data import _recording, _strays
from levysym.data._columns import choose_column
from levysym.data._grid import Grid, locate
from levysym.data._layout import find_table
from levysym.data._messages import option
from levysym.data._request import Request
from levysym.data._source import Source
from levysym.data._totals import count_data_rows
from levysym.data._values import read_values
from levysym.data.formats import load

if TYPE_CHECKING:
    import pandas as pd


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
    skip_rows: int | Iterable[int] | None = None,
    comment: str | None = None,
    unit: str | None = None,
) -> pd.Series:
    r"""Read one column of numbers from text, .xlsx, .npy, Parquet, .rds or .RData.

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
        The sheet of a workbook or the object in an .RData file, given like `column`.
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
        Texts that count as missing, besides an empty cell, NA, N/A, #N/A, <NA>, NaN, NaT, null
        and None. Letter case is ignored.
    event, censored : str or int, optional
        A column of flags, given like `column`. In `event`, 1 or true means that the value was
        observed, and in `censored` that it is right-censored. Cells such as >60, 60+ and <0.3 are
        censored without either.
    counts : str or int, optional
        A column that says how often each value occurred.
    resolution, rounding, truncation : optional
        As for `recorded`. They describe the file's values, before any reciprocal.
    skip_rows : int or list of int, optional
        How many lines to leave out at the top, or which ones, counted from 1.
    comment : str, optional
        The text that comment lines start with, besides #.
    unit : {"ps", "ns", "us", "ms", "s", "min", "h", "d", "wk"}, optional
        The unit of time that durations are returned in. ``attrs["unit"]`` names it.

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

    Notes
    -----
    The first 1,000 rows decide the layout, and every row is then checked against it. A column
    is chosen unasked only if no other could be the one meant. Each number is the float64
    nearest to its text, as with `float`. The whole file is held in memory.

    References
    ----------
    Workbooks are read with openpyxl, Parquet with pyarrow and R's files with rdata. The
    specifications of those formats were not consulted.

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
    request = Request(
        column=column,
        other_columns=_given(by=by, event=event, censored=censored, counts=counts),
        sheet=sheet,
        decimal=decimal,
        delimiter=delimiter,
        encoding=encoding,
        header=header,
        na_values=na_values,
        skip_rows=skip_rows,
        comment=comment,
        unit=unit,
    )
    settings = _given(resolution=resolution, rounding=rounding, truncation=truncation)
    try:
        return _read(source, request, settings, reciprocal)
    except MemoryError:
        pass  # leaving the block frees what was read
    raise InputError(
        "The file does not fit in the memory at hand. Save only the columns that you need."
    )


def _read(
    source: Source, request: Request, settings: dict[str, Any], reciprocal: bool
) -> pd.Series:
    import pandas as pd

    grid, file_name = load(source, request)
    table = find_table(grid, request)
    names, body, notes = table.names, table.body, request.notes
    used = {name: locate(key, names, name, notes) for name, key in request.other_columns.items()}
    index = choose_column(names, body, used, request)
    values, right, left, unit, joined = read_values(table, index, used, request)
    end = count_data_rows(body, index, names[index], values, notes)
    body, values = body[:end], values[:end]
    if np.isnan(values).all():
        raise InputError(f"Column {index + 1} holds no numbers, only missing values.")
    if index > 0 and 0 not in used.values():
        _strays.check_for_a_trailer(body, request)
    if names == [""]:
        notes += _strays.notes_on_a_count(values, body.lines)
    notes += _strays.notes_on_codes(values, body.lines)

    name = names[index] or file_name
    sample = pd.Series(
        _invert(values, body.lines, "resolution" in settings) if reciprocal else values,
        index=_index(body, names, used.get("by")),
        name=f"1/{name}" if reciprocal else name,
        copy=False,
    )
    marked = right[:end], left[:end]
    by_value = _recording.by_value(body, index, used, ~np.isnan(values), marked, request)
    taken = used | {"column": index} | {f"part {other}": other for other in joined}
    sample.attrs["notes"] = notes + _recording.unused_columns(names, body, taken)
    if by_value or settings:
        sample.attrs["recorded"] = Marks(body.lines, values.copy(), by_value, settings, reciprocal)
    if unit:
        sample.attrs["unit"] = Unit(f"1/{unit}" if reciprocal else unit, sample.to_numpy(copy=True))
    return sample


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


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
        return pd.Index(body.lines, name="line", copy=False)
    labels = body.cells[:, group]
    if not labels.filled.all():
        raise InputError(
            f"Line {body.lines[labels.filled.argmin()]} has no group label for {option('by')}. "
            "Fill it in, with NA if it is unknown."
        )
    # Two levels of one name could not be told apart.
    name = names[group] if names[group] not in ("", "line") else "group"
    return pd.MultiIndex.from_arrays([labels.tolist(), body.lines], names=[name, "line"])
