"""The clustering and Markov chain downscaling of Frimane and colleagues."""

from solarlib.models.dpgmm.clustering import MIN_DAYS, TYPES
from solarlib.models.dpgmm.model import DpgmmModel
