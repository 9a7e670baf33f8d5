"""The points at which the library's own formulas are tried. Sharing them shares the integrals."""

import itertools
from collections.abc import Iterable, Sequence

import sympy as sp

from ..numerics._evaluate import Point

_NEAR_ONE = 1 - sp.Rational(1, 2**40)
"""About 1 - 1e-12, and exact in float64."""


def _exact(*numbers: str | sp.Expr) -> list[sp.Expr]:
    return [sp.Rational(number) for number in numbers]


def _case(*numbers: str | sp.Expr) -> Point:
    return dict(zip(("c", "a1", "b1", "a2", "b2", "a", "b"), _exact(*numbers), strict=True))


ORDINARY_CASES = [
    _case("1", "0", "0.3", "0.8", "0.95", "0.02", "0.48"),  # the paper's windows
    _case("2.5", "0.3", "0.8", "0.02", "0.48", "0", "0.95"),  # overlapping, and nested
]
EDGE_CASES = [_case("0.001", "0", "1e-12", "0.95", _NEAR_ONE, "0.3", "0.300001")]
FREQUENCIES: list[Point] = [
    dict(zip("tc", _exact(*pair), strict=True)) for pair in [("5", "1"), ("-0.3", "2.5")]
]
"""For the characteristic function, each of whose values takes long."""

_POINTS_OVER_SCALE = _exact("0.001", "0.05", "0.5", "5", "100", "1e6", "1e30")
_ENDS = {"x1": _exact("0.0001", "0.3", "1e12"), "x2": _exact("0.0005", "0.4", "5", "1e13")}
_VALUES = {
    "p": _exact("0", "1e-12", "0.02", "0.3", "0.95", _NEAR_ONE),
    "log_p": _exact("-2000", "-3", "-0.01"),
    "s": _exact("0.3"),
    "t": _exact("0.3", "5"),
}
_ANY = _exact("0.7", "3", "0.02", "40")


def points(names: Sequence[str], cases: Iterable[Point]) -> list[Point]:
    """Each case, with values for the symbols that it leaves open."""
    found = {}
    for turn, case in enumerate(cases):
        choices = {name: [_ANY[(turn + i) % len(_ANY)]] for i, name in enumerate(names)}
        choices |= _VALUES | {name: [value] for name, value in case.items()}
        choices["x"] = [x * (case["c"] if "c" in names else 1) for x in _POINTS_OVER_SCALE]
        choices |= {name: [end * case["c"] for end in ends] for name, ends in _ENDS.items()}
        # Half of the values to a case is enough: between them the cases meet every value.
        choices |= {name: choices[name][turn % 2 :: 2] for name in "xp"}
        for values in itertools.product(*(choices[name] for name in names)):
            point = dict(zip(names, values, strict=True))
            if "x1" not in point or point["x1"] < point["x2"]:
                found[values] = point
    return list(found.values())
