"""From a statistic to a p-value or an interval."""

from ._intervals import Estimator, Intervals
from ._null import TAILS, Calibration, NormalNull, Null, SimulatedNull, tail_level
from ._overall import Overall, combine

__all__ = [
    "TAILS",
    "Calibration",
    "Estimator",
    "Intervals",
    "NormalNull",
    "Null",
    "Overall",
    "SimulatedNull",
    "combine",
    "tail_level",
]
