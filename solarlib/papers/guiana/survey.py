"""The paper's headline claims, and their statistics at one station.

The estimates use the reading that is closest to the paper's text: the hours from 7 to 17, and for
Polo the mean of those hours as the centre, scaled amplitudes and no bounds. The best distribution
is also recorded under every other reading.
"""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed, generator
from solarlib.core.record import Record
from solarlib.papers.guiana import identification, validation
from solarlib.papers.guiana.claims import CHOICES
from solarlib.papers.guiana.identification import LITERAL, PAPER_HOURS, READINGS, Contests
from solarlib.papers.guiana.validation import ALL_DAYS, CHOSEN, MIN_MONTHS
from solarlib.papers.survey import Headline, Row, interval
from solarlib.validation.holdout import split_days

RESAMPLES = 200
TAG_POOL = 100_000

LOGISTIC = Headline(
    "Does the logistic distribution fit TAG's random term better than the Gaussian?",
    "The logistic distribution is the best of three, and the extreme-value one the worst (Table 1)",
    "lead of the logistic distribution in BIC, for 10,000 values",
    {
        "criteria_monthly_gaussian": "over the Gaussian, monthly index",
        "criteria_daily_gaussian": "over the Gaussian, daily index",
        "criteria_monthly_extreme_value": "over the extreme value, monthly index",
        "criteria_daily_extreme_value": "over the extreme value, daily index",
    },
    {"criteria_monthly_gaussian": 35985 - 28045, "criteria_monthly_extreme_value": 44771 - 28045},
    reference=0,
    digits=0,
    answer="Yes, at most stations. But if TAG is given only the monthly clearness index, as in the "
    "paper, a third distribution (extreme-value) is usually the best.",
)
CLASSES = Headline(
    "Do the paper's distributions best describe the size of Polo's random term?",
    "Nakagami is the best on cloudy days, beta or Nakagami on partly cloudy days, and Weibull on "
    "clear days (Table 2)",
    "lead in BIC over the best other distribution, for 10,000 values",
    {
        "criteria_c1": "cloudy days: Nakagami",
        "criteria_c2": "partly cloudy days: beta or Nakagami",
        "criteria_c3": "clear days: Weibull",
    },
    {"criteria_c1": 14938 - 14897, "criteria_c2": 9965 - 9664, "criteria_c3": 11577 - 11507},
    reference=0,
    digits=0,
    answer="Yes for partly cloudy days. For cloudy days it depends on how we read the paper. For "
    "clear days, with the paper's hours, its choice wins at a minority of stations.",
)
_GENERATORS = {"monthly": "TAG, monthly index", "daily": "TAG, daily index", "polo": "Polo"}
BETTER_HOURS = Headline(
    "Does the distribution that BIC chooses give better synthetic hours than the customary one?",
    "Synthetic hours confirm the choices of the information criteria (section 5)",
    "reduction in KSI on held-out years (W/m²)",
    {f"criteria_gain_{key}": label for key, label in _GENERATORS.items()},
    reference=0,
    digits=1,
    answer="Usually not, by the first of the paper's two distances. It tends to help only near "
    "the equator, when TAG is given the daily clearness index.",
)
COMPARABLE = Headline(
    "How close are the synthetic hours to the measured ones?",
    "The synthetic data are comparable in their statistical content to the measured (abstract)",
    "KSI on held-out years (% of the critical area)",
    {f"criteria_ksi_percent_{key}": label for key, label in _GENERATORS.items()},
    reference=100,
    digits=0,
    answer="Their distributions differ by a few tens of W/m², and TAG comes closest when it is "
    "given the daily clearness index.",
)
HEADLINES = (LOGISTIC, CLASSES, BETTER_HOURS, COMPARABLE)


def _estimate(name: str, values: Floats) -> Row:
    return interval(f"criteria_{name}", values[0], values[1:])


def winner_column(term: str, reading: str) -> str:
    """The column that names the best distribution for "TAG" or a sky class under a reading."""
    return "_".join(["criteria_best", term.lower(), *reading.replace(",", "").split()])


def leads(hours: pd.DataFrame, found: Contests, seed: Seed, resamples: int = RESAMPLES) -> Row:
    """The statistics of the first two headlines, from `measured_hours` and their `contests`."""
    row: Row = {}
    daily = identification.tag_contest(
        READINGS[PAPER_HOURS].select(hours), "daily", resamples, seed
    )
    levels = {"monthly": found[PAPER_HOURS], "daily": daily, "monthly_daylight": found[LITERAL]}
    for level, terms in levels.items():
        for rival in ("gaussian", "extreme_value") if "TAG" in terms else ():
            row |= _estimate(f"{level}_{rival}", terms["TAG"].lead("logistic", over=rival))
    for sky, laws in CHOICES.items():
        if sky in found[PAPER_HOURS]:
            row |= _estimate(sky.lower(), found[PAPER_HOURS][sky].lead(*laws))
    for reading, terms in found.items():
        row |= {winner_column(t, reading): c.ranking()[0] for t, c in terms.items() if t in CHOICES}
    return row


def held_out(training: pd.DataFrame, testing: pd.DataFrame, seed: Seed) -> Row:
    """The statistics of the last two headlines, from two tables of `hours_with_sun`.

    The customary distribution is the Gaussian for TAG, and the beta distribution for Polo.
    """
    rng, reading = generator(seed), {PAPER_HOURS: READINGS[PAPER_HOURS]}
    runs = {
        level: validation.tag_experiments(training, testing, rng, TAG_POOL, level, reading)
        for level in ("monthly", "daily")
    } | {"polo": validation.polo_experiments(training, testing, reading)}
    row: Row = {}
    for key, run in runs.items():
        hours = run[PAPER_HOURS].get(ALL_DAYS)
        if hours is None or len(hours.measured) < MIN_MONTHS:
            continue
        samples = hours.row_samples(RESAMPLES, rng)
        ksi = {law: np.array([hours.ksi(law, rows) for rows in samples]) for law in hours.synthetic}
        customary = ksi["beta" if key == "polo" else "gaussian"]
        row |= _estimate(f"gain_{key}", customary - ksi[CHOSEN])
        row |= _estimate(f"ksi_percent_{key}", 100 * ksi[CHOSEN] / hours.critical_area)
        row[f"criteria_ksi_{key}"] = float(ksi[CHOSEN][0])
        if "logistic" in ksi:
            row |= _estimate(f"logistic_gain_{key}", customary - ksi["logistic"])
    return row


def measure(record: Record, seed: Seed) -> Row:
    """Every statistic that a record can give. Synthetic hours are scored only on whole years."""
    rng, hourly = generator(seed), record.average("1h")
    hours = validation.hours_with_sun(hourly)
    row = leads(hours, identification.contests(hours, RESAMPLES, rng), rng)
    training, testing, rule = split_days(hourly)
    if rule == "alternate years":
        row |= held_out(
            validation.hours_with_sun(training), validation.hours_with_sun(testing), rng
        )
    return row
