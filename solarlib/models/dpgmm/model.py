"""The method of Frimane et al.: days typed by a Dirichlet process mixture, and a chain for each."""

import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, freeze, generator, whole_number
from solarlib.core.record import Record
from solarlib.errors import SolarlibError, UnsuitableRecordError
from solarlib.models import minutes
from solarlib.models.base import Origin
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.clustering import TYPES, cluster_days
from solarlib.models.dpgmm.markov_paths import SPREADS, STATES, TRIALS, to_clearness, to_states
from solarlib.models.dpgmm.sky_days import SkyDays, check_step
from solarlib.models.generator import Generator
from solarlib.quality import clean
from solarlib.stats import convergence, markov
from solarlib.stats.histograms import BINS
from solarlib.stats.sky_types import FLOOR, SKY_TYPES, SkyClassifier

MOST_TRIALS = 100_000
NOT_CONVERGED = "the chains have not converged, so try more sweeps"


@dataclass(frozen=True, eq=False, repr=False)
class DpgmmModel(Generator):
    """Sky types from daily histograms, and a Markov chain of clearness for each.

    As in the paper, a chain is counted at the step of the data and run at one minute, and
    downscaling does not keep an interval's mean. `Downscaler` is the better tool.

    Attributes
    ----------
    classifier
        A Gaussian for each sky type that the site has.
    sequence
        The type of each fitted day, as a position in clear, intermittent clear, intermittent
        cloudy and cloudy; -1 for a day that was not complete.
    counts
        For each type, how often each of 100 states of clearness followed each other.
    record_key
        A checksum of the fitted GHI, by which the model knows its own record.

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

    def __post_init__(self) -> None:
        freeze(self, sequence=(-1,), counts=(TYPES, STATES, STATES))

    @classmethod
    def fit(
        cls,
        record: Record,
        *,
        bins: int = BINS,
        floor: float = FLOOR,
        sweeps: int = 1000,
        chains: int = 4,
        seed: Seed = None,
        progress: bool = False,
    ) -> Self:
        """Clean a record, cluster its days by Gibbs sampling, and count each type's transitions.

        The parameters are those of `solarlib.cluster_days`. The record needs a step of 20 minutes
        or less, and 20 complete days or more.
        """
        whole_number(sweeps, "sweeps", 2 * convergence.LEAST_DRAWS)
        found = cluster_days(
            record,
            bins=bins,
            floor=floor,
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
        if not found.posterior.converged:
            note += f"; {NOT_CONVERGED}"
        sequence, states = days.on_calendar(types), to_states(days.clearness)
        of_value = sequence[days.record.sun.day]
        counts = [_counts(states[of_value == sky]) for sky in range(TYPES)]
        classifier = SkyClassifier.fit(days.histograms, types, floor=floor)
        origin = Origin.of(days.record, note)
        return cls(origin, classifier, sequence, np.array(counts), _key(days))

    @property
    def converged(self) -> bool:
        """Whether the fit left no note that its chains had not converged."""
        return not any(NOT_CONVERGED in note for note in self.origin.notes)

    def classify(self, record: Record) -> pd.Series:
        """The sky type of each solar day, by maximum likelihood; missing with no sun measured.

        The days of the very record that was fitted keep the types that the sampler gave them.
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
        """Algorithm 2: type the cleaned record's days, and bridge its values with Markov paths.

        Each type's chain is counted from `record` itself, as in the paper. A value stands at the
        middle of its interval. Under a low sun and beside a gap, clearness is held level.

        Parameters
        ----------
        record
            At a whole number of minutes, from 2 to 20.
        seed
            The same seed gives the same minutes.
        trials
            How many paths to try in each interval. The paper does not say, and the authors' R
            package tries 1,000. With more, calm intervals get calmer and rough ones rougher.
        spread
            Whether a path is judged by the standard deviation of its "states", or of the size of
            its "increments". The paper can be read either way.
        """
        check_step(record)
        whole_number(trials, "trials", 1, MOST_TRIALS)
        if spread not in SPREADS:
            raise SolarlibError(f"the spread is one of {', '.join(SPREADS)}, not {spread!r}")
        step, rng = minutes.minutes_per_interval(record), generator(seed)
        if step == 1:
            raise UnsuitableRecordError("the record is at one minute already")
        days = SkyDays.of(clean(record), self.classifier.means.shape[1])
        sun, states = days.record.sun, to_states(days.clearness)
        of_value = self._types(days)[sun.day]
        rough = markov_paths.variable(days.clearness, sun.day)
        bridged = np.r_[(states[:-1] >= 0) & (states[1:] >= 0), False]
        clearness, straight = np.full((len(states), step), np.nan), 0
        for sky in np.unique(of_value[bridged]):
            rows = np.flatnonzero(bridged & (of_value == sky))
            counts = _counts(states[of_value == sky])
            paths, drawn = markov_paths.fill(
                markov.transition_matrix(counts),
                states[rows],
                states[rows + 1],
                rough[rows],
                step,
                rng,
                trials=trials,
                spread=spread,
            )
            clearness[rows], straight = to_clearness(paths), straight + int(np.sum(~drawn))

        fine = minutes.minutes_under(sun)
        level = minutes.at_level_clearness(days.record, fine).ravel()
        ghi = np.r_[np.full(step // 2, np.nan), clearness.ravel()][: fine.count] * fine.extra
        made = self._provenance("downscaled").noting(
            days.record.provenance.cleaning,
            f"steps that no path could bridge, drawn as lines: {straight} of {bridged.sum()}",
        )
        return minutes.minute_record(days.record, np.where(np.isnan(ghi), level, ghi), made)

    def _fill(self, blank: Record, rng: np.random.Generator) -> Floats:
        """Unguided: a chain of sky types, and within each day that type's chain of clearness."""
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
        return [", ".join(f"{n} {name}" for name, n in zip(SKY_TYPES, days, strict=True)) + " days"]


def _counts(states: Ints) -> Ints:
    """Transitions with the days joined end to end, as in the paper, and the last to the first.

    In a ring every state is left as often as it is entered, so the chain has the measured law.
    Without the nights' links it would drain into the dark states of evening.
    """
    ring = states[states >= 0]
    return markov.transition_counts(np.r_[ring, ring[:1]], STATES)


def _key(days: SkyDays) -> int:
    return zlib.crc32(np.nan_to_num(days.record.values(), nan=-1).round(1).astype("<f4").tobytes())
