"""From a statistic to a p-value or an interval."""

from ._intervals import Estimator, Intervals, PivotFit
from ._null import TAILS, Calibration, NormalNull, Null, SimulatedNull, tail_level
from ._overall import Overall, combine
from ._profile import ProfileFit
from ._together import Nulls

__all__ = [
    "TAILS",
    "Calibration",
    "Estimator",
    "Intervals",
    "NormalNull",
    "Null",
    "Nulls",
    "Overall",
    "PivotFit",
    "ProfileFit",
    "SimulatedNull",
    "combine",
    "tail_level",
]
