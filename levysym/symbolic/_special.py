"""Special functions that SymPy lacks or cannot evaluate."""

from typing import Any

import mpmath
import sympy as sp

from .._precision import ONE_AT_A_TIME, for_users, mp
from ._erfcinv import erfcinv


def erfcinv_for_users(p: Any) -> Any:
    """What G becomes when a user lambdifies it for mpmath. It works at their precision."""
    with ONE_AT_A_TIME, mp.workprec(mpmath.mp.prec):
        return for_users(erfcinv(p))


class G(sp.Function):
    """G(p) = erfinv(1 - p) = erfcinv(p), in a form that ``evalf`` and ``lambdify`` accept."""

    nargs = 1

    @classmethod
    def eval(cls, p: sp.Expr) -> sp.Expr | None:
        if p.is_zero:
            return sp.oo
        if p == 1:
            return sp.S.Zero
        if p.is_Number and not (p.is_finite and 0 <= p <= 2):
            return sp.nan
        if p.as_coeff_Add()[0] == 2:
            return -cls(2 - p)
        return p.args[0] if isinstance(p, sp.erfc) else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.erfcinv(self.args[0]).fdiff().xreplace({sp.erfcinv(self.args[0]): self})

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        level = self.args[0]
        if not level.is_number:
            return None
        if not level.evalf().is_real:
            return sp.nan
        # Near 1 the digits of G are those of 1 - p.
        with ONE_AT_A_TIME, mp.workprec(prec + 10):
            lost = max(0, -mp.mag(mp.convert((1 - level).evalf())))
            return sp.Float(erfcinv(level.evalf(mp.dps + 3 + lost // 3)), precision=prec)

    def _eval_rewrite_as_erfinv(self, p: sp.Expr, **hints: Any) -> sp.Expr:
        return sp.erfinv(1 - p)

    # G is ours, so each of SymPy's code printers has to be told what to call.
    def _call(self, printer: Any, function: str) -> str:
        return f"{printer._module_format(function)}({printer._print(self.args[0])})"

    def _numpycode(self, printer: Any) -> str:
        return self._call(printer, "scipy.special.erfcinv")

    def _mpmathcode(self, printer: Any) -> str:
        return self._call(printer, f"{__name__}.{erfcinv_for_users.__name__}")


class erfcx(sp.Function):
    """The scaled complementary error function, exp(u²)·erfc(u), which does not underflow."""

    nargs = 1

    # SciPy has it. mpmath does not, and cannot underflow.
    def _numpycode(self, printer: Any) -> str:
        return f"{printer._module_format('scipy.special.erfcx')}({printer._print(self.args[0])})"

    def _mpmathcode(self, printer: Any) -> str:
        (u,) = self.args
        return f"({printer._print(sp.exp(u**2) * sp.erfc(u))})"


class erfcinv_exp(sp.Function):
    """G(exp(u)), which has a value where exp(u) underflows."""

    nargs = 1

    def _numpycode(self, printer: Any) -> str:
        # erfc(z) is twice the normal distribution function at -z·√2.
        inverse = printer._module_format("scipy.special.ndtri_exp")
        argument = printer._print(self.args[0] - sp.log(2))
        return f"({inverse}({argument})/{printer._print(-sp.sqrt(2))})"
