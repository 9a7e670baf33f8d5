"""A user's data, and how they were recorded."""

from . import arguments
from ._samples import Array, Group, Samples, as_floats, read
from ._windows import Need, Window, require_observations, window

__all__ = [
    "Array",
    "Group",
    "Need",
    "Samples",
    "Window",
    "arguments",
    "as_floats",
    "read",
    "require_observations",
    "window",
]
