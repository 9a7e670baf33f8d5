"""The null distributions of the tests in one call, on shared draws wherever they can be."""

from collections.abc import Sequence

import numpy as np

from ..._errors import InputError
from ..engine import Job, default_resamples, resampler
from ..model import RecordedModel
from ..sample import Group
from ..statistics import Statistic
from ._null import Calibration, Null, SimulatedNull

_MOST_UNDEFINED = 0.05


class Nulls:
    def __init__(self, calibration: Calibration, known_location: bool) -> None:
        self._calibration, self._known_location = calibration, known_location
        self._for_any_sample: dict[object, list[Null]] = {}

    def of(
        self, statistics: Sequence[Statistic], group: Group, model: RecordedModel | None
    ) -> list[Null]:
        resampled = [each for each in statistics if each._is_resampled(group)]
        in_cells = [each for each in resampled if each._thinned]
        others = [each for each in statistics if each not in in_cells]
        found: dict[Statistic, Null] = {}
        if model and in_cells:
            found |= dict(zip(in_cells, self._resampled(in_cells, model), strict=True))
        if model and len(resampled) > len(in_cells):
            # Tests that need no resamples take them too, so that their joint law is known.
            found |= dict(zip(others, self._resampled(others, model), strict=True))
        elif others:
            found |= dict(zip(others, self._of_complete_samples(others, group.n), strict=True))
        return [found[each] for each in statistics]

    def _of_complete_samples(self, statistics: Sequence[Statistic], n: int) -> list[Null]:
        """All by one method, except that a thinned test does not make the others simulate."""
        calibration, known, key = self._calibration, self._known_location, (*statistics, n)
        if key not in self._for_any_sample:
            if calibration.uses_the_limit([each for each in statistics if not each._thinned], n):
                nulls = [calibration.nulls([each], n, known)[0] for each in statistics]
            else:
                nulls = calibration.nulls(statistics, n, known)
            self._for_any_sample[key] = nulls
        return self._for_any_sample[key]

    def _resampled(self, statistics: Sequence[Statistic], model: RecordedModel) -> list[Null]:
        if not model.group.is_complete or statistics[0]._thinned:
            return self._simulate(statistics, model)
        key = (*statistics, model.group.n, "with a known scale")
        if key not in self._for_any_sample:
            self._for_any_sample[key] = self._simulate(statistics, model)
        return self._for_any_sample[key]

    def _simulate(self, statistics: Sequence[Statistic], model: RecordedModel) -> list[Null]:
        calibration, n, in_cells = self._calibration, model.group.n, statistics[0]._thinned
        if calibration.method == "asymptotic":
            raise InputError(
                "no normal limit is known for recorded data or a known scale; use "
                'method="simulation"'
            )
        sampler = resampler(model, in_cells)
        resamples = calibration.resamples or min(
            sampler.default_resamples, default_resamples(statistics, sampler.width(n))
        )
        job = Job(sampler, tuple(statistics), n, resamples, self._known_location, calibration.seed)
        (rows,) = calibration.runner.run([job])
        # The data have a value of each statistic, so they are ranked among resamples that do.
        failed = np.any(
            [s._undefined(row) for s, row in zip(statistics, rows, strict=True)], axis=0
        )
        if failed.mean() > _MOST_UNDEFINED:
            raise InputError(
                f"{failed.mean():.0%} of the resamples cannot be fitted or tested, so these data "
                "hold too little for a test; pass a known loc, or use the default statistic"
            )
        rows = rows[:, ~failed]
        rows.flags.writeable = False
        source = "complete samples" if model.group.is_complete else "recorded samples"
        source = "counts in cells" if in_cells else source
        return [SimulatedNull(row, source) for row in rows]
