"""The value of a SymPy expression at an exact point, with its error."""

import itertools
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce

import mpmath
import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from ..._errors import InputError
from ...symbolic._special import G
from ._ball import Ball, apply
from ._compile import compiled, separated, to_rational
from ._errors import Imprecise, Undefined, Untrusted
from ._gauss import Real
from ._integral import NOT_REAL, integral_over
from ._landmarks import spread
from ._pieces import Pieces

Point = Mapping[str, sp.Expr]
"""An exact number for each symbol, by name."""
Reference = Callable[[Point, int], Ball]
"""An integral at a point, computed with so many digits."""

_MAX_WORKING_DIGITS = 5000
_GUARD_DIGITS = 15
_MONOTONE = (sp.exp, sp.log, sp.erf, sp.erfc, sp.erfinv, sp.erfcinv, G, sp.atan, sp.tanh, sp.sinh)
_STEPS = (sp.sign, sp.Heaviside, sp.floor, sp.ceiling)
_RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_RELATIONS |= {"==": operator.eq, "!=": operator.ne}


def evaluate(expression: sp.Expr, point: Point, digits: int, negligible: Real = 0) -> Ball:
    """Raise the precision until `digits` digits are right, or the error is `negligible`."""
    working = digits + _GUARD_DIGITS
    most = max(_MAX_WORKING_DIGITS, 4 * working)
    if expression.has(sp.Integral):
        most = 4 * working
    while working <= most:
        try:
            ball = evaluate_once(expression, point, working)
            if mpmath.isinf(ball.middle):
                raise Undefined("it is infinite")
            if ball.has_digits(digits) or ball.radius <= negligible:
                return ball
        except Imprecise:
            pass
        working *= 2 if working < 500 else 3
    raise Imprecise("cancels, or is out of range, at every precision")


def evaluate_once(expression: sp.Expr, point: Point, digits: int) -> Ball:
    """Evaluate at one precision, however wide the ball comes out."""
    with mpmath.workdps(digits):
        return _Evaluation(point).value(expression)


class _Evaluation:
    def __init__(self, point: Point) -> None:
        self.point = point
        self.known: dict[sp.Expr, Ball] = {}

    def value(self, node: sp.Expr) -> Ball:
        if node not in self.known:
            self.known[node] = self._compute(node)
        return self.known[node]

    def _compute(self, node: sp.Expr) -> Ball:
        if node.is_Symbol:
            return self.value(self.point[node.name])
        if node.is_Rational:
            return Ball.of(Fraction(node.p, node.q))
        if node in (sp.nan, sp.zoo, sp.I):
            raise Undefined("it is not a real number")
        if node.is_Atom:
            return Ball.rounded(mpmath.mpf(compiled((), node)()))
        if isinstance(node, sp.Piecewise):
            return self._branch(node)
        if isinstance(node, sp.Integral):
            return _integral(node, self.point, mpmath.mp.dps)
        if isinstance(node, sp.Add | sp.Mul | sp.Pow):
            combine = operator.add if node.is_Add else operator.mul if node.is_Mul else operator.pow
            return reduce(combine, map(self.value, node.args))
        if isinstance(node, sp.Min | sp.Max):
            return self._extreme(node)
        if isinstance(node, sp.Abs):
            ball = self.value(node.args[0])
            return -ball if ball.middle < 0 else ball
        if not isinstance(node, sp.Function):
            raise InputError(f"{node} cannot be evaluated; work it out first, as with .doit()")
        return self._call(node)

    def _call(self, node: sp.Function) -> Ball:
        balls = tuple(self.value(part) for part in node.args if isinstance(part, sp.Expr))
        if isinstance(node, _STEPS) and (exact := balls[0].exact) is not None:
            return self.value(node.func(sp.Rational(exact), *node.args[1:]))
        return _applied(_outer(node), balls, isinstance(node, _MONOTONE), mpmath.mp.prec)

    def _extreme(self, node: sp.Expr) -> Ball:
        balls = [self.value(part) for part in node.args]
        choose = min if isinstance(node, sp.Min) else max
        if all(ball.exact is not None for ball in balls):
            return choose(balls, key=lambda ball: ball.exact or 0)
        best = choose(balls, key=lambda ball: ball.middle)
        rivals = [b for b in balls if not abs(b.middle - best.middle) > b.radius + best.radius]
        return best if len(rivals) == 1 else Ball(best.middle, max(b.radius for b in rivals))

    def _branch(self, node: sp.Piecewise) -> Ball:
        for value, condition in node.args:
            if self._holds(condition):
                return self.value(value)
        raise Undefined("none of its cases applies")

    def _holds(self, condition: sp.Basic) -> bool:
        if isinstance(condition, BooleanAtom):
            return bool(condition)
        if isinstance(condition, Relational):
            order = self.value(condition.lhs).compare(self.value(condition.rhs))
            return bool(_RELATIONS[condition.rel_op](order, 0))
        return bool(condition.func(*map(self._holds, condition.args)))


