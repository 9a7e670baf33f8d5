"""A printed formula as data, and its verdict."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from levysym.verify import CheckResult, check

POSITIVE = sp.Interval.open(0, sp.oo)


@dataclass(frozen=True, eq=False)
class Claim:
    """That `formula` equals `against`: the name of a levysym quantity, or an integral."""

    latex: str
    formula: sp.Expr
    against: str | sp.Integral
    domain: dict[sp.Symbol, Any] | None = None
    prints_the_integrand: bool = False
    """Then the paper's side is `against`, and `formula` is what it should come to."""

    @cached_property
    def result(self) -> CheckResult:
        return check(self.formula, self.against, domain=self.domain, timeout=None)


@dataclass(frozen=True)
class Entry:
    """One formula of the paper."""

    title: str
    printed: Claim
    remark: str = ""
    """What the formula was held against and, for a slip, where it lies."""
    corrected: Claim | None = None
    effect: Callable[[], str] | None = None
    """Computes what the slip would change."""
