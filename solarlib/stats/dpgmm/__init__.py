"""The Dirichlet process Gaussian mixture and its sampler. `sampler` states the model."""

from solarlib.stats.dpgmm.hyperparameters import Hyperparameters
from solarlib.stats.dpgmm.sampler import RANDOM_CLASSES, STARTS, TRACES, Posterior, sample
