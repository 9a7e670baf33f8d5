"""The progress bar of a long run."""

import sys
import time
from typing import Any

_SECONDS_BEFORE_A_BAR = 2


def is_a_terminal(stream: Any) -> bool:
    """A stream may be None, closed, or a logger's stand-in with nothing but `write`."""
    try:
        return bool(stream.isatty())
    except (AttributeError, ValueError):
        return False


class Bar:
    """A progress bar. Unless asked for, it appears only for a long run that someone watches."""

    def __init__(self, activity: str, total: float, wanted: bool | None = None) -> None:
        self._activity, self._total, self._done = activity, total, 0.0
        self._bar: Any = None
        self._due = time.monotonic()
        if wanted is None:
            wanted = "ipykernel" in sys.modules or is_a_terminal(sys.stderr)
            self._due += _SECONDS_BEFORE_A_BAR
        self._wanted = wanted and hasattr(sys.stderr, "write")

    def advance(self, work: float) -> None:
        self._done = min(self._done + work, self._total)
        if self._bar is not None:
            self._bar.update(self._done - self._bar.n)
        elif self._wanted and time.monotonic() >= self._due:
            from tqdm import tqdm

            layout = self._activity + " {percentage:3.0f}%|{bar}| {remaining} left"
            self._bar = tqdm(total=self._total, initial=self._done, leave=False, bar_format=layout)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
