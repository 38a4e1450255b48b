"""Matching the classes found at two time steps, so that they can be compared.

The paper matches them by inspection. We pair the main classes one to one so that as many days as
possible keep their class, which is the pairing most favourable to the paper. The sky types and
their thresholds play no part.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from solarlib.arrays import Floats, Ints, divide
from solarlib.models.dpgmm.clustering import Clustering, class_means, main_classes, mean_clearness


@dataclass(frozen=True, eq=False)
class Match:
    """Each day's main class at a fine and a coarse step, on the days complete at both.

    Attributes
    ----------
    fine, coarse
        The coarse classes are numbered from the clearest to the cloudiest. A fine class takes the
        number of its partner, or a new number if it has none.
    apart
        0 if a day keeps its class, 1 if it moves to an adjacent class, and otherwise 2.
    tomorrow
        The position of the next calendar day, or -1 if that is not among these.
    """

    fine: Ints
    coarse: Ints
    apart: Ints
    tomorrow: Ints

    @classmethod
    def of(cls, fine: Clustering, coarse: Clustering, chain: int | None = None) -> Self:
        """Match the classes of the two posteriors, or those of one chain of each."""
        dates = fine.days.dates.intersection(coarse.days.dates)
        (one, one_level), (other, other_level) = (_main(r, chain, dates) for r in (fine, coarse))
        shared = np.zeros((len(one_level), len(other_level)))
        np.add.at(shared, (one, other), 1)
        paired, partners = linear_sum_assignment(shared, maximize=True)
        unpaired = np.setdiff1d(np.arange(len(one_level)), paired)

        number = np.empty(len(one_level), np.int64)
        number[paired], number[unpaired] = partners, len(other_level) + np.arange(len(unpaired))
        # A class with no partner is adjacent to the coarse class with the nearest clearness index.
        rank = np.abs(one_level[:, None] - other_level).argmin(axis=1)
        rank[paired] = partners
        apart = np.where(number[one] == other, 0, np.abs(rank[one] - other).clip(1, 2))
        return cls(number[one], other, apart, dates.get_indexer(dates + pd.Timedelta(days=1)))

    @property
    def size(self) -> int:
        """The number of classes, with those that only one step has."""
        return int(max(self.fine.max(), self.coarse.max())) + 1

    def weights(self, days: Ints | slice = slice(None)) -> Floats:
        """Fig. 5: the fraction of these days in each class, at each time step (rows)."""
        counts = [np.bincount(c[days], minlength=self.size) for c in (self.fine, self.coarse)]
        return np.array(counts) / counts[0].sum()

    def agreement(self, days: Ints | slice = slice(None)) -> Floats:
        """Fig. 7: the fraction of these days in the same, an adjacent and another class."""
        return np.bincount(self.apart[days], minlength=3) / len(self.apart[days])

    def transitions(self, days: Ints | slice = slice(None)) -> Floats:
        """Table 3 at the fine and the coarse step; NaN in the row of a class that a step lacks."""
        today = np.arange(len(self.fine))[days]
        today = today[self.tomorrow[today] >= 0]
        counts = np.zeros((2, self.size, self.size))
        for table, classes in zip(counts, (self.fine, self.coarse), strict=True):
            np.add.at(table, (classes[today], classes[self.tomorrow[today]]), 1)
        return divide(counts, counts.sum(axis=2, keepdims=True))

    def transition_table(self, steps: tuple[str, str]) -> pd.DataFrame:
        """`transitions` under the names of the two steps, with the classes numbered from 1."""
        numbers = range(1, self.size + 1)
        index = pd.MultiIndex.from_product([steps, numbers], names=["data", "from"])
        columns = [f"to {number}" for number in numbers]
        return pd.DataFrame(np.vstack(list(self.transitions())), index, columns).dropna()


def _main(run: Clustering, chain: int | None, dates: pd.Index) -> tuple[Ints, Floats]:
    """The main class of these dates, and the mean clearness of each class."""
    histograms = run.days.histograms
    classes = main_classes(
        histograms, run.classes if chain is None else run.classes_by_chain[chain]
    )
    level = mean_clearness(class_means(histograms, classes))
    return classes[run.days.dates.get_indexer(dates)], level
