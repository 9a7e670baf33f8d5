"""What tests, fits and power studies return."""

from ._analysed import AnalysedData
from ._battery import BatteryResult
from ._comparison import CompareResult, LawFit
from ._fit import FitResult
from ._outcome import Outcome
from ._power import BOUND, Power, PowerResult
from ._test import LevyTestResult

__all__ = [
    "BOUND",
    "AnalysedData",
    "BatteryResult",
    "CompareResult",
    "FitResult",
    "LawFit",
    "LevyTestResult",
    "Outcome",
    "Power",
    "PowerResult",
]
