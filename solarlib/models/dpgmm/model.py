"""The model of Frimane et al.: sky types from a mixture, and a Markov chain for each type."""

import zlib
from dataclasses import dataclass, field
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, freeze, whole_number
from solarlib.core.record import Record
from solarlib.models import minutes
from solarlib.models.base import Origin
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.clustering import NOT_CONVERGED, TYPES, cluster_days
from solarlib.models.dpgmm.markov_paths import STATES, TRIALS, to_clearness, to_states
from solarlib.models.dpgmm.sky_days import SkyDays, check_step
from solarlib.models.generator import Generator
from solarlib.quality import clean
from solarlib.stats import convergence, markov
from solarlib.stats.histograms import BINS
from solarlib.stats.sky_types import FLOOR, SKY_TYPES, SkyClassifier


@dataclass(frozen=True, eq=False, repr=False)
class DpgmmModel(Generator):
    """The downscaling model of Frimane et al. [1]_, which is based on classes of days.

    A Dirichlet process Gaussian mixture model (DPGMM) clusters daily histograms of the clearness
    index, and the classes are grouped into four sky types. Each sky type has its own Markov chain.

    As in the paper, the transitions are counted at the time step of the data and then applied at
    every minute, and downscaling does not preserve the mean of an interval. For practical work we
    recommend `Downscaler`.

    Attributes
    ----------
    classifier : SkyClassifier
        One multivariate normal distribution of histograms for each sky type found at the site.
    sequence : numpy.ndarray
        The sky type of each fitted day: 0 clear, 1 intermittent clear, 2 intermittent cloudy,
        3 cloudy, or -1 for an incomplete day.
    counts : numpy.ndarray
        For each sky type, the number of transitions between 100 states of the clearness index.
    record_key : int
        A checksum of the fitted GHI, by which the model recognises the record it was fitted to.
    principal_components : int, default 0
        The number of principal components that were clustered, or 0 for whole histograms.

    References
    ----------
    .. [1] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour, "Nonparametric Bayesian-based
       recognition of solar irradiance conditions", Solar Energy, 2019.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> summer = solarlib.read("graz").between("2017-06", "2017-08").average("10min")
    >>> DpgmmModel.fit(summer, sweeps=100, seed=1).downscale(summer, seed=1)
    graz (47.05 N, 15.44 E, 344 m), 2017-06-01 to 2017-08-31 at 1 min, synthetic
    """

    NAME, STEP = "dpgmm", minutes.MINUTE
    classifier: SkyClassifier
    sequence: Ints
    counts: Ints
    record_key: int
    principal_components: int = field(default=0, metadata={"optional": True})

    def __post_init__(self) -> None:
        freeze(self, sequence=(-1,), counts=(TYPES, STATES, STATES))

    @classmethod
    def fit(
        cls,
        record: Record,
        *,
        bins: int = BINS,
        floor: float | None = None,
        principal_components: int | None = None,
        sweeps: int = 1000,
        chains: int = 4,
        seed: Seed = None,
        progress: bool = False,
    ) -> Self:
        """Clean a record, cluster its days, and count the transitions of each sky type.

        Parameters
        ----------
        record : Record
            GHI at a time step of 20 minutes or less, with at least 20 complete days.
        bins : int, default 13
            The number of bins in each day's histogram.
        floor : float, optional
            The smallest standard deviation of a component. See `solarlib.cluster_days`.
        principal_components : int, optional
            Cluster this many principal components in place of whole histograms. Try 3 if the
            chains do not converge.
        sweeps : int, default 1000
            The length of each chain. The first half is discarded as burn-in.
        chains : int, default 4
            The number of independent chains.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same model.
        progress : bool, default False
            Whether to show a progress bar on stderr.

        Returns
        -------
        DpgmmModel
        """
        whole_number(sweeps, "`sweeps`", 2 * convergence.LEAST_DRAWS)
        found = cluster_days(
            record,
            bins=bins,
            floor=floor,
            principal_components=principal_components,
            sweeps=sweeps,
            chains=chains,
            seed=seed,
            progress=progress,
        )
        days, types, checks = found.days, found.types.to_numpy(), found.posterior.diagnostics()
        note = (
            f"the posterior has {checks.loc['components', 'mean']:.1f} components on average, "
            f"and the largest R-hat is {checks['r_hat'].max():.2f}"
        )
        sequence, states = days.on_calendar(types), to_states(days.clearness)
        of_value = sequence[days.record.sun.day]
        counts = [markov_paths.ring_counts(states[of_value == sky]) for sky in range(TYPES)]
        classifier = SkyClassifier.fit(
            days.histograms, types, floor=FLOOR if floor is None else floor
        )
        origin = Origin.of(days.record, *filter(None, [note, found.warning]))
        return cls(
            origin, classifier, sequence, np.array(counts), _key(days), principal_components or 0
        )

    @property
    def converged(self) -> bool:
        """Whether the sampler's chains had converged when the model was fitted."""
        return not any(NOT_CONVERGED in note for note in self.origin.notes)

    def classify(self, record: Record) -> pd.Series:
        """Give each solar day the sky type under which its histogram has the highest likelihood.

        If `record` is the one that the model was fitted to, its days keep the types from the fit.

        Parameters
        ----------
        record : Record
            GHI at a time step of 20 minutes or less.

        Returns
        -------
        pandas.Series
            The name of each day's sky type. It is missing for a day with no daytime measurements.
        """
        days = SkyDays.of(clean(record), self.classifier.means.shape[1])
        types = pd.Categorical.from_codes(self._types(days), SKY_TYPES)
        return pd.Series(types, record.sun.dates, name="sky_type")

    def _types(self, days: SkyDays) -> Ints:
        seen = ~np.isnan(days.all_histograms[:, 0])
        types = np.full(len(seen), -1)
        if seen.any():
            types[seen] = self.classifier.classify(days.all_histograms[seen])
        if (_key(days), len(types)) == (self.record_key, len(self.sequence)):
            types = np.where(self.sequence >= 0, self.sequence, types)
        return types

    def downscale(
        self, record: Record, *, seed: Seed = None, trials: int = TRIALS, spread: str = "states"
    ) -> Record:
        """Downscale a record to 1-minute GHI with Algorithm 2 of Frimane et al.

        The record is cleaned and its days are classified. As in the paper, the transition matrix of
        each sky type is counted from `record` itself. Each input value is placed at the middle of
        its interval, and neighbouring values are joined by a path of the Markov chain. At low solar
        elevations and next to a gap, the clearness index is held constant.

        Parameters
        ----------
        record : Record
            GHI at a time step of a whole number of minutes, from 2 to 20.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same result.
        trials : int, default 1000
            The number of paths tried in each interval. The paper does not state it, and the
            authors' R package tries 1,000. More paths make calm intervals calmer, and variable
            intervals more variable.
        spread : {"states", "increments"}, default "states"
            Whether a path is judged by the standard deviation of its states, or by that of its
            absolute increments. The paper can be read either way.

        Returns
        -------
        Record
            Synthetic 1-minute GHI, in W/m2.
        """
        check_step(record)
        days = SkyDays.of(clean(record), self.classifier.means.shape[1])
        made = self._provenance("downscaled").noting(days.record.provenance.cleaning)
        return markov_paths.downscale(days, self._types(days), made, seed, trials, spread)

    def _fill(self, blank: Record, rng: np.random.Generator) -> Floats:
        """Generate GHI with no input: draw the days' sky types, then run each type's chain."""
        sun = blank.sun
        weather = markov.transition_matrix(markov.transition_counts(self.sequence, TYPES))
        first = rng.choice(self.sequence[self.sequence >= 0], 1)
        types = markov.walk(weather, first, len(sun.dates) - 1, rng)[0]
        minute = np.arange(sun.count) - np.searchsorted(sun.day, sun.day)
        states = np.zeros((len(types), minute.max() + 1), np.int8)
        for sky in np.unique(types):
            counts, days = self.counts[sky], types == sky
            starts = markov.draw(counts.sum(axis=1)[None] + 1e-9, np.zeros(days.sum(), int), rng)
            states[days] = markov.walk(markov.transition_matrix(counts), starts, minute.max(), rng)
        return to_clearness(states[sun.day, minute]) * sun.extra

    def _parameter_lines(self) -> list[str]:
        days = np.bincount(self.sequence[self.sequence >= 0], minlength=TYPES)
        line = ", ".join(f"{n} {name}" for name, n in zip(SKY_TYPES, days, strict=True)) + " days"
        if self.principal_components:
            line += f", clustered on {self.principal_components} principal components"
        return [line]


def _key(days: SkyDays) -> int:
    return zlib.crc32(np.nan_to_num(days.record.values(), nan=-1).round(1).astype("<f4").tobytes())
