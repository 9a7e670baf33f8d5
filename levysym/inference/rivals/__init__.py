"""Other laws fitted to a sample, beside the Lévy law. Importing this brings in `scipy.stats`."""

from ._fits import Fitted, fit_all
from ._nested import Departure

__all__ = ["Departure", "Fitted", "fit_all"]
