"""The terms of the likelihood by their definitions: numeric derivatives, and masses."""

from ..._precision import mp
from ..numerics._evaluate import Point
from ..numerics._numbers import Real, to_real
from ._law import IntegratedLaw, unit_density, unit_mass


def _orders(parameters: list[str]) -> tuple[int, int]:
    return parameters.count("loc"), parameters.count("scale")


def log_density_derivative(parameters: list[str], law: IntegratedLaw, at: Point) -> Real:
    point = to_real(at["x"])

    def log_density(loc: Real, scale: Real) -> Real:
        return mp.log(unit_density((point - loc) / scale) / scale)

    return mp.diff(log_density, (0, to_real(law.scale)), _orders(parameters))


def cdf_derivative(parameters: list[str], law: IntegratedLaw, at: Point) -> Real:
    """In units in which the density at x is the point's `density`."""
    point, true_scale = to_real(at["x"]), to_real(law.scale)

    def mass_gained(loc: Real, scale: Real) -> Real:
        # The stretch is as short as a difference quotient's step, so that one node will do.
        start, stop = point / true_scale, (point - loc) / scale
        return (stop - start) * unit_density((start + stop) / 2)

    derivative = mp.diff(mass_gained, (0, true_scale), _orders(parameters))
    return derivative * to_real(at["density"]) * true_scale / unit_density(point / true_scale)


def mass(law: IntegratedLaw, at: Point) -> Real:
    low, high = (to_real(at[end] / law.scale) for end in ("x1", "x2"))
    return unit_mass(low, high, law.digits)
