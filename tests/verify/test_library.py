import ast
import dataclasses
import functools
import inspect

import mpmath
import pytest
import sympy as sp

from levysym import symbolic
from levysym.generated import for_mpmath, for_numpy
from levysym.integrals import stable
from levysym.symbolic._catalog import CATALOG
from levysym.symbolic._formula import Formula
from levysym.verify import check_library
from levysym.verify.reference import _definitions

ERROR = sp.Rational(1, 10**30)


@pytest.fixture(scope="module")
def library():
    return check_library()


def verdicts(name):
    frame = check_library([name]).to_frame()
    return dict(frame.loc[frame.name == name, ["form", "verdict"]].values)


def test_the_whole_library_passes_at_50_digits(library):
    assert library.passed
    frame = library.to_frame().dropna()
    assert set(frame.digits[frame.form != "NumPy"]) == {50}
    assert {"cdf", "quantile", "qcm", "qcv"} <= set(frame.name[frame.verdict == "proved"])


def test_every_formula_and_every_generated_function_has_a_row(library):
    frame = library.to_frame()

    def checked(form):
        return {name.removesuffix(" = inf") for name in frame.name[frame.form == form]}

    assert checked("SymPy") >= {*symbolic.names(), *(f"E[{term}] = 0" for term in "ABCDE")}
    for form, module in [("mpmath", for_mpmath), ("NumPy", for_numpy)]:
        body = ast.parse(inspect.getsource(module)).body
        body += ast.parse(inspect.getsource(stable)).body if form == "NumPy" else []
        defined = {node.name for node in body if isinstance(node, ast.FunctionDef)}
        assert checked(form) == {name for name in defined if not name.startswith("_")}


def test_the_table_fits_and_has_each_name_once(library):
    lines = str(library).splitlines()
    assert max(map(len, lines)) <= 80
    for name in library.to_frame().name:
        assert sum(line.startswith(f"{name}  ") for line in lines) == 1


@pytest.mark.parametrize("name", ["pdf", "qcv", "C", "Sigma_AE", "tau2_O"])
@pytest.mark.parametrize("factor", [-1, 1 + ERROR], ids=["sign", "1e-30"])
def test_a_fault_planted_in_a_derived_form_is_caught(name, factor, monkeypatch):
    right = CATALOG[name]
    wrong = dataclasses.replace(right, derive=lambda: factor * right.compact)
    monkeypatch.setitem(CATALOG, name, wrong)
    found = verdicts(name)
    assert (found["SymPy"], found["mpmath"]) == ("refuted", "confirmed")


def plant(monkeypatch, module, name, change):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, functools.wraps(right)(lambda *args: change(right(*args))))


@pytest.mark.parametrize("name", ["qcv", "C", "tau2_O"])
@pytest.mark.parametrize("change", [lambda v: -v, lambda v: v + v / 10**30], ids=["sign", "1e-30"])
def test_a_fault_planted_in_mpmath_code_is_caught(name, change, monkeypatch):
    plant(monkeypatch, for_mpmath, name, change)
    assert verdicts(name)["mpmath"] == "refuted"


@pytest.mark.parametrize("factor", [-1, 1 + 1e-10, float("nan")])
def test_a_fault_planted_in_numpy_code_is_caught(factor, monkeypatch):
    plant(monkeypatch, for_numpy, "qcm", lambda value: value * factor)
    result = check_library(["qcm"])
    assert not result.passed
    assert "qcm, NumPy code: At " in str(result)


def test_a_term_whose_mean_is_not_zero_is_caught(monkeypatch):
    right = CATALOG["D"]
    monkeypatch.setitem(
        CATALOG, "D", dataclasses.replace(right, derive=lambda: right.compact + ERROR)
    )
    assert check_library(["D"]).to_frame().set_index("name").verdict["E[D] = 0"] == "refuted"


@pytest.mark.parametrize("name", ["cdf", "quantile", "qcv", "C", "Sigma_AE"])
def test_the_reference_needs_no_closed_form(name, monkeypatch):
    def refuse(*arguments):
        raise AssertionError("the reference used a closed form")

    # Nothing may come from a cache: no other test uses this scale or these digits.
    values = {"c": "7/3", "x": "2", "p": "1/7", "a": "1/7", "b": "5/7", "a1": "1/7", "b1": "5/7"}
    point = {symbol.name: sp.Rational(values[symbol.name]) for symbol in CATALOG[name].symbols}
    expected = float(symbolic.formula(name, **point).evalf(30))
    for function in ("erf", "erfc", "erfinv", "ncdf", "gammainc"):
        monkeypatch.setattr(mpmath, function, refuse)
    for attribute in ("expression", "compact"):
        monkeypatch.setattr(Formula, attribute, property(refuse))
    assert float(_definitions.reference_of(name)(point, 17)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("digits", [5, 100])
def test_other_digits(digits):
    result = check_library(["QCM", "quantile"], digits=digits)
    frame = result.to_frame()
    assert result.passed
    assert set(frame.digits[frame.form != "NumPy"]) == {digits}


def test_processes_give_the_same_rows():
    names = ["cdf", "mean_inverse", "score_loc"]
    alone, shared = (check_library(names, digits=10, workers=n).to_frame() for n in (1, 2))
    assert alone.equals(shared)
