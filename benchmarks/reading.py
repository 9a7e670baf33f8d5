"""Time and peak memory of `read_sample` beside `pandas.read_csv`, for each layout of a file."""

import argparse
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from levysym import read_sample

from ._measure import peak_megabytes

ROUNDS = 5
_CHUNK = 10_000
_SITES = ("north", "south", "east", "west")
_AS_LETTERS = str.maketrans("0123456789", "aeioklmnst")


class Layout(NamedTuple):
    header: str
    row: str
    column: str | None = None
    separator: str = ","
    decimal: str = "."
    has_gaps: bool = False


LAYOUTS = {
    "one column": Layout("x\n", "{x:.10g}\n"),
    "17 digits": Layout("x\n", "{x:.17g}\n"),
    "CRLF": Layout("x\r\n", "{x:.10g}\r\n"),
    "a few NA": Layout("x\n", "{x:.10g}\n", has_gaps=True),
    "three columns of numbers": Layout("y,z,x\n", "{y:.10g},{z:.10g},{x:.10g}\n", "x"),
    "ID and label": Layout("id,site,x\n", "{row},{site},{x:.10g}\n", "x"),
    "date and label": Layout("day,site,x\n", "{day},{site},{x:.10g}\n"),
    "a different name in each row": Layout("name,x\n", "{name},{x:.10g}\n"),
    "R's write.csv": Layout('"","site","x"\n', '"{row}","{site}",{x:.15g}\n'),
    "NumPy's savetxt": Layout("y z x\n", "{y:.18e} {z:.18e} {x:.18e}\n", "x", " "),
    "comments on top": Layout("# gain 10\n# rate 200\nx\n", "{x:.10g}\n"),
    "semicolons, decimal commas": Layout("site;x\n", "{site};{x:.10g}\n", None, ";", ","),
}


def _name(row: int) -> str:
    return f"{row:08d}".translate(_AS_LETTERS)


def write(path: Path, rows: int, layout: Layout) -> None:
    """Write a Lévy sample in pieces, since a child process inherits this one's peak memory."""
    rng = np.random.default_rng(0)
    with path.open("w", newline="") as file:
        file.write(layout.header)
        for start in range(0, rows, _CHUNK):
            values = rng.standard_normal((_CHUNK, 3)) ** -2
            if layout.has_gaps:
                values[::1000] = np.nan
            day = str(np.datetime64("2020-01-01") + np.timedelta64(start // _CHUNK, "D"))
            text = "".join(
                layout.row.format(
                    row=row, day=day, site=_SITES[row % 4], name=_name(row), x=x, y=y, z=z
                )
                for row, (x, y, z) in enumerate(values.tolist(), start + 1)
            )
            file.write(text.replace("nan", "NA").replace(".", layout.decimal))


def measure(is_ours: bool, path: Path, layout: Layout) -> tuple[float, float, Any]:
    """Return the CPU seconds of one reading, the megabytes that it adds to the peak, and a sum."""
    memory, start = peak_megabytes(), time.process_time()
    if is_ours:
        sample = read_sample(path, column=layout.column)
    else:
        marks = {"sep": layout.separator, "decimal": layout.decimal}
        sample = pd.read_csv(path, skiprows=layout.header.count("#"), **marks)["x"]
    return time.process_time() - start, peak_megabytes() - memory, np.log(sample).sum()


def compare(path: Path, layout: Layout) -> dict[str, float]:
    """Return the medians of the two readers, which take turns."""
    # Peak memory never falls, so each reading gets a process of its own.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        runs = [
            [pool.submit(measure, is_ours, path, layout).result() for is_ours in (True, False)]
            for _ in range(ROUNDS)
        ]
    (seconds, megabytes, total), theirs = np.median(runs, axis=0)
    if not np.isclose(total, theirs[2], rtol=1e-9):
        raise RuntimeError("The two readers disagree.")
    return {
        "CPU s": seconds,
        "times read_csv's": seconds / theirs[0],
        "peak MB": megabytes,
        "times its": megabytes / theirs[1],
    }


def main() -> None:
    """Print a row for each layout."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10**6)
    rows = parser.parse_args().rows
    table = {}
    with TemporaryDirectory() as folder:
        path = Path(folder, "sample.csv")
        for name, layout in LAYOUTS.items():
            write(path, rows, layout)
            table[name] = compare(path, layout)
    print(pd.DataFrame(table).T.to_string(float_format="{:.2f}".format))


if __name__ == "__main__":
    main()
