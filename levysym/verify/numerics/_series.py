"""A user's sum at given values of its parameters."""

import math
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from flint import arb, ctx

from . import _clock
from ._compile import Scope
from ._errors import Undefined, Untrusted
from ._integral import beyond_the_cut_off, limit, require_fading
from ._landmarks import Endless
from ._numbers import INFINITY, Ball, bits_of, is_infinite, magnitude, power_of_two, widened
from ._panels import cover
from ._pieces import Pieces
from ._quadrature import integrate, working_bits
from ._waves import CutOff, harmonics, joined

_MAX_TERMS = 50_000
_FEW_TERMS = 2048
"""So many cost less than the integral of a tail."""
_PROBES = (*range(3, 41), 64, 128, 256, 512)
"""Powers of two."""
_HOPELESSLY_SMALL = 20
"""In units of the bits asked for."""
_TOO_MANY = f"the sum needs more than {_MAX_TERMS:,} terms"


def series(
    scope: Scope, summand: sp.Expr, variable: sp.Symbol, start: sp.Expr, stop: sp.Expr
) -> Ball:
    with ctx.workprec(working_bits(scope.digits) + scope.longest):
        first, last = (_whole(limit(scope, bound)) for bound in (start, stop))
        return _between(Pieces(summand, variable, scope), first, last)


def _whole(bound: Ball) -> float:
    if is_infinite(bound):
        return float(bound)
    if not bound.is_integer():
        raise Undefined("a limit of the sum is not a whole number")
    return int(bound.unique_fmpz())


def _between(terms: Pieces, first: float, last: float) -> Ball:
    if last < first - 1:  # as in SymPy, so that sums over adjoining ranges add up
        return -_between(terms, last + 1, first - 1)
    if first == -math.inf:
        split = min(last, 0)
        mirrored = terms.integrand.xreplace({terms.variable: -terms.variable})
        below = _endless(replace(terms, integrand=mirrored), int(-split))
        return below + _between(terms, split + 1, last)
    if last == math.inf:
        return _endless(terms, int(first))
    return sum(_values(terms, int(first), int(last) + 1), arb(0))


def _values(terms: Pieces, first: int, end: int) -> list[Ball]:
    if end - first > _MAX_TERMS:
        raise Untrusted(_TOO_MANY)
    curve = terms.scope.curve(terms.integrand, terms.variable)
    values = []
    for index in range(first, end):
        _clock.tick()
        value = curve(arb(index))
        if not value.is_finite():  # the slow way knows about poles
            value = terms.scope.at(terms.variable, sp.Integer(index)).ball(terms.integrand)
            if is_infinite(value):
                raise Undefined("a term is infinite")
        values.append(value)
    return values


def _endless(terms: Pieces, first: int) -> Ball:
    """Add the terms until they are negligible, or else cut them off smoothly."""
    bits = bits_of(terms.scope.digits)
    sizes = _sizes(terms, first)
    largest = max(sizes.values())
    head = max(2 * max(sizes, key=lambda count: sizes[count]), _last_landmark(terms, first))
    mass = {count: size + count.bit_length() for count, size in sizes.items()}
    big = [count for count in mass if mass[count] > largest - bits]
    *_, before, last = mass.values()
    is_falling = last < before - 1 or last == -math.inf
    enough = max(head, 2 * max(big, default=0)) if is_falling else math.inf
    if enough > max(_FEW_TERMS, 2 * head):
        try:
            return _cut_off(terms, first, head)
        except Untrusted:
            if enough > _MAX_TERMS:
                raise
    total = sum(_values(terms, first, first + int(enough)), arb(0))
    return widened(total, power_of_two(int(largest) - bits)) if largest > -math.inf else total


