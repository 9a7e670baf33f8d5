"""A user's samples, once they are checked and sorted."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._floats import Array
from ._groups import Group
from ._recorded import Recorded


@dataclass(frozen=True)
class Samples:
    """One sample or many. Omitting missing values can leave them with different sizes."""

    name: str
    shape: tuple[int, ...]
    labels: tuple[str, ...] | None
    groups: tuple[Group, ...]
    """From the smallest size to the largest."""
    omitted: Array
    notes: tuple[str, ...]
    recorded: Recorded | None = None
    warnings: tuple[str, ...] = ()
    unit: str | None = None

    def label(self, member: int) -> str:
        if not self.shape:
            return self.name
        index = ", ".join(map(str, np.unravel_index(member, self.shape)))
        return self.labels[member] if self.labels else f"sample {index}"

    def gather(self, by_group: Iterable[Any]) -> Array:
        """One value for each sample, in the user's order, from one array or value per group."""
        pairs = zip(self.groups, by_group, strict=True)
        values = np.concatenate([np.broadcast_to(part, len(g.members)) for g, part in pairs])
        return values[np.argsort(np.concatenate([group.members for group in self.groups]))]

    def shaped(self, by_group: Iterable[Any]) -> Any:
        """Those values as the user gets them: a number, or a read-only array."""
        values = self.gather(by_group).reshape(self.shape)
        values.flags.writeable = False
        return values if self.shape else values.item()

    def common(self, by_group: Iterable[Any]) -> Any:
        """The value that all groups have, or else an array."""
        values = list(by_group)
        return values[0] if len(set(values)) == 1 else self.shaped(values)
