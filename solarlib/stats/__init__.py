"""Statistical methods on plain arrays. Nothing here depends on solar geometry or on files."""

from typing import TYPE_CHECKING

from solarlib.lazy import import_on_use

if TYPE_CHECKING:
    from solarlib.stats.beta import Beta, BetaMixture
    from solarlib.stats.beta import frequencies as bin_frequencies
    from solarlib.stats.criteria import Comparison, compare_laws
    from solarlib.stats.days import beta_days
    from solarlib.stats.distances import (
        directed_kl,
        ks_distance,
        ksi,
        ksi_percent,
        over_percent,
        overlap,
        symmetric_kl,
    )
    from solarlib.stats.dpgmm import Hyperparameters, Posterior
    from solarlib.stats.dpgmm import sample as sample_dpgmm
    from solarlib.stats.goodness import FitTest, binned_fit_test, block_bootstrap_test
    from solarlib.stats.histograms import daily_histograms
    from solarlib.stats.laws import LAWS, POLO_LAWS, TAG_LAWS, Law, fit_law
    from solarlib.stats.maps import ProbabilityMap, probability_map
    from solarlib.stats.markov import MarkovChain
    from solarlib.stats.parabolas import fit_parabolas, trimmed_moving_average
    from solarlib.stats.smoothing import smooth_over_area
    from solarlib.stats.trends import Trend
    from solarlib.stats.walks import BoundedWalk, RankWalk
else:
    __getattr__, __dir__ = import_on_use(__name__)

__all__ = [
    "LAWS",
    "POLO_LAWS",
    "TAG_LAWS",
    "Beta",
    "BetaMixture",
    "BoundedWalk",
    "Comparison",
    "FitTest",
    "Hyperparameters",
    "Law",
    "MarkovChain",
    "Posterior",
    "ProbabilityMap",
    "RankWalk",
    "Trend",
    "beta_days",
    "bin_frequencies",
    "binned_fit_test",
    "block_bootstrap_test",
    "compare_laws",
    "daily_histograms",
    "directed_kl",
    "fit_law",
    "fit_parabolas",
    "ks_distance",
    "ksi",
    "ksi_percent",
    "over_percent",
    "overlap",
    "probability_map",
    "sample_dpgmm",
    "smooth_over_area",
    "symmetric_kl",
    "trimmed_moving_average",
]
