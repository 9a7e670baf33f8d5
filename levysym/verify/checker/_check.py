"""Hold one formula against one integral."""

import numbers
from functools import partial
from typing import Any

import sympy as sp

from ..._errors import InputError
from ..numerics._evaluate import evaluate
from ._check_result import CheckResult
from ._points import neighbour, trials
from ._proof import proves, proves_at
from ._target import Domain, Target, target_of
from ._verdict import Finding, examine
from ._vocabulary import read

MAX_DIGITS = 200


def check(
    formula: str | sp.Expr,
    against: str | sp.Expr,
    *,
    domain: Domain | None = None,
    digits: int = 50,
) -> CheckResult:
    """Check a formula against the integral that defines a quantity.

    Parameters
    ----------
    formula : str or sympy.Expr
        In the symbols of `against`, which are matched by name. A string may also use ``G(p)``,
        ``Q(p)``, ``qcm(a, b)``, ``qcv(a, b)``, ``Phi``, ``Phiinv``, ``erfinv``, ``gamma``, ``abs``,
        ``min``, ``max``, ``ind(condition)`` and the elementary functions. Decimals are exact.
    against : str or sympy.Expr
        One of `levysym.symbolic.names`, or an expression in one or more ``sympy.Integral``.
    domain : dict, optional
        For a symbol or its name: ``(low, high)`` with the edges included, a ``sympy.Interval``, or
        one fixed value. A bound may contain other symbols. It narrows the domain of a named
        quantity, and is needed for each symbol of an integral that is not declared real.
    digits : int, default 50
        How many significant digits must agree, from 1 to 200.

    Returns
    -------
    CheckResult
        Its ``verdict`` is "proved", "confirmed", "refuted" or "inconclusive".

    Raises
    ------
    ValueError
        If the formula cannot be read, or the domain is incomplete or empty.

    See Also
    --------
    check_library : The same for every formula that levysym itself uses.

    Examples
    --------
    >>> result = check("c*(a + b)/2", against="qcm")
    >>> result.verdict
    'refuted'
    >>> result.counterexample.point
    {'c': 1, 'a': 1/5, 'b': 3/5}

    The integral need not involve the Lévy law.

    >>> import sympy as sp
    >>> x, k = sp.symbols("x k")
    >>> integral = sp.Integral(x * sp.exp(-k * x), (x, 0, sp.oo))
    >>> check("1/k", integral, domain={k: (1, 5)}).counterexample.point
    {'k': 3}
    """
    digits = valid_digits(digits)
    target = target_of(against, domain)
    expression = read(formula, target.symbols)
    points = trials(target.ranges, expression, target.borders, target.peaks)
    if not points:
        ranges = ", ".join(map(str, target.ranges))
        raise InputError(
            f"the domain {ranges} has no point where the quantity is defined; widen it"
        )
    candidate, nearby = partial(evaluate, expression), partial(neighbour, target.ranges)
    finding = examine(candidate, target.reference, points, digits, nearby)
    if finding.verdict == "confirmed":
        finding = _with_proof(finding, expression, target)
    return CheckResult(str(formula), target, finding, digits)


def _with_proof(finding: Finding, formula: sp.Expr, target: Target) -> Finding:
    if proves(formula, target.expression, target.ranges):
        other = "the form derived from the density" if target.derived else "the integral"
        return finding.proved(f"SymPy reduces its difference from {other} to 0.")
    # No number of digits tells 0 from a value that is smaller still.
    points = [zero.point for zero in finding.zeros]
    if points and not proves_at(formula, target.expression, points):
        return finding.unproved_zero()
    return finding


def valid_digits(digits: Any) -> int:
    is_whole = isinstance(digits, numbers.Integral) and not isinstance(digits, bool)
    if not (is_whole and 1 <= digits <= MAX_DIGITS):
        raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}")
    return int(digits)
