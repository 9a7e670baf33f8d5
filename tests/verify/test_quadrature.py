"""The quadrature's error bound must hold, whatever the scale and the place of the mass."""

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from levysym.verify.numerics._gauss import gauss_legendre
from levysym.verify.numerics._quadrature import integrate


@pytest.mark.parametrize(("order", "bits"), [(10, 100), (56, 264), (120, 900)])
def test_a_rule_is_exact_for_its_highest_power(order, bits):
    with mpmath.workprec(bits):
        total = mpmath.fsum(w * x ** (2 * order - 1) for x, w in gauss_legendre(order, bits))
        assert abs(2 * order * total - 1) < mpmath.ldexp(order, 4 - bits)


@settings(max_examples=25)
@given(st.floats(0.2, 30), st.integers(-30, 30))
def test_the_true_value_lies_in_the_ball(shape, decades):
    with mpmath.workdps(60):
        power, rate = mpmath.mpf(shape) - 1, mpmath.mpf(10) ** decades
        edges = [mpmath.mpf(0), mpmath.inf]
        (ball,) = integrate(lambda x: [x**power * mpmath.exp(-rate * x)], edges, 20)
        exact = mpmath.gamma(shape) / rate**shape
        assert abs(ball.middle - exact) <= ball.radius < exact * 1e-17


def test_a_peak_that_only_a_low_order_hits_is_not_lost():
    with mpmath.workdps(40):
        centre = gauss_legendre(10, 100)[4][0]
        edges = [mpmath.mpf(0), mpmath.mpf(1)]
        (ball,) = integrate(lambda x: [mpmath.exp(-(10**8) * (x - centre) ** 2)], edges, 15)
        assert abs(ball.middle * 10**4 / mpmath.sqrt(mpmath.pi) - 1) < 1e-14
