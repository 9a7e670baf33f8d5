import mpmath
import pytest
import sympy as sp

from levysym._errors import InputError
from levysym._precision import mp
from levysym.symbolic import c_cov, c_mle, c_qcm, x
from levysym.symbolic._codegen import load_statistic
from levysym.symbolic._delta import MAX_WINDOWS, Derivation, read_statistic
from tests.symbolic.reference import VARIANCES, agrees


def derive(text):
    return Derivation("mine", read_statistic(text))


@pytest.mark.parametrize(
    ("text", "scale_free", "location_free"),
    [
        ("c_cov / c_mle", True, False),
        ("log(c_cov) - log(c_mle)", True, False),
        ("exp(c_cov / c_mle)", True, False),
        ("(c_cov - c_mle) / (c_cov + c_mle)", True, False),
        ("sqrt(qcv(0, 0.5)) / qcm(0, 0.5)", True, False),
        ("c_qcm(0, 0.3) / c_qcm(0.8, 0.95)", True, False),
        ("c_qcv(0, 0.4) / c_qcv(0.8, 0.95)", True, True),
        ("(qcm(0.5, 0.9) - qcm(0, 0.5))^2 / qcv(0, 0.9)", True, True),
        ("(c_qcm(0.5, 0.9) - c_qcm(0, 0.5)) / c_qcv(0, 0.9)", True, False),
        ("qcm(0.5, 0.9) - qcm(0, 0.5)", False, True),
        ("qcv(0, 0.5) / qcm(0, 0.5)", False, False),
        ("c_cov - c_mle", False, False),
        ("c_cov / c_mle + 1e-40*c_mle", False, False),
    ],
)
def test_invariances_are_established(text, scale_free, location_free):
    derivation = derive(text)
    assert (derivation.scale_free, derivation.location_free) == (scale_free, location_free)


@pytest.mark.parametrize(
    ("text", "builtin", "squared_slope"),
    [
        ("log(c_cov / c_mle)", "tau2_V", 1),
        ("(c_mle / c_cov)^3", "tau2_V", 9),
        ("c_qcm(0.8, 0.95) / c_qcm(0, 0.3)", "tau2_O", 1),
        ("(c_cov + c_qcm(0.02, 0.48)) / c_mle", "tau2_T", 4),
        ("log(qcv(0, 0.4) / qcv(0.8, 0.95))", "tau2_C", 4),
    ],
)
def test_variance_follows_the_chain_rule(text, builtin, squared_slope):
    derivation = derive(text)
    derivation.require_a_test_statistic()
    variance = load_statistic(derivation)["mpmath"]["tau2_mine"]
    with mpmath.workdps(50), mp.workdps(50):
        assert agrees(variance(*derivation.levels.values()) / squared_slope, VARIANCES[builtin][1])


def test_null_value_need_not_be_one():
    assert derive("exp(2 * c_cov / c_mle)").null_value.expression == sp.exp(2)


def test_text_and_sympy_give_the_same_statistic():
    written = (c_cov + c_qcm(0.1, 0.5)) / (2 * c_mle)
    assert read_statistic("(c_cov + c_qcm(1/10, .5)) / (2*c_mle)") == read_statistic(written)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("c_cov - c_mle", "changes when the data are rescaled"),
        ("c_mle / c_mle", "same for every sample"),
        ("c_qcm(0, 0.5) / qcm(0, 0.5)", "same for every sample"),
        ("c_mle / (c_cov - c_mle)", "not real and smooth"),
        ("sqrt(c_cov / c_mle - 1)", "not real and smooth"),
        ("log(c_cov / c_mle - 2)", "not real and smooth"),
        ("c_qcm(0.5, 0.2) / c_mle", "0 <= a < b < 1"),
        ("c_qcm(0.5, 1) / c_mle", "0 <= a < b < 1"),
        ("c_qcm(0, 1/pi) / c_mle", "two plain numbers"),
        ("c_qcm(0.5) / c_mle", "takes 2 argument"),
        ("c_cov / c_mel", "did you mean c_mle"),
        (x * c_cov / c_mle, "cannot be part of a statistic"),
        (sp.Abs(c_cov / c_mle - 1, evaluate=False), "cannot be part of a statistic"),
        (None, "expected a number or a SymPy expression"),
        ("+".join(f"qcm(0, 1/{k + 2})" for k in range(MAX_WINDOWS + 1)), "at most 12 windows"),
    ],
)
def test_what_cannot_be_a_test_is_refused_with_the_reason(formula, message):
    with pytest.raises(InputError, match=message):
        derive(formula).require_a_test_statistic()
