"""Laws other than Lévy's: as users name them, and their likelihoods free of scale and location."""

from ._named import ALTERNATIVES, BuiltIn, labelled
from ._scale_free import GeneralisedGammas, ScaleFree, law_with_a_density, start_of

__all__ = [
    "ALTERNATIVES",
    "BuiltIn",
    "GeneralisedGammas",
    "ScaleFree",
    "labelled",
    "law_with_a_density",
    "start_of",
]
