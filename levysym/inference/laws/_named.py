"""The laws that have names, and how a user lists laws."""

import inspect
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from ..._errors import InputError
from ...generated import for_numpy as generated

Draw = Callable[[np.random.Generator, Any], Any]

# The defaults are the laws that reproduce the paper's tables; verification/reports/tables.md sets
# them beside the ones that it prints.
_FAMILIES: dict[str, Callable[..., Any]] = {
    "gamma": lambda rng, size, shape=2, scale=3: rng.gamma(shape, scale, size),
    "chi2": lambda rng, size, df=4: rng.chisquare(df, size),
    "weibull": lambda rng, size, shape=1.75, scale=1: scale * rng.weibull(shape, size),
    "lognormal": lambda rng, size, meanlog=0, sdlog=1: rng.lognormal(meanlog, sdlog, size),
    "pareto": lambda rng, size, shape=0.75, scale=1: scale * (1 + rng.pareto(shape, size)),
    "rayleigh": lambda rng, size, scale=1: rng.rayleigh(scale, size),
    "halfnormal": lambda rng, size, scale=1: abs(rng.normal(0, scale, size)),
    "frechet": lambda rng, size, shape=1, scale=0.5: scale / rng.weibull(shape, size),
    "abs_loggamma": lambda rng, size, loc=3, scale=2: abs(loc - rng.gumbel(0, scale, size)),
    "invgauss": lambda rng, size, mean=1, dispersion=1.5: rng.wald(mean, 1 / dispersion, size),
    "burr": lambda rng, size, power=0.5, shape=0.5, scale=1.5: (
        scale * rng.pareto(shape, size) ** (1 / power)
    ),
    "levy": lambda rng, size, loc=0, scale=1: (
        loc + generated.from_normal(rng.standard_normal(size), scale)
    ),
}
_MAY_BE_NEGATIVE = ("meanlog", "loc")
_SPECIFICATION = re.compile(r"\s*(\w+)\s*(?:\((.*)\))?\s*")


@dataclass(frozen=True)
class BuiltIn:
    """A callable(rng, size) that can be pickled, and prints its parameters by name."""

    family: str
    parameters: tuple[tuple[str, float], ...]

    def __call__(self, rng: np.random.Generator, size: Any) -> Any:
        return _FAMILIES[self.family](rng, size, **dict(self.parameters))

    def __repr__(self) -> str:
        return f"{self.family}({', '.join(f'{key}={value:g}' for key, value in self.parameters)})"


def _built_in(text: str, loc: float | None = None) -> BuiltIn:
    match = _SPECIFICATION.fullmatch(text)
    if not match or (family := match[1].lower()) not in _FAMILIES:
        raise InputError(
            f'there is no alternative {text!r:.60}; use "paper" for its twelve, or one of '
            f'{", ".join(_FAMILIES)}, with parameters as in "lognormal(sdlog=2)"'
        )
    signature = list(inspect.signature(_FAMILIES[family]).parameters.values())[2:]
    parameters = {parameter.name: float(parameter.default) for parameter in signature}
    if family == "levy" and loc:  # so that it stays the null hypothesis
        parameters["loc"] = loc
    example = BuiltIn(family, tuple(parameters.items()))
    for setting in filter(str.strip, (match[2] or "").split(",")):
        key, _, number = (part.strip() for part in setting.partition("="))
        try:
            value = float(number)
        except ValueError:
            value = math.nan
        if key not in parameters or not math.isfinite(value):
            raise InputError(f"cannot read {setting.strip()!r:.60}; write it as in {example}")
        if value <= 0 and key not in _MAY_BE_NEGATIVE:
            raise InputError(f"the {key} of {family} must be positive, not {value:g}")
        parameters[key] = value
    return BuiltIn(family, tuple(parameters.items()))


_PARETOS = {"pareto_0.75_1": "pareto", "pareto_1.5_0.5": "pareto(shape=1.5, scale=0.5)"}
_TWELVE = ["gamma", "chi2", "weibull", "lognormal", *_PARETOS, "rayleigh", "halfnormal", "frechet"]
_TWELVE += ["abs_loggamma", "invgauss", "burr"]

ALTERNATIVES: Mapping[str, Draw] = MappingProxyType(
    {label: _built_in(_PARETOS.get(label, label)) for label in _TWELVE}
)
"""The paper's twelve alternatives, each a ``callable(rng, size)``."""


def labelled(given: Any, loc: float | None) -> dict[str, Any]:
    """A user's laws by their labels, each as something to draw from."""
    if not isinstance(given, Mapping):
        names = list(given) if isinstance(given, list | tuple) else [given]
        if not all(isinstance(name, str) for name in names):
            raise InputError("alternatives are names, or a dict from a label to a distribution")
        given = {
            label: label for name in names for label in (_TWELVE if name == "paper" else [name])
        }
    if not given:
        raise InputError('name at least one alternative, or "paper" for its twelve')
    if len(set(map(str, given))) < len(given):
        raise InputError("two alternatives have labels that print alike; rename one")
    sources = {}
    for label, source in given.items():
        if isinstance(source, str):
            source = ALTERNATIVES.get(source) or _built_in(source, loc)
        if not (callable(source) or hasattr(source, "rvs") or hasattr(source, "sample")):
            raise InputError(
                f"the alternative {label!r} must be a frozen SciPy distribution, a "
                f"callable(rng, size) or a name, not {source!r:.60}"
            )
        sources[str(label)] = source
    return sources
