"""A comparison of every method in the book on the same held-out days."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from solarlib.arrays import Seed, generator
from solarlib.core.record import Record
from solarlib.core.sun import HOUR
from solarlib.core.timegrid import describe_step
from solarlib.errors import UnsuitableRecordError
from solarlib.models.downscaler import Downscaler
from solarlib.models.dpgmm import DpgmmModel
from solarlib.models.generator import Generator
from solarlib.models.minutes import interpolated
from solarlib.models.parabola import ParabolaModel
from solarlib.models.polo import PoloModel
from solarlib.models.tag import TagModel
from solarlib.models.years import from_totals
from solarlib.models.years.analogue_days import AnalogueDays
from solarlib.quality import clean
from solarlib.validation.holdout import split_days
from solarlib.validation.hours import monthly_exposure
from solarlib.validation.scorecard import Scorecard, compare

MINUTE, TEN_MINUTES = 60, 600

SAME_STATION = 0.01  # degrees

Methods = dict[tuple[str, str], Callable[[], Record]]
"""A function that generates each series, keyed by the method's input and the method's name."""


@dataclass(frozen=True, eq=False, repr=False)
class Contest:
    """The result of `compare_generators`. Printing it shows the notes and the scores.

    Attributes
    ----------
    scores : pandas.DataFrame
        A row for each method. The index holds its input (`given`) and its name (`generator`).
    notes : tuple of str
        How the days were split, and which methods could not be used on this record.

    Examples
    --------
    >>> import solarlib
    >>> spring = solarlib.read("miami").between("1990-03", "1990-04")
    >>> compare_generators(spring, seed=1).scores.index.names
    FrozenList(['given', 'generator'])
    """

    scores: pd.DataFrame
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return "\n".join([*self.notes, self.scores.round(3).to_string(na_rep="-")])

    def _repr_html_(self) -> str:
        notes = "<br>".join(html.escape(note) for note in self.notes)
        return f"<p>{notes}</p>{self.scores.round(3).to_html(na_rep='-')}"


def compare_generators(record: Record, *, seed: Seed = None) -> Contest:
    """Fit every method on half of a station's days, and score it on the other half.

    The methods form four groups, according to what they are given about the test days: their
    10-minute means, their hourly means, their daily totals, or only the climate of the training
    days. Output with a longer time step than the measurements is downscaled before it is scored.

    Parameters
    ----------
    record : Record
        A month or more of GHI, at a time step of an hour or less. It is cleaned first.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same scores.

    Returns
    -------
    Contest
        Its `scores` have these columns, which `solarlib.Scorecard` defines in full:

        - `energy`, `ramp_99`, `clipped`: the synthetic divided by the measured energy, 99th
          percentile of the ramps, and energy in the peaks. The best value is 1.
        - `ksi`, `ramp_ks`: the distance between the synthetic and the measured distribution of the
          clearness index [1]_ and of the ramps. The best value is 0.
        - `overlap`: the mean overlap of the histograms of six daily measures of variability [2]_.
          The best value is 1.
        - `day_rank`: the rank correlation of the daily variability. The best value is 1.

    References
    ----------
    .. [1] B. Espinar et al. (2009). Analysis of different comparison parameters applied to solar
       radiation data from satellite and German radiometric stations. Solar Energy 83, 118-125.
       https://doi.org/10.1016/j.solener.2008.07.009
    .. [2] A. Frimane, T. Soubdhan, J. M. Bright and M. Aggour (2019). Nonparametric Bayesian-based
       recognition of solar irradiance conditions: Application to the generation of high temporal
       resolution synthetic solar irradiance data. Solar Energy.
       https://doi.org/10.1016/j.solener.2019.02.052

    Examples
    --------
    >>> import solarlib
    >>> summer = solarlib.read("miami").between("1990-06", "1990-08")
    >>> scores = compare_generators(summer, seed=1).scores
    >>> scores.loc["daily totals"].index.tolist()
    ['TAG', 'Polo', 'analogue days']
    """
    record = clean(record)
    if record.sun.step < MINUTE:
        record = record.average("1min")
    training, testing, rule = split_days(record)
    # A scorecard holds its whole series, so we keep only its scores, to save memory.
    rows, absent = play(training, testing, seed, keep=headline_scores)
    scores = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["given", "generator"])
    notes = [
        f"Models are fitted on {rule} and scored on the others, at {describe_step(record.step)}.",
        fairness(training, rule),
    ]
    if absent:
        notes.append(f"These methods could not be used: {'; '.join(absent)}.")
    return Contest(scores, tuple(notes))


def is_graz(record: Record) -> bool:
    """Whether this is Graz, whose measurements the packaged models contain."""
    graz, site = Downscaler.packaged().origin.site, record.site
    return (
        max(abs(site.latitude - graz.latitude), abs(site.longitude - graz.longitude)) < SAME_STATION
    )


def _rebuilds(training: Record) -> bool:
    return is_graz(training) and training.sun.step <= MINUTE


def unseen_downscaler(training: Record) -> Downscaler:
    """Return a downscaler that has not been fitted to a station's test days.

    The packaged downscaler contains Graz's measurements, so a test of it at Graz would be too
    favourable. At that station it is therefore fitted again, on the training days alone.

    Parameters
    ----------
    training : Record
        The days that the model may use, such as the first result of `split_days`.

    Returns
    -------
    Downscaler
        Fitted to `training` if that is 1-minute data from Graz, and otherwise the packaged model.

    Examples
    --------
    >>> import solarlib
    >>> unseen_downscaler(solarlib.read("miami")) is solarlib.Downscaler.packaged()
    True
    """
    return Downscaler.fit(training) if _rebuilds(training) else Downscaler.packaged()


def _unseen_analogues(training: Record) -> AnalogueDays:
    return AnalogueDays.fit([training]) if _rebuilds(training) else AnalogueDays.packaged()


def fairness(training: Record, rule: str) -> str:
    """Say whether the packaged models have seen the test days. `rule` describes the split."""
    origin = "The models that come with solarlib were fitted to data from Graz"
    if _rebuilds(training):
        return (
            f"{origin}. For a fair test, they are rebuilt on {rule} and tested on the other days."
        )
    if is_graz(training):
        return f"{origin}. Only 1-minute data can refit them, so these results are too favourable."
    return f"{origin}, and contain no data from this station."


def _from_means(
    training: Record,
    testing: Record,
    packaged: Downscaler,
    dpgmm: Callable[[], DpgmmModel],
    rng: np.random.Generator,
) -> Methods:
    """The downscalers, for each step of means that is coarser than the measurements."""
    local = cache(lambda: Downscaler.fit(training))
    methods: dict[str, Callable[[Record], Record]] = {
        "interpolation": interpolated,
        "DPGMM": lambda means: dpgmm().downscale(means, seed=rng),
        "downscaler": lambda means: packaged.downscale(means, seed=rng),
    }
    step = testing.sun.step
    if step <= MINUTE and not is_graz(training):
        methods["local downscaler"] = lambda means: local().downscale(means, seed=rng)

    makers: Methods = {}
    for given, seconds in {"10-minute means": TEN_MINUTES, "hourly means": HOUR}.items():
        if step < seconds and seconds % step == 0:
            means = testing.average(pd.Timedelta(seconds=seconds))
            for name, method in methods.items():
                if name != "DPGMM" or seconds == TEN_MINUTES:
                    makers[given, name] = partial(method, means)
    return makers


def _methods(
    training: Record, testing: Record, packaged: Downscaler, rng: np.random.Generator
) -> Methods:
    """Each model is fitted when it is first needed, so that an error excludes only that method."""
    dpgmm = cache(lambda: DpgmmModel.fit(training.average("10min"), chains=2, seed=rng))
    tag = cache(lambda: TagModel.fit(training))
    polo = cache(lambda: PoloModel.fit(training))
    analogues = _unseen_analogues(training)
    years = range(testing.sun.dates[0].year, testing.sun.dates[-1].year + 1)

    def invent(model: Generator) -> Record:
        return model.generate(years.start, years=len(years), seed=rng)

    def parabola(variant: str) -> Record:
        return invent(ParabolaModel.fit(training, variant=variant))

    def from_months() -> Record:
        return from_totals.monthly(analogues, monthly_exposure(training), training.site, years, rng)

    return _from_means(training, testing, packaged, dpgmm, rng) | {
        ("daily totals", "TAG"): lambda: tag().follow(testing, seed=rng),
        ("daily totals", "Polo"): lambda: polo().follow(testing, seed=rng),
        ("daily totals", "analogue days"): lambda: from_totals.daily(analogues, testing, rng),
        ("the climate", "TAG"): lambda: invent(tag()),
        ("the climate", "Polo"): lambda: invent(polo()),
        ("the climate", "parabola, published"): lambda: parabola("published"),
        ("the climate", "parabola, calibrated"): lambda: parabola("calibrated"),
        ("the climate", "DPGMM"): lambda: invent(dpgmm()),
        ("the climate", "analogue days"): from_months,
    }


def _first_and_last_day(record: Record) -> tuple[str, str]:
    lit = record.sun.dates[record.sun.per_day(record.values() > 0) > 0]
    if lit.empty:
        raise UnsuitableRecordError("too little data: the comparison needs more than two weeks")
    return f"{lit[0]:%Y-%m-%d}", f"{lit[-1]:%Y-%m-%d}"


def _fits_within(made: Record, measured: Record) -> bool:
    """Whether each measured interval is a whole number of synthetic ones."""
    offset = made.index[0] - measured.index[0]
    return not (offset % made.step or measured.step % made.step)


def play(
    training: Record,
    testing: Record,
    seed: Seed,
    keep: Callable[[Scorecard], Any] = lambda card: card,
) -> tuple[dict[tuple[str, str], Any], list[str]]:
    """Return each method's scorecard, by its input and name, and a list of unusable methods.

    Output with a longer step than the measurements is downscaled, as it would be for a user.
    `keep` selects the part of each scorecard that is returned.
    """
    results, absent = {}, []
    training = clean(training)  # once, and not in every fit
    rng, packaged = generator(seed), unseen_downscaler(training)
    # Most methods can use only GHI, so none is given DNI or DHI.
    first, last = _first_and_last_day(testing)
    testing = clean(testing.replace(testing.data[["ghi"]]).between(first, last))
    for (given, name), make in _methods(training, testing, packaged, rng).items():
        try:
            made = make().between(first, last)
            if not _fits_within(made, testing):
                made = packaged.downscale(made, seed=rng)
            results[given, name] = keep(compare(testing, made))
        except UnsuitableRecordError as reason:
            absent.append(f"{name} from {given} ({reason})")
    if not results:
        raise UnsuitableRecordError(f"no generator suits this record: {absent[0]}")
    return results, absent


def headline_scores(card: Scorecard) -> dict[str, float]:
    """Select a scorecard's main numbers. Each ratio is synthetic divided by measured."""
    ratio, distances = card.statistics["ratio"], card.distances
    return {
        "energy": ratio["daily_kwh_m2"],
        "ksi": distances["clearness_ksi"],
        "ramp_ks": distances.get("ramp_ks", np.nan),
        "ramp_99": ratio.get("ramp_99", np.nan),
        "clipped": ratio["clipped"],
        "overlap": card.quantifiers["ovc"].mean(),
        "day_rank": distances.get("day_rank", np.nan),
    }


def downscaling_scores(measured: Record, made: Record, step: int) -> dict[str, float]:
    """The scores that the downscaler has targets for; `made` is from means of `step` minutes."""
    card = compare(measured, made)
    ratio, sides = card.statistics["ratio"], card._sides
    seams = [sides[name].seam(made.index[0], step) for name in ("synthetic", "measured")]
    return {
        "least_overlap": card.quantifiers["ovc"].min(),
        "ramp_ks": card.distances["ramp_ks"],
        **{name: ratio[name] for name in ("ramp_90", "ramp_99", "ramp_99.9")},
        "seam": seams[0] / seams[1],
        "day_rank": card.distances["day_rank"],
        "clipped": ratio["clipped"],
    }
