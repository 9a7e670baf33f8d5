"""Time and peak memory of `read_sample`, as the file grows and beside `pandas.read_csv`."""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from levysym import read_sample

from ._measure import peak_megabytes

ROWS = (10**6, 10**7)
LAYOUTS = ("one column", "labels; decimal commas")
_CHUNK = 100_000


def write(path: Path, rows: int, layout: str) -> None:
    """Write a Lévy sample in pieces, since a child process inherits this one's peak memory."""
    rng = np.random.default_rng(0)
    plain = layout == LAYOUTS[0]
    with path.open("w") as file:
        file.write("x\n" if plain else "site;x\n")
        for _ in range(rows // _CHUNK):
            values = (rng.standard_normal(_CHUNK) ** -2).tolist()
            text = "".join(f"{x:.10g}\n" if plain else f"north;{x:.10g}\n" for x in values)
            file.write(text if plain else text.replace(".", ","))


def measure(reader: str, path: Path, rows: int, layout: str) -> tuple[float, float]:
    """Return the CPU seconds of one reading, and the megabytes that it adds to the peak."""
    memory, start = peak_megabytes(), time.process_time()
    if reader == "read_sample":
        sample = read_sample(path)
    else:
        marks = {} if layout == LAYOUTS[0] else {"sep": ";", "decimal": ","}
        sample = pd.read_csv(path, **marks)["x"]
    cost = time.process_time() - start, peak_megabytes() - memory
    if sample.count() != rows or sample.dtype != np.float64:
        raise RuntimeError(f"{reader} misread the file.")
    return cost


def main() -> None:
    """Print one table per layout."""
    # Peak memory never falls, so each reading gets a process of its own.
    pool = ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1)
    with pool, TemporaryDirectory() as folder:
        path = Path(folder, "sample.csv")
        for layout in LAYOUTS:
            costs = {}
            for rows in ROWS:
                write(path, rows, layout)
                for reader in ("read_sample", "read_csv"):
                    costs[reader, rows] = pool.submit(measure, reader, path, rows, layout).result()
            small, large = (np.array(costs["read_sample", rows]) for rows in ROWS)
            table = {f"{reader}, {rows:,} rows": cost for (reader, rows), cost in costs.items()}
            table["ratio, ten times the rows"] = tuple(large / small)
            for rows, cost in zip(ROWS, (small, large), strict=True):
                table[f"ratio to read_csv, {rows:,} rows"] = tuple(cost / costs["read_csv", rows])
            frame = pd.DataFrame(table, index=["CPU s", "peak MB"]).T
            print(f"{layout}\n{frame.to_string(float_format='{:.2f}'.format)}\n", flush=True)


if __name__ == "__main__":
    main()
