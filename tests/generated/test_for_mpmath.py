import inspect

import mpmath
import pytest

from levysym._precision import mp
from levysym.generated import for_mpmath
from tests.symbolic.reference import MOMENTS, VARIANCES, agrees


@pytest.fixture(autouse=True)
def sixty_digits():
    with mpmath.workdps(60), mp.workdps(60):
        yield


@pytest.mark.parametrize(("a", "b", "mean", "variance"), MOMENTS)
def test_conditional_moments_match_the_reference(a, b, mean, variance):
    assert agrees(for_mpmath.qcm(a, b, 1), mean)
    assert agrees(for_mpmath.qcv(a, b, 1), variance)
    assert agrees(for_mpmath.qcv(a, b, 3) / 9, variance)


@pytest.mark.parametrize("name", VARIANCES)
def test_asymptotic_variances_match_the_reference(name):
    arguments, reference = VARIANCES[name]
    assert agrees(getattr(for_mpmath, name)(*arguments.values()), reference)


def test_constants_are_not_rounded_to_float64():
    assert agrees(for_mpmath.tau2_V(), mpmath.pi**2 / 4 - 1, 58)


@pytest.mark.parametrize("name", [name for name in dir(for_mpmath) if name.startswith("Sigma_")])
def test_covariances_at_a_zero_are_the_limits(name):
    entry = getattr(for_mpmath, name)

    def starting_at(low):
        values = {"b": 0.7, "b1": 0.3, "b2": 0.5, "c": 2}
        return entry(*(values.get(symbol, low) for symbol in inspect.signature(entry).parameters))

    assert agrees(starting_at(0), starting_at(1e-50), 40)


@pytest.mark.parametrize("level", ["1e-5000", "1e-300", "1e-20", "0.3", "0.5", "0.7", "1.5"])
def test_erfcinv_inverts_erfc(level):
    assert agrees(mpmath.erfc(for_mpmath.erfcinv(level)), level, 55)


def test_erfcinv_keeps_its_digits_near_one():
    gap = mpmath.ldexp(1, -150)
    assert agrees(for_mpmath.erfcinv(1 - gap), mpmath.erfinv(gap), 58)


def test_erfcinv_at_and_beyond_the_ends():
    assert [for_mpmath.erfcinv(level) for level in (0, 1, 2)] == [mpmath.inf, 0, -mpmath.inf]
    assert mpmath.isnan(for_mpmath.erfcinv(-1))
