"""The tables of Frimane et al., recomputed for a station and set beside the printed values."""

import numpy as np
import pandas as pd

from solarlib.core.datasets import paper_table
from solarlib.core.record import Record
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError
from solarlib.models.dpgmm.clustering import Clustering
from solarlib.models.dpgmm.sky_days import COARSEST_STEP, check_step
from solarlib.stats import partitions
from solarlib.stats.sky_types import SKY_TYPES
from solarlib.validation.scorecard import Scorecard, sides_of


def coarser(record: Record) -> Record | None:
    """The record averaged to 10 minutes, or else to 20 minutes; None if neither is coarser."""
    steps = (s for s in (600, COARSEST_STEP) if s > record.sun.step and not s % record.sun.step)
    return next((record.average(pd.Timedelta(seconds=step)) for step in steps), None)


def truth_and_means(record: Record) -> tuple[Record, Record]:
    """The record at a step of a minute or more, to score against, and the means to downscale."""
    check_step(record)
    truth = record.average("1min") if record.sun.step < 60 else record
    if (means := coarser(truth)) is None:
        raise UnsuitableRecordError(
            f"scoring Algorithm 2 needs a step that divides 20 min, not {describe_step(truth.step)}"
        )
    return truth, means


def best_numbers(candidates: partitions.Candidates) -> pd.DataFrame:
    """Table 1: the number of classes that each method and score prefers, and the printed one."""
    ours = candidates.scores().round(9).idxmax(axis=1)
    names = {"k_means": "k-means", "pam": "medoids", "hc": "hierarchical"}
    printed = paper_table("frimane_table1").rename(index=names).rename_axis("method")
    printed = printed.reset_index().set_index(["score", "method", "distance"])["classes"]
    return pd.DataFrame({"classes": ours, "printed": printed.reindex(ours.index)})


def printed_transitions(site: str, step_minutes: int) -> pd.DataFrame:
    """One matrix of Table 3."""
    rows = paper_table("frimane_table3").loc[site].query("step_minutes == @step_minutes")
    names = dict(enumerate(SKY_TYPES, 1))
    rates = rows.pivot(index="from_class", columns="to_class", values="rate")
    return rates.rename(index=names, columns=names).rename_axis(index="from", columns=None)


def agreement(one: Clustering, other: Clustering) -> pd.Series:
    """The fraction of days given the same sky type, an adjacent one, or another."""
    apart = (one.types - other.types).dropna().abs().clip(upper=2).astype(int)
    return pd.Series(np.bincount(apart, minlength=3) / len(apart), ["same", "next", "further"])


def daily_quantifiers(cards: dict[str, Scorecard]) -> dict[str, pd.DataFrame]:
    """The daily variability measures of the measured series, then of each synthetic one."""
    return {name: side.quantifiers for name, side in sides_of(cards).items()}


def quantifier_table(cards: dict[str, Scorecard], number: int) -> pd.DataFrame:
    """Table 4 or 5: each series' scores, and the range that the paper prints over its sites."""
    printed = paper_table(f"frimane_table{number}").groupby("quantifier", sort=False)
    rows = {name: card.quantifiers for name, card in cards.items()}
    rows |= {"printed, lowest": printed.min(), "printed, highest": printed.max()}
    by_score = {s: pd.DataFrame({n: t[s] for n, t in rows.items()}).T for s in ("ovc", "kld")}
    return pd.concat(by_score, names=["score", "series"]).rename_axis(columns=None)


def energy_table(cards: dict[str, Scorecard]) -> pd.DataFrame:
    """Table 6, and the range that the paper prints."""
    printed = paper_table("frimane_table6").drop(columns="generation")
    rows = {name: card.distances[printed.columns] for name, card in cards.items()}
    rows |= {"printed, lowest": printed.min(), "printed, highest": printed.max()}
    return pd.DataFrame(rows).T.rename_axis(index="series", columns=None)
