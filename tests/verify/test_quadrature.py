"""The quadrature's error bound must hold, whatever the scale and the place of the mass."""

import pytest
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st

from levysym.verify.numerics._panel_sum import gauss_legendre
from levysym.verify.numerics._panels import cover
from levysym.verify.numerics._quadrature import integrate


def integral(function, high, digits, cuts=()):
    panels = cover(arb(0), arb(high), [arb(cut) for cut in cuts])
    return integrate(lambda points: [[function(x) for x in points]], panels, digits)[0]


@pytest.mark.parametrize(("order", "bits"), [(10, 100), (56, 264), (120, 900)])
def test_a_rule_is_exact_for_its_highest_power(order, bits):
    with ctx.workprec(bits):
        pairs = zip(*gauss_legendre(order, bits), strict=True)
        total = sum(w * x ** (2 * order - 1) for x, w in pairs)
        assert abs(2 * order * total.mid() - 1) < order * arb(2) ** (4 - bits)


@settings(max_examples=25)
@given(st.floats(0.2, 30), st.integers(-30, 30))
def test_the_true_value_lies_in_the_ball(shape, decades):
    with ctx.workdps(60):
        power, rate = arb(shape) - 1, arb(10) ** decades
        ball = integral(lambda x: x**power * (-rate * x).exp(), "inf", 20)
        exact = arb(shape).gamma() / rate**shape
        assert ball.contains(exact)
        assert ball.rad() < exact * 1e-17


def test_a_peak_that_only_a_low_order_hits_is_not_lost():
    with ctx.workdps(40):
        centre = gauss_legendre(10, 100)[0][4]
        ball = integral(lambda x: (-(10**8) * (x - centre) * (x - centre)).exp(), 1, 15)
        assert abs(ball.mid() * 10**4 / arb.pi().sqrt() - 1) < 1e-14


def test_a_step_between_a_cut_and_its_first_node_is_seen():
    with ctx.workdps(40):
        ball = integral(lambda x: 1 / (1 + x ** (10**6)), "inf", 20, cuts=[1])
        assert abs(ball * (arb.pi() / 10**6).sinc() - 1) < 1e-18
