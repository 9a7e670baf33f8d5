"""The rival laws, each in two coordinates that a search can move in freely.

The first is the log of a parameter that the Lévy law lacks, or for the stable index its logit. The
second is about the log of the law's mode, so that it hardly has to move when the first does.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import stats
from scipy.special import expit, logit

from ..._errors import InputError, similar
from ..laws._stable import INDICES, log_x_at, stable, tabulated_stable
from ..sample import Array
from ._likelihood import Moments, Parameters

FARTHEST_MODE = 200
"""In the log, from the sample's median."""
_SHAPES = (np.log(1e-4), np.log(1e8))
_INFINITE_MEAN = 60.0
"""At e to this power in units of the median, no float tells the law from Lévy's."""
_LEAST_MEAN = -8.0
"""Only truncated data lead so far down, and SciPy's law soon cancels there."""
_GUMBEL_SPREAD, _LOGISTIC_SPREAD = np.pi / np.sqrt(6), np.pi / np.sqrt(3)


class Nesting(NamedTuple):
    """How a family contains the Lévy law."""

    parameter: str
    levy_value: float
    levy_coordinate: float
    value_at: Callable[[Any], Any]


@dataclass(frozen=True, eq=False)
class Family:
    law: Any
    names: tuple[str, str]
    parameters: Callable[[Any, Any], tuple[Any, Any]]
    """SciPy's shape and scale, from the coordinates."""
    start: Callable[[Moments], tuple[Any, Any]]
    limits: tuple[float, float] = _SHAPES
    """Of the first coordinate."""
    nesting: Nesting | None = None
    for_searches: Any = None

    def at(self, coordinates: Array, unit: float) -> Parameters:
        shape, scale = self.parameters(coordinates[..., 0], coordinates[..., 1])
        return Parameters([shape], unit * scale)

    @property
    def bounds(self) -> Array:
        """The least and the largest coordinates, a row for each."""
        return np.transpose([self.limits, (-FARTHEST_MODE, FARTHEST_MODE)])

    @property
    def quick_law(self) -> Any:
        return self.for_searches or self.law

    @property
    def has_levy_on_its_edge(self) -> bool:
        return self.nesting is not None and self.nesting.levy_coordinate in self.limits

    def first_guess(self, moments: Moments) -> Array:
        first, second = self.start(moments)
        return np.stack([np.clip(first, *self.limits), second], axis=-1)


def _shape_and_scale(log_shape: Array, log_scale: Array) -> tuple[Array, Array]:
    return np.exp(log_shape), np.exp(log_scale)


def _log_gamma_shape(moments: Moments) -> Array:
    """The spread of a gamma variable's log is near 1/shape, or for a large shape 1/√shape."""
    return np.asarray(np.log(np.maximum(1 / moments.spread, 1 / moments.spread**2)))


def _inverse_gaussian_start(moments: Moments) -> tuple[Array, Array]:
    """The maximum itself, for a complete sample."""
    excess = np.maximum(moments.mean_inverse - 1 / moments.mean, 1e-12 / moments.mean)
    return np.log(moments.mean), -np.log(excess)


def _stable_parameters(logit_index: Array, log_mode: Array) -> tuple[Array, Array]:
    index = expit(logit_index)
    return index, np.exp(log_mode - log_x_at(0, index))


def _stable_start(moments: Moments) -> tuple[Array, Array]:
    index = np.clip(1 / np.hypot(1, moments.spread / _GUMBEL_SPREAD), *INDICES)
    return logit(index), moments.mean_log - moments.spread / 2


_SHAPE_AND_SCALE = ("shape", "scale")
FAMILIES = {
    "invgauss": Family(
        stats.invgauss,
        ("mean", "scale"),
        lambda log_mean, log_scale: (np.exp(log_mean - log_scale), np.exp(log_scale)),
        _inverse_gaussian_start,
        (_LEAST_MEAN, _INFINITE_MEAN),
        Nesting("mean", np.inf, _INFINITE_MEAN, np.exp),
    ),
    "invgamma": Family(
        stats.invgamma,
        _SHAPE_AND_SCALE,
        lambda log_shape, log_mode: (np.exp(log_shape), np.exp(log_mode + log_shape)),
        lambda moments: (_log_gamma_shape(moments), -np.log(moments.mean_inverse)),
        nesting=Nesting("shape", 0.5, np.log(0.5), np.exp),
    ),
    "stable": Family(
        stable,
        ("index", "scale"),
        _stable_parameters,
        _stable_start,
        (logit(INDICES[0]), logit(INDICES[1])),
        Nesting("index", 0.5, 0.0, expit),
        tabulated_stable,
    ),
    "lognormal": Family(
        stats.lognorm,
        ("sdlog", "scale"),
        _shape_and_scale,
        lambda moments: (np.log(moments.spread), moments.mean_log),
        (np.log(1e-8), np.log(1e3)),
    ),
    "weibull": Family(
        stats.weibull_min,
        _SHAPE_AND_SCALE,
        _shape_and_scale,
        lambda m: (np.log(_GUMBEL_SPREAD / m.spread), m.mean_log + m.spread / 2),
    ),
    "gamma": Family(
        stats.gamma,
        _SHAPE_AND_SCALE,
        lambda log_shape, log_mode: (np.exp(log_shape), np.exp(log_mode - log_shape)),
        lambda moments: (_log_gamma_shape(moments), np.log(moments.mean)),
    ),
    "frechet": Family(
        stats.invweibull,
        _SHAPE_AND_SCALE,
        _shape_and_scale,
        lambda m: (np.log(_GUMBEL_SPREAD / m.spread), m.mean_log - m.spread / 2),
    ),
    "loglogistic": Family(
        stats.fisk,
        _SHAPE_AND_SCALE,
        _shape_and_scale,
        lambda moments: (np.log(_LOGISTIC_SPREAD / moments.spread), moments.mean_log),
    ),
}
NAMES = ("levy", *FAMILIES)


def chosen(laws: Any) -> dict[str, Any]:
    """A user's rivals by their labels, each a `Family` or one of SciPy's."""
    if isinstance(laws, Mapping):
        pairs = [(str(label), law) for label, law in laws.items()]
    else:
        listed = laws if isinstance(laws, list | tuple | set) else ["all" if laws is None else laws]
        pairs = [
            (law.lower() if isinstance(law, str) else getattr(law, "name", ""), law)
            for law in listed
        ]
    found: dict[str, Any] = {}
    for label, law in pairs:
        name = law.lower() if isinstance(law, str) else None
        if name == "levy" or law is stats.levy:
            continue  # it is always fitted
        for key, family in FAMILIES.items() if name == "all" else [(label, _family(name or law))]:
            if key == "levy" or found.setdefault(key, family) is not family:
                raise InputError(f"two laws are named {key!r}; pass a dict from labels to laws")
    return found


def _family(law: Any) -> Any:
    if isinstance(law, str):
        if law not in FAMILIES and not isinstance(getattr(stats, law, None), stats.rv_continuous):
            hint = "".join(f"did you mean {name}? " for name in similar(law, NAMES))
            raise InputError(
                f'there is no law {law!r:.60}; {hint}use "all", one of {", ".join(NAMES)}, or the '
                "name of a continuous family in scipy.stats"
            )
        law = FAMILIES.get(law) or getattr(stats, law)
    if not isinstance(law, Family | stats.rv_continuous):
        raise InputError(
            "a law to fit is a name, or a continuous SciPy family without its parameters, such as "
            f"scipy.stats.lomax; not {law!r:.60}"
        )
    return next((family for family in FAMILIES.values() if family.law is law), law)
