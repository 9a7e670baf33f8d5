"""An attempt at a symbolic proof, under a time limit that holds on any thread and system."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterable, Sequence

import sympy as sp

from ...symbolic._special import G
from ..numerics._evaluate import Point
from . import _prover
from ._domain import Range, put_in

_TIME_LIMIT = 4.0
"""Seconds."""


def proves(formula: sp.Expr, quantity: sp.Expr, ranges: Sequence[Range]) -> bool:
    """Whether SymPy shows in time that the two are the same function."""
    if formula.has(sp.Integral):
        return bool(formula == quantity)
    return _vanishes_in_time(_simplified_by(ranges, formula - quantity))


def proves_at(formula: sp.Expr, quantity: sp.Expr, points: Sequence[Point]) -> bool:
    """Whether SymPy shows in time that the two are equal at each of some points."""
    difference = (formula - quantity).replace(G, sp.erfcinv)
    # With a free factor for each, the sum is 0 only if each term is.
    return _vanishes_in_time(sum(sp.Dummy() * put_in(difference, point) for point in points))


def _vanishes_in_time(difference: sp.Expr) -> bool:
    if difference == 0:
        return True
    try:
        finished = subprocess.run(
            # -P keeps this folder, whose modules could shadow others, off the path.
            [sys.executable, "-P", _prover.__file__],
            input=pickle.dumps(difference),
            capture_output=True,
            timeout=_TIME_LIMIT,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            check=False,
        )
    except (subprocess.TimeoutExpired, OSError, pickle.PicklingError, AttributeError):
        return False
    return finished.returncode == 0


def _simplified_by(ranges: Sequence[Range], difference: sp.Expr) -> sp.Expr:
    """Use what the domain says about each symbol."""
    difference = difference.replace(sp.erfinv, lambda z: G(1 - z)).replace(sp.erfcinv, G)
    levels = set()
    for entry in reversed(ranges):
        symbol = entry.symbol
        if entry.is_fixed:
            difference = difference.xreplace({symbol: entry.low})
        elif (
            entry.low.is_nonnegative and (entry.high <= 1) == sp.true and difference.has(G(symbol))
        ):
            levels.add(symbol)
        elif not symbol.is_integer and not symbol.is_positive:
            known = {"positive": True} if entry.low.is_nonnegative else {"real": True}
            difference = difference.xreplace({symbol: sp.Dummy(**known)})
    return without_g(difference, levels)


def without_g(expression: sp.Expr, levels: Iterable[sp.Symbol]) -> sp.Expr:
    """Write each level as erfc(g), which turns G(level) into g."""
    roots = {level: sp.erfc(sp.Symbol(f"G({level})", positive=True)) for level in levels}
    return expression.xreplace(roots).replace(G, sp.erfcinv)
