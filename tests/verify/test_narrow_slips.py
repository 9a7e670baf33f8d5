"""A formula that is wrong in a small part of its domain is refuted there."""

import pytest

from levysym.verify import check

pytestmark = pytest.mark.usefixtures("no_proof")


@pytest.mark.parametrize(
    ("domain", "where", "low", "high"),
    [
        ("s > 0", "(0.0123 < s) & (s < 0.0124)", 0.0123, 0.0124),
        ("s > 0", "s > 10^9", 1e9, float("inf")),
        ("s > 0", "s < 10^-9", 0, 1e-9),
        ("s < -3", "(-77.2 < s) & (s < -77.1)", -77.2, -77.1),
        ("s real", "(-5.01 < s) & (s < -5)", -5.01, -5),
        ("2 <= s <= 3", "s >= 3", 3, 3),
        ("s in N", "(40.5 < s) & (s < 41.5)", 41, 41),
    ],
)
def test_the_counterexample_lies_where_the_slip_is(domain, where, low, high):
    formula = f"Piecewise((s, {where}), (s/2, True))"
    result = check(formula, "Integral(s*t, (t, 0, 1))", domain=domain, digits=15)
    assert result.verdict == "refuted"
    found = result.counterexample
    assert low <= float(s := found.point["s"]) <= high
    assert [float(found.formula), float(found.integral)] == pytest.approx([float(s), float(s) / 2])


@pytest.mark.parametrize(
    ("domain", "where"),
    [("2 <= s < 3", "s >= 3"), ("s in N", "(40.1 < s) & (s < 40.9)"), ("s > 0", "s <= 0")],
)
def test_a_slip_outside_the_domain_does_not_count(domain, where):
    formula = f"Piecewise((s + 1, {where}), (s/2, True))"
    result = check(formula, "Integral(s*t, (t, 0, 1))", domain=domain, digits=15)
    assert result.verdict == "confirmed"


def test_a_formula_without_a_value_in_part_of_the_domain_is_not_confirmed():
    formula = "Piecewise((1/floor(1/s), s > 100), (s/2, True))"
    result = check(formula, "Integral(s*t, (t, 0, 1))", domain="s > 0", digits=15)
    assert result.verdict == "inconclusive"
    assert "undefined" in result.reason


@pytest.mark.parametrize(("formula", "digits"), [("50", 0), ("0.5002", 3), ("0.50000002", 7)])
def test_a_counterexample_counts_the_digits_that_agree(formula, digits):
    assert check(formula, "Integral(t, (t, 0, 1))").counterexample.digits == digits