def _sizes(terms: Pieces, first: int) -> dict[int, float]:
    """The magnitude of the terms after so many, from a few in a row, as some may be 0."""
    sizes = {0: max(map(magnitude, _values(terms, first, first + 8)))}
    floor = _HOPELESSLY_SMALL * bits_of(terms.scope.digits)
    for exponent in _PROBES:
        with ctx.workprec(ctx.prec + 2 * exponent):
            curve = terms.scope.curve(terms.integrand, terms.variable)
            _clock.tick()
            values = [curve(arb(first + 2**exponent + k)) for k in range(3)]
        if not all(value.is_finite() for value in values):
            break
        sizes[2**exponent] = size = max(map(magnitude, values))
        if -math.inf < size < max(sizes.values()) - floor:
            break
    if len(sizes) < 2:
        raise Untrusted("the terms of the sum are out of range")
    return sizes


def _last_landmark(terms: Pieces, first: int) -> int:
    """How many terms lie before the last kink or peak."""
    try:
        edge = terms.edges(arb(first), INFINITY)[-2]
    except Endless:
        return 0  # a period, which the cut-off sums or else refuses
    return int(min(float(edge - first), 2 * _MAX_TERMS)) + 32


def _cut_off(terms: Pieces, first: int, count: int) -> Ball:
    """By Poisson's formula, smooth terms add up to their integral, and their waves to nothing."""
    scope, variable = terms.scope, terms.variable
    cut_off = CutOff(scope.digits)
    waves = harmonics(_with_signs_as_waves(terms), variable)
    start = first + count
    rates = {phase: _rate(terms, phase) for phase in waves}
    moving = [phase for phase in waves if rates[phase] is not None]
    rate = min([2 * math.pi, *(rates[phase] or 0 for phase in moving)])
    steady = joined(waves, [phase for phase in waves if phase not in moving])
    if rate * _MAX_TERMS < cut_off.radians:
        raise Untrusted(_TOO_MANY)
    end = start + math.ceil(cut_off.radians / rate)
    for phase in moving:
        require_fading(terms, waves[phase], variable, arb(end))
    beyond = beyond_the_cut_off(terms, steady, arb(end))  # first, as it tells of a divergence

    def faded_out(points: Sequence[Ball]) -> list[list[Ball]]:
        curve = scope.curve(steady, variable)
        rows = []
        for point in points:
            _clock.tick()
            mean = curve(point)
            rows.append([mean * (1 - w) for w in cut_off.weights((point - start) * rate)])
        return [list(column) for column in zip(*rows, strict=True)]

    values = _values(terms, first, end)
    rounding = sum(map(abs, values)) * power_of_two(-bits_of(scope.digits))
    totals = integrate(faded_out, cover(arb(start), arb(end)), scope.digits)
    for index, value in enumerate(values[count:]):
        weights = cut_off.weights(arb(index) * rate)
        totals = [total + w * value for total, w in zip(totals, weights, strict=True)]
    return sum(values[:count]) + cut_off.agreed([widened(t, rounding) for t in totals]) + beyond


def _with_signs_as_waves(terms: Pieces) -> sp.Expr:
    """(-1)^j is cos(π·j) at whole numbers."""
    parameters = terms.integrand.free_symbols - {terms.variable}
    signed = {}
    for power in terms.integrand.atoms(sp.Pow):
        is_geometric = power.exp.has(terms.variable) and power.base.free_symbols <= parameters
        if is_geometric and terms.scope.ball(power.base).real < 0:
            signed[power] = (-power.base) ** power.exp * sp.cos(sp.pi * power.exp)
    return terms.integrand.xreplace(signed)


def _rate(terms: Pieces, phase: sp.Expr) -> float | None:
    """The radians by which a wave advances from term to term, at least. None if it does not."""
    slope = phase.diff(terms.variable)
    if slope.has(terms.variable):
        return None
    radians = terms.scope.ball(slope).real
    if radians.is_zero():
        return None
    turns = radians / (2 * arb.pi())
    whole_turns = (turns.mid() + 0.5).mid().floor()
    return 2 * math.pi * float(abs(turns - whole_turns))
