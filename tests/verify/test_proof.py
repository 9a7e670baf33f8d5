import pytest
import sympy as sp

from levysym.verify import check
from levysym.verify.checker import _proof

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


@pytest.mark.parametrize("program", ["pass", "print('yes')", "import time; time.sleep(300)"])
def test_only_the_provers_own_yes_counts(program, monkeypatch, tmp_path):
    (tmp_path / "prover.py").write_text(program)
    monkeypatch.setattr(_proof, "_IDLE", {})
    monkeypatch.setattr(_proof._prover, "__file__", str(tmp_path / "prover.py"))
    assert check("1 - erf(sqrt(c/(2*x)))", "cdf", digits=10).verdict == "confirmed"


def test_equality_with_a_form_that_is_only_confirmed_is_no_proof(patient_proof):
    result = check("exp(-sqrt(2*c*t))", "laplace", digits=10)
    assert result.verdict == "confirmed"
    assert "itself only confirmed" in result.reason
