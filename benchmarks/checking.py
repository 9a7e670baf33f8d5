"""The checker beside plain `mpmath.quad` and, given the folder of another checkout, beside that.

python -m benchmarks.checking [FOLDER]
"""

import os
import pickle
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

import mpmath
import sympy as sp

from levysym.verify import check
from verification.checker import CORPUS

from ._measure import side_by_side

_SAMPLED = 17
_GIVE_UP = 45
_ONE_CHECK = """
import pickle, sys, time
from levysym.verify import check
formula, integral, domain = pickle.load(sys.stdin.buffer)
started = time.perf_counter()
verdict = check(formula, integral, domain=domain).verdict
print(time.perf_counter() - started, verdict)
"""


def _run(folder: Path, arguments: list[str], given: bytes = b"") -> str | None:
    environment = os.environ | {"PYTHONPATH": str(folder)}
    try:
        return subprocess.check_output(
            [sys.executable, *arguments],
            input=given,
            cwd=folder,
            env=environment,
            timeout=_GIVE_UP,
            stderr=subprocess.DEVNULL,
        ).decode()
    except subprocess.TimeoutExpired:
        return f"{_GIVE_UP} timeout"
    except subprocess.CalledProcessError:
        return None


def against_plain_quadrature() -> None:
    x, k = sp.symbols("x k")
    integral = sp.Integral(x * sp.exp(-k * x), (x, 0, sp.oo))

    def plain(_seed: int) -> None:
        with mpmath.workdps(50):
            for rate in mpmath.linspace(0.25, 6, 24):
                mpmath.quad(lambda t, rate=rate: t * mpmath.exp(-rate * t), [0, mpmath.inf])

    ours, theirs = side_by_side(lambda _seed: check(1 / k**2, integral, domain="k > 0"), plain)
    print(
        f"x exp(-kx): {ours:.2f} s; mpmath.quad at 24 points {theirs:.2f} s; {theirs / ours:.1f}x"
    )


def against_a_checkout(other: Path) -> None:
    """Each check is the first of its process. One that the other refuses is left out."""
    folders = Path(__file__).parents[1], other
    pairs = []
    for identity in random.Random(0).sample([i for i in CORPUS if i.domain], _SAMPLED):
        given = pickle.dumps((identity.formula, identity.integral, identity.domain))
        outputs = [_run(folder, ["-c", _ONE_CHECK], given) for folder in folders]
        if all(outputs):
            pairs.append([float(str(output).split()[0]) for output in outputs])
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(
        f"median of {len(pairs)} checks: {ours:.2f} s; other {theirs:.1f} s; {theirs / ours:.1f}x"
    )
    seconds = []
    for folder in folders:
        started = time.perf_counter()
        _run(folder, ["-m", "levysym", "verify"])
        seconds.append(time.perf_counter() - started)
    print(f"levysym verify: {seconds[0]:.1f} s; other {seconds[1]:.1f} s")


if __name__ == "__main__":
    against_plain_quadrature()
    if sys.argv[1:]:
        against_a_checkout(Path(sys.argv[1]))
