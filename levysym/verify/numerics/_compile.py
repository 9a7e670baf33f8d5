"""SymPy expressions as plain mpmath functions."""

import builtins
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import mpmath
import sympy as sp

from ..._errors import InputError
from ...symbolic._erfcinv import erfcinv
from ...symbolic._special import G
from ._gauss import Real

_LARGE_BITS = 100
LARGEST_ARGUMENT_BITS = 40_000


def _exp(power: Real) -> Real:
    """Saturate where mpmath would fill the memory with the exponent, as in exp(-exp(10^9)).

    `Ball` refuses a saturated result, so it can serve only as a negligible part of an integrand.
    """
    if (size := mpmath.mag(power)) < _LARGE_BITS or mpmath.im(power) or not mpmath.isfinite(power):
        return mpmath.exp(power)
    if size > LARGEST_ARGUMENT_BITS:
        return mpmath.ldexp(1, int(mpmath.sign(power)) << LARGEST_ARGUMENT_BITS)
    # At high precision mpmath would multiply e by itself, at a cost that grows with the power.
    with mpmath.extraprec(size + 10):
        twos = mpmath.floor(power / mpmath.ln2)
        rest = power - twos * mpmath.ln2
    return mpmath.ldexp(mpmath.exp(+rest), int(twos))


def _erfinv(value: Real) -> Real:
    """That of mpmath loses its digits near 1."""
    return erfcinv(mpmath.fsub(1, value, exact=True))


def _cosh(value: Real) -> Real:
    return mpmath.cosh(value) if mpmath.mag(value) < _LARGE_BITS else _exp(abs(value)) / 2


def _sinh(value: Real) -> Real:
    is_moderate = mpmath.mag(value) < _LARGE_BITS
    return mpmath.sinh(value) if is_moderate else mpmath.sign(value) * _cosh(value)


def _bounded(function: Callable[[Real], Real]) -> Callable[[Real], Real]:
    """Refuse an argument that mpmath would never finish reducing, as in sin(exp(10^9))."""

    def guarded(argument: Real) -> Real:
        if mpmath.mag(argument) > LARGEST_ARGUMENT_BITS and mpmath.isfinite(argument):
            raise OverflowError("the argument is too large")
        return function(argument)

    return guarded


_FUNCTIONS: dict[str, Callable[..., Real]] = {"exp": _exp, "erfinv": _erfinv, "erfcinv": erfcinv}
_FUNCTIONS |= {"cosh": _cosh, "sinh": _sinh}
_FUNCTIONS |= {name: _bounded(getattr(mpmath, name)) for name in ("sin", "cos", "tan")}


@lru_cache(maxsize=512)
def compiled(symbols: Sequence[sp.Symbol], expression: sp.Basic) -> Callable[..., Real]:
    """Lambdify an expression, or refuse one with a function that mpmath lacks."""
    plain = expression.replace(G, lambda level: sp.erfcinv(level, evaluate=False))
    try:
        function = sp.lambdify(symbols, plain, [_FUNCTIONS, "mpmath"], dummify=True)
        known = function.__globals__.keys() | vars(builtins).keys()
        missing = sorted(set(function.__code__.co_names) - known)
    except (NotImplementedError, ValueError):
        missing = [str(expression)]
    if missing:
        raise InputError(
            f"{missing[0]} cannot be evaluated with mpmath; rewrite it in standard functions"
        )
    return function


@lru_cache(maxsize=64)
def separated(
    expression: sp.Expr, variable: sp.Symbol
) -> tuple[Callable[..., Real], tuple[sp.Expr, ...]]:
    """A function of the variable and of the parts that lack it, so that those are computed once."""
    slots: dict[sp.Expr, sp.Symbol] = {}

    @cache
    def skeleton(node: sp.Basic) -> sp.Basic:
        if isinstance(node, sp.Expr) and not (node.is_Integer or node.has(variable)):
            return slots.setdefault(node, sp.Symbol(f"constant_{len(slots)}"))
        if isinstance(node, sp.Add | sp.Mul):
            constant = node.func(*(part for part in node.args if not part.has(variable)))
            varying = (part for part in node.args if part.has(variable))
            return node.func(*map(skeleton, (constant, *varying)))
        return node.func(*map(skeleton, node.args)) if node.args else node

    outline = skeleton(expression)
    return compiled((variable, *slots.values()), outline), tuple(slots)


def to_real(number: sp.Expr) -> Real:
    """An exact SymPy number at the working precision."""
    if number.is_Rational:
        return mpmath.fdiv(number.p, number.q)
    if number.is_infinite:
        return mpmath.inf if number > 0 else -mpmath.inf
    return number._to_mpmath(mpmath.mp.prec)


def to_rational(number: Real) -> sp.Rational:
    """A finite mpmath number, exactly."""
    return sp.Rational(*map(int, mpmath.libmp.to_rational(number._mpf_)))
