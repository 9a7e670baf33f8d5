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


def _table(names: str, *rows: str) -> list[Point]:
    return [dict(zip(names.split(), _exact(*row.split()), strict=True)) for row in rows]


FREQUENCIES = _table("t c", "5 1", "-0.3 2.5")
"""For the characteristic function, each of whose values takes long."""
AT_INDEX_ONE_HALF = _table("x alpha c", "0.05 1/2 1", "700 1/2 2.5")
_OWN_POINTS = {
    tuple(table[0]): table
    for table in [
        _table("x alpha c", "0.01 0.3 1", "40 0.8 2.5"),
        _table(
            "log_x alpha",
            *("-3 0.5", "0 0.5", "30 0.5", "-100 0.02", "50 0.02", "-4 0.3", "2 0.3", "200 0.3"),
            *("-0.3 0.7", "9 0.7", "1.7 0.9", "3 0.9", "4.2 0.99", "7 0.99"),
        ),
        _table("w log_x alpha", "-30 2 0.3", "0.5 -1 0.5", "40 9 0.9"),
        _table("h alpha", "-50 0.3", "0.5 0.5", "1.5 0.9"),
        _table(
            "n power shape sum_log log_sum_power", "5 -1 1/2 3 0.7", "20 1/4 3 -8 3", "4 2 0.3 1 5"
        ),
    ]
}
"""For the formulas of other laws, by the names of their symbols."""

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
    if tuple(names) in _OWN_POINTS:
        return _OWN_POINTS[tuple(names)]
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
