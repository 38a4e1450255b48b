"""What the first release's chapters on Linguet, Pousset and Olivier called."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, generator, whole_number
from solarlib.core.record import Record
from solarlib.models.polo import PoloModel
from solarlib.models.tag import TagModel
from solarlib.papers.guiana.tables import PACKET, TABLES
from solarlib.papers.guiana.validation import (
    DISTANCES,
    INTERVALS,
    MAX_TRIALS,
    TRIALS,
    percent_closest,
)


def winning_laws(record: Record) -> dict[str, str]:
    """BIC's choice for TAG under the monthly clearness index, and for each of Polo's classes."""
    laws = (TagModel.fit(record, level="monthly").law, *PoloModel.fit(record).laws)
    return {part: law.name for part, law in zip(TABLES, laws, strict=True)}


def recognition_rates(
    measured: Floats,
    rivals: Mapping[str, Floats],
    *,
    trials: int = TRIALS,
    size: int = PACKET,
    seed: Seed = None,
) -> pd.DataFrame:
    """The percentage of trials in which each rival sample is the closest to the measured one.

    A trial draws `size` values, with replacement, from the measured sample and from each rival.
    The range of them all is cut into 100 intervals, so drawing values is drawing their counts.
    """
    rng, trials = generator(seed), whole_number(trials, "the number of trials", 1, MAX_TRIALS)
    samples = [measured, *rivals.values()]
    edges = np.histogram_bin_edges(np.concatenate(samples), INTERVALS)
    shares = [np.histogram(sample, edges)[0] / len(sample) for sample in samples]
    counts = np.array([rng.multinomial(size, each, trials) for each in shares], float)
    rates = percent_closest(counts[0], counts[1:])
    return pd.DataFrame(rates, pd.Index(list(rivals), name="law"), DISTANCES)
