"""What a file says about how its values were recorded. The reader writes it, and tests read it."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

ROUNDINGS = {"nearest": 0.5, "up": 1.0, "down": 0.0}
"""How many steps below a rounded value its interval starts."""


@dataclass(frozen=True, eq=False, repr=False)
class Marks:
    """Kept in ``attrs["recorded"]`` of a Series.

    pandas hands `attrs` on to whatever is computed from a Series, be it a slice or a reciprocal.
    With the lines and the values, the marks can follow the first and notice the second.
    """

    lines: NDArray[Any]
    values: NDArray[Any]
    """As the file has them, before any reciprocal."""
    by_value: dict[str, NDArray[Any]]
    settings: dict[str, Any]
    """These two hold the arguments of `recorded`."""
    reciprocal: bool

    def __deepcopy__(self, memo: Any) -> "Marks":
        return self  # pandas would copy the arrays at every step

    def __repr__(self) -> str:
        return f"<marks for {', '.join([*self.by_value, *self.settings])}>"


class Unit(str):
    """Kept in ``attrs["unit"]``, with the values that it holds for, since x / 60 inherits it."""

    values: NDArray[Any]

    def __new__(cls, name: str, values: Any = ()) -> "Unit":
        unit = super().__new__(cls, name)
        unit.values = values
        return unit

    def __deepcopy__(self, memo: Any) -> "Unit":
        return self
