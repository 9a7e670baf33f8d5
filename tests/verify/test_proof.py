import pytest
import sympy as sp

from levysym.verify import check

x = sp.Symbol("x")
k = sp.Symbol("k", positive=True)


@pytest.mark.parametrize(
    ("formula", "against"),
    [
        ("1 - erf(sqrt(c/(2*x)))", "cdf"),
        ("1/(k + 1)", sp.Integral(k * x, (x, 0, 1)) * 2 / k / (k + 1)),
    ],
)
def test_an_identity_is_proved(formula, against, patient_proof):
    assert check(formula, against, digits=10).verdict == "proved"


def test_agreement_to_the_digits_asked_for_is_no_proof(patient_proof):
    assert check("(1 + 1e-60)/c", "mean_inverse", digits=10).verdict == "confirmed"


def test_a_proof_that_runs_out_of_time_leaves_the_numeric_verdict(monkeypatch):
    monkeypatch.setattr("levysym.verify.checker._proof._TIME_LIMIT", 1e-6)
    assert check("1 - erf(sqrt(c/(2*x)))", "cdf", digits=10).verdict == "confirmed"
