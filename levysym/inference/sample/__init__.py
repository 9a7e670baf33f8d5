"""A user's data, and how they were recorded."""

from . import arguments
from ._floats import Array, as_floats
from ._groups import Group, PlainGroup, RecordedGroup, Table
from ._reading import as_tables, read
from ._recorded import UNTRUNCATED, Recorded, recorded
from ._rounding import Bins, Grid
from ._samples import Samples
from ._windows import Need, Window, require_exact, require_observations, window

__all__ = [
    "UNTRUNCATED",
    "Array",
    "Bins",
    "Grid",
    "Group",
    "Need",
    "PlainGroup",
    "Recorded",
    "RecordedGroup",
    "Samples",
    "Table",
    "Window",
    "arguments",
    "as_floats",
    "as_tables",
    "read",
    "recorded",
    "require_exact",
    "require_observations",
    "window",
]
