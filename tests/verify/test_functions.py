"""Arb's functions must be SymPy's: the same order of arguments, and the same branches."""

import pytest
import sympy as sp
from flint import arb, ctx

from levysym._precision import mp
from levysym.verify.numerics._evaluate import Evaluation, evaluate
from levysym.verify.numerics._functions import FUNCTIONS
from levysym.verify.numerics._numbers import ball_of, middle_of, to_real
from levysym.verify.numerics._operations import second_opinion

x = sp.Symbol("x")
R = sp.Rational
ORDERS = [R(3), R(2), R(7, 5)]


def calls(function):
    if function is sp.Pow:
        return [x ** R(2, 3), 2**x, x**-3, -x, 1 - x, x**2]
    if "betainc" in function.__name__:
        return [function(R(3), R(7, 5), R(1, 10), x)]
    if function is sp.beta:
        return [function(R(7, 5), x)]
    if function is sp.LambertW:
        return [function(x)]
    if function is sp.elliptic_pi:
        return [function(R(1, 5), x), function(R(1, 5), R(1, 2), x)]
    if function in (sp.zeta, sp.harmonic):
        return [function(x), function(R(7, 5), x) if function is sp.zeta else function(x, 3)]
    counts = sorted(function.nargs) if function.nargs.is_FiniteSet else [1]
    orders = ORDERS[::-1] if function is sp.polylog else ORDERS
    return [function(*orders[: count - 1], x, evaluate=False) for count in counts]


CALLS = [call for function in FUNCTIONS for call in calls(function)]
CALLS += [sp.hyper(up, down, x) for up, down in [([], [2]), ([1], [R(1, 3)]), ([1, 2], [R(7, 2)])]]
CALLS += [sp.hyper([1, 1, R(1, 2)], [2, 3], x), sp.fibonacci(x), sp.Abs(x), sp.arg(x), sp.im(x)]


@pytest.mark.parametrize("call", CALLS, ids=str)
def test_arb_mpmath_and_sympy_agree(call):
    compared = 0
    for place in (R(3, 8), R(19, 8), R(-3, 8), R(-3, 8) + sp.I * R(5, 4)):
        expression = call.subs(x, x + sp.I * sp.im(place)) if not place.is_real else call
        point = {"x": sp.re(place)}
        try:
            ours = evaluate(expression, point, 20)
        except ArithmeticError:
            continue
        with second_opinion():
            seconded = evaluate(expression, point, 20)
        with ctx.workdps(35), mp.workdps(35):
            curve = Evaluation.of(expression, point, 20).curve(expression, x)
            others = [seconded, curve(arb(float(point["x"])))]
            if (theirs := call.subs(x, place).doit().evalf(30)).is_number and not theirs.atoms(
                sp.Function
            ):
                others.append(ball_of(to_real(theirs)))
            assert all(abs(ours - other) <= abs(ours) * 1e-18 for other in others), middle_of(ours)
        compared += 1
    assert compared
