"""How many digits a number is shown with."""

import pytest

from levysym.report import number, pvalue, resolved


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *[(0.0, "0"), (0.5, "0.5000"), (-0.00123456, "-0.001235"), (123.456, "123.5")],
        *[(999.96, "1000"), (-12345.6, "-12346"), (999_999.0, "999999"), (1e6, "1.000e+06")],
        (float("inf"), "inf"),
    ],
)
def test_four_digits_and_all_before_the_point(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        *[(1234.56789, 1, "1234.57"), (-1234.56789, 0.01, "-1234.5679"), (1.23456, 50, "1.235")],
        *[(1.23456, 0, "1.235"), (0.0, 1, "0"), (0.5, 1e-40, "0.50000000000000000")],
    ],
)
def test_enough_digits_for_a_hundredth_of_the_unit(value, unit, text):
    assert resolved(value, unit) == text


def test_a_pvalue_is_never_shown_as_zero():
    assert [*map(pvalue, [0.0123456, 1e-300, 0.0])] == ["0.01235", "1e-300", "< 1e-300"]
