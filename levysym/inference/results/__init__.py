"""What tests, fits and power studies return."""

from ._analysed import AnalysedData
from ._battery import BatteryResult
from ._fit import FitResult
from ._outcome import Outcome
from ._power import Power, PowerResult
from ._test import LevyTestResult

__all__ = [
    "AnalysedData",
    "BatteryResult",
    "FitResult",
    "LevyTestResult",
    "Outcome",
    "Power",
    "PowerResult",
]
