"""Where an expression has a kink, a jump or a peak: places that sampling alone would miss."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache

import mpmath
import sympy as sp
from sympy.core.relational import Relational
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from ._compile import compiled
from ._errors import Untrusted
from ._gauss import Real

Values = Mapping[sp.Symbol, Real]
Curve = Callable[[Real], Real | None]

_DECADES = (3, 4, 6, 9, 12, 20, 40, 100, 300, 1100)
_ODDS = sorted(
    [mpmath.mpf(2 ** (k / 2)) for k in range(-16, 17)]
    + [mpmath.mpf(10) ** s for k in _DECADES for s in (k, -k)]
)
_MAX_GRID = 4000
GENTLE_POWER = 20
"""Up to this, a power makes no peak so narrow that the nodes could miss it."""
_POLES = {sp.tan: sp.cos, sp.sec: sp.cos, sp.cot: sp.sin, sp.csc: sp.sin}
_POLES |= {sp.coth: sp.Id, sp.csch: sp.Id, sp.gamma: sp.Id}
_KINKED = (sp.Abs, sp.sign, sp.Heaviside)


def _inner_first(expression: sp.Basic) -> Iterator[sp.Basic]:
    return iter(dict.fromkeys(sp.postorder_traversal(expression)))


@lru_cache(maxsize=64)
def switches(expression: sp.Basic) -> tuple[sp.Expr, ...]:
    """The parts whose sign picks a branch, inner ones first."""
    found = []
    for node in _inner_first(expression):
        if isinstance(node, Relational):
            found.append(node.lhs - node.rhs)
        elif isinstance(node, _KINKED):
            found.append(node.args[0])
        elif isinstance(node, sp.Min | sp.Max):
            found += [one - other for one, other in itertools.combinations(node.args, 2)]
        elif isinstance(node, sp.floor | sp.ceiling | sp.frac):
            found.append(sp.sin(sp.pi * node.args[0]))
    return tuple(part for part in dict.fromkeys(found) if not part.has(sp.oo, -sp.oo))


@lru_cache(maxsize=64)
def shapes(expression: sp.Basic) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    """The parts that can make a sharp feature: each one's argument, and the log of its size."""
    found = []
    for node in _inner_first(expression):
        if isinstance(node, sp.exp | sp.tanh | sp.cosh | sp.sinh | sp.sech | sp.besselk):
            found.append((node.args[-1], node.args[-1]))
        elif isinstance(node, sp.erf | sp.erfc):
            found.append((node.args[0], node.args[0] ** 2))
        elif isinstance(node, sp.log | sp.atan):
            found.append((node.args[0], sp.S.Zero))
        elif type(node) in _POLES:
            found.append((_POLES[type(node)](node.args[0]), sp.S.Zero))
        elif isinstance(node, sp.Pow) and node.exp not in range(2, GENTLE_POWER + 1):
            found += [(node.base, log_size(node)), (node.exp, log_size(node))]
    return tuple(dict.fromkeys(found))


def log_size(power: sp.Pow | sp.exp) -> sp.Expr:
    if isinstance(power, sp.exp):
        return power.exp
    return power.exp * sp.log(power.base**2, evaluate=False) / 2


def spread(odds: Real, low: Real, high: Real) -> Real:
    """Map odds in (0, ∞) onto a range, in increasing order."""
    if mpmath.isinf(low):
        return odds - 1 / odds if mpmath.isinf(high) else high - 1 / odds
    return low + odds if mpmath.isinf(high) else low + (high - low) * odds / (1 + odds)


def along(part: sp.Expr, variable: sp.Symbol, values: Values) -> Curve:
    """A part as a function of one symbol, which gives None where it is not finite and real."""
    others = tuple(sorted(part.free_symbols - {variable}, key=str))
    function, fixed = compiled((variable, *others), part), [values[symbol] for symbol in others]

    def curve(point: Real) -> Real | None:
        try:
            value = mpmath.mpmathify(function(point, *fixed))
        except (ArithmeticError, ValueError, TypeError, mpmath.libmp.NoConvergence):
            return None
        return value if isinstance(value, mpmath.mpf) and mpmath.isfinite(value) else None

    return curve


