"""Fit any SciPy family, of which nothing is known: its edges, its poles or its scale."""

from typing import Any

import numpy as np

from ..sample import Array
from ._likelihood import Parameters
from ._search import NO_LIKELIHOOD, NoFit, Sample, climb

_RUNAWAY = 1e8


def has_a_start(law: Any) -> bool:
    """A family without a lower end has its location fitted too."""
    return bool(law.a > -np.inf)


def fit_of(sample: Sample, law: Any) -> tuple[Parameters, bool]:
    """The parameters, and whether they are a proper maximum."""
    found = [_climb_from(sample, law, start) for start in _starts(sample, law)]
    if not found:
        raise NoFit(NO_LIKELIHOOD)
    found = [each for each in found if not _is_a_spike(sample, law, each[0])]
    if not found:
        raise NoFit("its likelihood is unbounded, as its density is infinite at a data point")
    best, has_settled = max(found, key=lambda each: sample.llf(law, each[0]))
    sizes = [*np.abs(best.shapes), best.scale / sample.unit, sample.unit / best.scale]
    return best, has_settled and max(sizes) < _RUNAWAY


def _starts(sample: Sample, law: Any) -> list[Parameters]:
    """SciPy's fit, which ignores the recording, and the likeliest of some plain ones."""
    values = sample.representatives / sample.unit
    with np.errstate(all="ignore"):
        *shapes, loc, scale = law.fit(values, **({"floc": 0} if has_a_start(law) else {}))
    plain = [
        Parameters(some_shapes, sample.unit * some_scale, sample.unit * loc)
        for some_shapes in (shapes, [1.0] * len(shapes), [2.0] * len(shapes))
        for some_scale in (values[0] / 2, 1, 2 * values[-1])
    ]
    plain.sort(key=lambda start: -sample.llf(law, start))
    starts = [Parameters(shapes, sample.unit * scale, sample.unit * loc), *plain[:2]]
    return [start for start in starts if sample.llf(law, start) > -np.inf]


def _climb_from(sample: Sample, law: Any, start: Parameters) -> tuple[Parameters, bool]:
    count = len(start.shapes)

    def parameters(point: Array) -> Parameters:
        loc = start.loc if has_a_start(law) else start.loc + start.scale * point[-1]
        return Parameters(list(point[:count]), start.scale * np.exp(point[count]), loc)

    origin = np.array([*start.shapes, *([0.0] if has_a_start(law) else [0.0, 0.0])])
    steps = np.where(origin, 0.1 * abs(origin), 0.1)
    best, has_settled = climb(lambda point: sample.llf(law, parameters(point)), origin, steps)
    return parameters(best), has_settled


def _is_a_spike(sample: Sample, law: Any, fit: Parameters) -> bool:
    """Whether the likelihood collapses at the slightest change of the scale, either way."""
    nearby = (fit._replace(scale=fit.scale * (1 + change)) for change in (-1e-7, 1e-7))
    loss = sample.llf(law, fit) - max(sample.llf(law, each) for each in nearby)
    return bool(loss > 0.1 + 1e-5 * sample.group.n)