def _integral(node: sp.Integral, point: Point, digits: int) -> Ball:
    integrand, ((variable, *limits),) = node.function, node.limits
    longest = longest_number(node, *point.values())
    # A singularity or a narrow peak magnifies any error in its place.
    with mpmath.workprec(14 * max(digits, 60) + 2 * longest):
        finer = _Evaluation(point)
        low, high = map(finer.value, limits)
        if not (orientation := high.compare(low)):
            return Ball.of(Fraction(0))
        values = {s: finer.value(s).middle for s in integrand.free_symbols - {variable}}
        pieces = Pieces(integrand, variable, values, digits)
        edges = pieces.edges(*sorted([low.middle, high.middle]))
        samples = (spread(+mpmath.phi, *piece) for piece in itertools.pairwise(edges))
        lost = max(
            _digits_lost(integrand, {**point, variable.name: to_rational(s)}) for s in samples
        )
        function = of_one_variable(integrand, variable, point, mpmath.mp.dps + lost)
        height = mpmath.extradps(lost)(function) if lost else function
        total = integral_over(pieces, edges, height, longest)
    return Ball.rounded(orientation * total.middle, total.radius)


def longest_number(*expressions: sp.Basic) -> int:
    """The bits of the longest numerator or denominator."""
    numbers = set().union(*(expression.atoms(sp.Rational) for expression in expressions))
    return max(((abs(number.p) + number.q).bit_length() for number in numbers), default=0)


def of_one_variable(
    expression: sp.Expr, variable: sp.Symbol, point: Point, digits: int
) -> Callable[[Real], Real]:
    """A plain function of one symbol. What lacks that symbol is computed once, with `digits`."""
    function, parts = separated(expression, variable)
    evaluation, constants = _Evaluation(point), []
    with mpmath.workdps(digits):
        for part in parts:
            try:
                constants.append(evaluation.value(part).middle)
            except Undefined:
                constants.append(mpmath.nan)  # it may lie in a branch that is never taken
    return lambda place: function(place, *constants)


def _digits_lost(integrand: sp.Expr, point: Point) -> int:
    """What the integrand loses to cancellation, as exp(k·x) - 1 does for a tiny k."""
    for lost in (0, 30, 120, 250, 500):
        try:
            if evaluate_once(integrand, point, 30 + lost).has_digits(20):
                return lost
        except Imprecise:
            continue
        except Undefined as error:
            raise Untrusted(NOT_REAL) from error
    raise Untrusted("the integrand cancels, or leaves the range of mpmath")


@lru_cache(maxsize=1024)
def _outer(node: sp.Function) -> Callable[..., Real]:
    """The function that a node applies. Tuples, the parameters of `hyper`, stay as they are."""
    slots = [_slot(i) if isinstance(part, sp.Expr) else part for i, part in enumerate(node.args)]
    return compiled(tuple(slot for slot in slots if slot.is_Symbol), node.func(*slots))


def _slot(position: int) -> sp.Symbol:
    return sp.Symbol(f"argument_{position}")


@lru_cache(maxsize=4096)
def _applied(
    function: Callable[..., Real], balls: tuple[Ball, ...], monotone: bool, bits: int
) -> Ball:
    """The same few levels come back at point after point, and G is slow."""
    return apply(function, balls, monotone=monotone)
