"""Where a check looks: the domain as it was given, and the law moved to a location."""

import pytest
import sympy as sp

from levysym import InputError
from levysym.verify import check

pytestmark = pytest.mark.usefixtures("no_proof")

INTEGRAL = "Integral(s*t, (t, 0, 1))"


@pytest.mark.parametrize(
    ("name", "right", "wrong", "domain"),
    [
        ("cdf", "erfc(sqrt(c/(2*(x - mu))))", "erfc(sqrt(c/(2*(x - abs(mu)))))", "c = 2"),
        ("quantile", "mu + c/(2*G(p)^2)", "-mu + c/(2*G(p)^2)", "c = 2, p = 1/3"),
        ("laplace", "exp(-mu*t - sqrt(2*c*t))", "exp(mu*t - sqrt(2*c*t))", "c = 2, t = 3"),
        ("cf", "exp(I*mu*t - sqrt(-2*I*c*t))", "exp(I*mu/t - sqrt(-2*I*c*t))", "c = 2, t = -3"),
    ],
)
def test_a_location_moves_the_quantity(name, right, wrong, domain):
    domain += ", -2 < mu < 1"
    assert check(right, name, domain=domain, digits=8).verdict == "confirmed"
    assert check(wrong, name, domain=domain, digits=8).verdict == "refuted"


def test_a_characteristic_function_is_checked_on_both_sides_of_zero():
    result = check("exp(-sqrt(c*abs(t))*(1 - I))", "cf", domain={"c": 1}, digits=8)
    assert result.counterexample.point["t"] < 0


@pytest.mark.parametrize(
    ("bounds", "verdict"),
    [
        (("0", "inf"), "confirmed"),
        (("1/2", "+oo"), "confirmed"),
        (("-inf", "1"), "refuted"),
        (sp.Interval.Lopen(-1, 0), "refuted"),
        (3, "confirmed"),
        ("-3", "refuted"),
    ],
)
def test_bounds_in_a_dict(bounds, verdict):
    assert check("abs(s)/2", INTEGRAL, domain={"s": bounds}, digits=10).verdict == verdict


@pytest.mark.parametrize(
    ("interval", "edge"), [(sp.Interval.Lopen(1, 2), 2), (sp.Interval.Ropen(1, 2), 1)]
)
def test_only_the_closed_end_of_an_interval_is_tried(interval, edge):
    formula = "s/2 + ind(s <= 1) + ind(s >= 2)"
    assert check(formula, INTEGRAL, domain={"s": interval}).counterexample.point == {"s": edge}


@pytest.mark.parametrize(
    ("domain", "cause"),
    [({"s": (2, 1)}, "low <= high"), ({"s": (1, 2, 3)}, "or one value"), ("s^2 > 1", "no range")],
)
def test_a_domain_that_is_none_is_refused(domain, cause):
    with pytest.raises(InputError, match=cause):
        check("s/2", INTEGRAL, domain=domain)


def test_a_domain_stays_within_a_symbols_assumptions():
    s, t = sp.Symbol("s", positive=True), sp.Symbol("t")
    integral = sp.Integral(s * t, (t, 0, 1))
    assert check(abs(s) / 2, integral, domain="s < 1", digits=10).verdict == "confirmed"
    with pytest.raises(InputError, match="beyond the assumptions"):
        check(s / 2, integral, domain={"s": (-1, 1)})
