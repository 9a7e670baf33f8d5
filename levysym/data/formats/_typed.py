"""From files whose columns have types to a grid: .npy, Parquet, and R's .rds and .RData."""

import importlib
import io
import math
import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from levysym._errors import InputError
from levysym.data._cells import Cells
from levysym.data._grid import Grid, check_size, locate
from levysym.data._messages import listing, option
from levysym.data._request import Request
from levysym.data._source import check_bytes

Columns = list[tuple[str, Any]]

_START_OF_R = re.compile(
    rb"RD[AX][23]\n"  # a workspace
    rb"|X\n\0\0\0[\2\3]"  # one object, in binary
    rb"|A\n[23]\n\d{6}\n\d{6}\n"  # one object, as text
)


def _reader(content: bytes) -> tuple[str, Callable[[bytes, Request], Columns]] | None:
    if content.startswith(b"\x93NUMPY"):
        return "NumPy", _npy
    if content.startswith(b"PAR1") and (content.endswith(b"PAR1") or b"\0" in content[:1000]):
        return "Parquet", _parquet
    if _START_OF_R.match(content):
        return "R", _r
    return None


def is_typed(content: bytes) -> bool:
    return _reader(content) is not None


def read_typed(content: bytes, request: Request) -> Grid:
    """The rows count as lines from 1. Numbers are written out exactly."""
    kind, read = _reader(content) or ("NumPy", _npy)
    needless = ["decimal", "delimiter", "header"]
    if kind != "R":
        needless.append("sheet")
    for name in needless:
        request.refuse(f"a {kind} file, which knows its own layout", name)
    try:
        columns = read(content, request)
    except (InputError, ImportError, MemoryError):
        raise
    except Exception as error:  # each library has errors of its own
        raise InputError(f"The {kind} file is damaged or cannot be read ({error}).") from error
    rows = len(columns[0][1]) if columns else 0
    check_size(rows, len(columns))
    cells = Cells.of(text for _, values in columns for text in _spelt(values))
    cells = cells.reshape(len(columns), rows).transpose()
    request.decimal = "."
    names = [name for name, _ in columns]
    return Grid(cells, np.arange(1, rows + 1), np.full(rows, len(columns)), names)


def _spelt(values: Any) -> Iterator[str]:
    import pandas as pd

    column = pd.Series(values)
    if column.dtype.kind == "f":
        column = column.astype(np.float64)
    # str gives the shortest digits of a float, and a duration as pandas prints it.
    for value, is_missing in zip(column.tolist(), column.isna().tolist(), strict=True):
        yield "NA" if is_missing else str(value).strip().replace("\0", "")


def _needs(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise ImportError(
            f'Reading this file needs {module.partition(".")[0]}: pip install "levysym[{extra}]"'
        ) from None


def _of_an_array(array: Any, names: Any = None) -> Columns:
    if array.dtype.names:
        return [(name, array[name]) for name in array.dtype.names]
    if array.ndim > 2:
        raise InputError(f"The array has {array.ndim} dimensions. Save one column or a table.")
    array = array.astype(array.dtype.newbyteorder("="), copy=False)
    is_a_vector = array.ndim < 2 or (len(array) == 1 and names is None)
    table = array.reshape(-1, 1) if is_a_vector else array
    check_size(*table.shape)
    names = [""] * table.shape[1] if names is None else names
    return [(str(name), column) for name, column in zip(names, table.T, strict=True)]


def _npy(content: bytes, _request: Request) -> Columns:
    file = io.BytesIO(content)
    if np.lib.format.read_magic(file) == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(file)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(file)
    if dtype.hasobject:
        raise InputError(
            "The array holds pickled objects, which could run code. Save it as floats."
        )
    check_size(math.prod(shape), 1)
    check_bytes(math.prod(shape) * dtype.itemsize)
    return _of_an_array(np.load(io.BytesIO(content), allow_pickle=False))


def _parquet(content: bytes, _request: Request) -> Columns:
    file = _needs("pyarrow.parquet", "parquet").ParquetFile(io.BytesIO(content))
    facts = file.metadata
    check_size(facts.num_rows, facts.num_columns)
    check_bytes(sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups)))
    table = file.read(use_threads=False)
    names = ["" if name.startswith("__index_level") else name for name in table.column_names]
    columns = [(name, c.to_pandas()) for name, c in zip(names, table.columns, strict=True)]
    return sorted(columns, key=lambda column: bool(column[0]))  # row names come first


def _r(content: bytes, request: Request) -> Columns:
    rdata = _needs("rdata", "r")

    def sized(expand: Any) -> Any:
        def guarded(state: Any) -> Any:  # 1:1e10 is stored as three numbers
            check_size(int(state.value[0]), 1)
            return expand(state)

        return guarded

    compact = rdata.parser.DEFAULT_ALTREP_MAP
    compact = {key: sized(f) if b"compact" in key else f for key, f in compact.items()}
    classes = {**rdata.conversion.DEFAULT_CLASS_MAP, "difftime": _difftime, "Date": _date}
    classes |= {"POSIXct": _moment, "Surv": _survival}
    is_a_workspace = content.startswith(b"RD")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of each class that it passes over, such as tibble's
        parsed = rdata.parser.parse_data(
            content, extension=".rda" if is_a_workspace else ".rds", altrep_constructor_dict=compact
        )
        found = rdata.conversion.convert(parsed, classes, default_encoding=request.encoding)
    if isinstance(found, dict):  # a workspace, or a list
        return _of_an_r_object(*_chosen(found, request))
    request.refuse("one R object", "sheet")
    return _of_an_r_object("", found)


def _chosen(objects: dict[str, Any], request: Request) -> tuple[str, Any]:
    names = list(map(str, objects))
    if request.sheet is None and len(names) != 1:
        raise InputError(
            f"The file holds {len(names)} objects: {listing(list(map(repr, names)))}. "
            f"Choose one with {option('sheet')}."
        )
    index = 0 if request.sheet is None else locate(request.sheet, names, "sheet", request.notes)
    return names[index], list(objects.values())[index]


def _of_an_r_object(name: str, value: Any) -> Columns:
    if hasattr(value, "columns"):
        return [(str(key), value.iloc[:, k]) for k, key in enumerate(value.columns)]
    if isinstance(value, dict | list) or not hasattr(value, "ndim"):
        raise InputError("The R object is no vector, matrix or data frame. Save one of those.")
    if value.ndim == 1:
        return [(name, getattr(value, "values", value))]
    dims: Any = getattr(value, "dims", ())
    names = value.coords[dims[1]].values if len(dims) == 2 and dims[1] in value.coords else None
    return _of_an_array(np.asarray(value) if dims else value, names)


def _numbers(values: Any) -> list[float]:
    return list(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan).tolist())


def _difftime(values: Any, attributes: Any) -> Any:
    unit = attributes["units"][0]
    return np.array(["NA" if math.isnan(v) else f"{v!r} {unit}" for v in _numbers(values)])


def _date(values: Any, _attributes: Any, unit: Any = "D") -> Any:
    import pandas as pd

    return pd.to_datetime(_numbers(values), unit=unit).to_numpy()


def _moment(values: Any, attributes: Any) -> Any:
    return _date(values, attributes, "s")


def _survival(_values: Any, _attributes: Any) -> Any:
    raise InputError("The file holds a Surv object. Save its time and status as two columns.")
