"""A statistic's own check must be able to fail."""

import pytest
import sympy as sp

import levysym
from levysym.verify.library._statistic import check_statistic


@pytest.mark.parametrize("part", ["variance", "influence", "null_value"])
def test_a_fault_planted_in_a_derivation_is_caught(part, monkeypatch):
    derivation = levysym.statistic("c_qcm(0.2, 0.5) / c_mle")._derive()
    formula = getattr(derivation, part)
    monkeypatch.setitem(vars(formula), "expression", formula.expression * sp.Rational("1.0000001"))
    frame = check_statistic(derivation, "S", digits=10).to_frame()
    failed = frame[frame.verdict != "confirmed"]
    assert failed[["name", "form", "verdict"]].values.tolist() == [
        [formula.name, "SymPy", "refuted"]
    ]