def landmarks(
    parts: Sequence[sp.Expr],
    variable: sp.Symbol,
    values: Values,
    low: Real,
    high: Real,
    *,
    complete: bool = False,
) -> tuple[list[Real], list[Real]]:
    """The zeros of the parts strictly inside a range, and their turning points.

    Whatever is found joins the grid. Two zeros have a turning point between them, so a pair is
    found however close it is. With `complete`, a periodic part must give up all of its own.
    """
    grid = {spread(odds, low, high) for odds in _ODDS}
    found: list[set[Real]] = [set(), set(), set()]
    for part in parts:
        for order, derivative in _derivatives(part, variable):
            inside = sorted(point for point in grid if low < point < high)
            curve = along(derivative, variable, values)
            if complete and any(f.has(variable) for f in derivative.atoms(TrigonometricFunction)):
                inside = _fine_enough(curve, inside)
            roots = set(_roots(curve, inside))
            found[order] |= roots
            grid |= roots
    return _distinct(found[0]), _distinct(found[1])


def _fine_enough(curve: Curve, grid: list[Real]) -> list[Real]:
    """Divide the gaps of a grid until that shows no further change of sign, twice running."""
    signs = {point: mpmath.sign(curve(point) or 0) for point in grid}
    counts: list[int] = []
    while len(signs) < _MAX_GRID:
        grid = sorted(signs)
        nonzero = [signs[point] for point in grid if signs[point]]
        counts.append(sum(left != right for left, right in itertools.pairwise(nonzero)))
        if counts[-3:] == [counts[-1]] * 3:
            return grid
        # Off centre, so that the new points do not keep step with the period.
        inner = (left + (right - left) * 0.4534 for left, right in itertools.pairwise(grid))
        signs |= {point: mpmath.sign(curve(point) or 0) for point in inner}
    raise Untrusted("the integrand has too many kinks, poles or peaks")


@lru_cache(maxsize=512)
def _derivatives(part: sp.Expr, variable: sp.Symbol) -> list[tuple[int, sp.Expr]]:
    """Each factor's first two derivatives, then the part's, the highest first."""
    if not part.has(variable):
        return []
    factors = [factor for factor in sp.Mul.make_args(part) if factor.has(variable)]
    inner = [d for f in factors for d in _derivatives(f, variable)] if len(factors) > 1 else []
    real = sp.Dummy(real=True)
    slopes = [part.xreplace({variable: real}).diff(real, order) for order in (2, 1)]
    slopes = [slope.replace(sp.DiracDelta, lambda *_: sp.S.Zero) for slope in slopes]
    usable = [
        (order, slope.xreplace({real: variable}))
        for order, slope in zip((2, 1), slopes, strict=True)
        if slope.has(real) and not slope.has(sp.Derivative)
    ]
    return [*inner, *usable, (0, part)]


def _distinct(points: set[Real]) -> list[Real]:
    """Drop the copies of a point that differ by rounding."""
    ordered = sorted(points)
    close = mpmath.ldexp(1, 16 - mpmath.mp.prec)
    gaps = itertools.pairwise(ordered)
    return ordered[:1] + [right for left, right in gaps if right - left > close * abs(right)]


def _roots(curve: Curve, grid: list[Real]) -> Iterator[Real]:
    heights = [(point, height) for point in grid if (height := curve(point)) is not None]
    for (left, below), (right, above) in itertools.pairwise(heights):
        if below * above < 0:
            yield _root_between(curve, left, below, right, above)
        elif bool(below) != bool(above):
            yield right if below else left


def _root_between(curve: Curve, left: Real, below: Real, right: Real, above: Real) -> Real:
    """Ridders' method, which keeps its bracket and so also finds a jump or a pole."""
    while left * right > 0 and not 1 / 16 < left / right < 16:  # first find its order of magnitude
        middle = mpmath.sign(left) * mpmath.sqrt(left * right)
        if not (height := curve(middle)):
            return middle
        if height * below > 0:
            left, below = middle, height
        else:
            right, above = middle, height
    for _ in range(mpmath.mp.prec):
        middle = (left + right) / 2
        if not (height := curve(middle)):
            return middle
        shrink = mpmath.sign(below) * height / mpmath.sqrt(height**2 - below * above)
        guess = middle + (middle - left) * shrink
        if not (at_guess := curve(guess)):
            return guess
        tried = sorted({left: below, middle: height, guess: at_guess, right: above}.items())
        (left, below), (right, above) = next(
            pair for pair in itertools.pairwise(tried) if pair[0][1] * pair[1][1] < 0
        )
        nearest = left if abs(below) < abs(above) else right
        remaining = (right - left) * min(abs(below), abs(above)) / abs(above - below)
        if remaining <= mpmath.ldexp(abs(nearest), 8 - mpmath.mp.prec):
            break
    return nearest
