"""The claims about the generator, under each reading of its walk.

Each is judged on a `DailyParabolas`, a mapping from the name of a reading to the published model
(for Fig. 7, to its output), and a seed. Like the paper's own tests, they compare a model with the
record that it was fitted to. The bootstrap resamples the days and does not refit the model.
"""

import calendar
from collections.abc import Mapping

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Ints, Seed, divide, generator
from solarlib.core.indices import daily_totals
from solarlib.core.record import Record
from solarlib.errors import UnsuitableRecordError
from solarlib.models.parabola import DailyParabolas, Days, ParabolaModel
from solarlib.models.parabola.days import season_of
from solarlib.models.parabola.parts import MIN_DAYS_IN_SEASON
from solarlib.papers.chetumal.tables import daylight_ramps
from solarlib.papers.claims import Claim, Estimate, Readings, Rule, resampled_days

RAMP_SHARES = (0.9, 0.99)
MIN_DAYS_IN_MONTH = 10
DIRECT = "eq. 24 from the measured residuals"


def _require_models(readings: Mapping[str, object]) -> None:
    if not readings:
        raise UnsuitableRecordError("the record is too short to fit the model")


def ramp_quantiles(record: Record, seed: Seed) -> Floats:
    """Compute the ramps' quantiles at `RAMP_SHARES`: first for all days, then for each resample."""
    ramps = daylight_ramps(record)
    order = np.argsort(ramps)[: np.count_nonzero(~np.isnan(ramps))]
    dates, day = np.unique(record.sun.day[order], return_inverse=True)
    rows = []
    for drawn in [np.arange(len(dates)), *resampled_days(len(dates), seed=seed)]:
        below = np.bincount(drawn, minlength=len(dates))[day].cumsum()
        rows.append(ramps[order[np.searchsorted(below, below[-1] * np.array(RAMP_SHARES))]])
    return np.array(rows)


def _ramps_off(days: DailyParabolas, made: Mapping[str, Record], seed: Seed = None) -> Readings:
    _require_models(made)
    rng = generator(seed)
    measured, readings = ramp_quantiles(days.record, rng), {}
    for name, record in made.items():
        errors = 100 * np.abs(divide(ramp_quantiles(record, rng), measured) - 1).max(axis=1)
        readings[name] = Estimate(errors[0], errors[1:])
    return readings


RESEMBLANCE = Claim(
    "Fig. 7, simulated days resemble measured ones",
    "Simulated and measured days have a qualitative resemblance",
    "the larger of the errors in the 90th and 99th percentiles of the 10-minute ramps, in %",
    # We assume that the eye compares the size of the jumps in two curves, to within about 20 %.
    Rule(high=20),
    _ramps_off,
    digits=0,
)


def expected_directly(days: DailyParabolas, model: ParabolaModel, day_of_year: Ints) -> Days:
    """Compute the expected days with eq. 24 read directly, without the walk.

    The expected residual at each node is then the mean of the residuals measured in that season.
    """
    seasons, levels = days.levels
    by_season = (levels[seasons == season] for season in range(len(model.walks)))
    means = [(own if len(own) >= MIN_DAYS_IN_SEASON else levels).mean(axis=0) for own in by_season]
    return model.expected_days(day_of_year)._replace(levels=np.array(means)[season_of(day_of_year)])


def exposures_by_reading(
    days: DailyParabolas, models: Mapping[str, ParabolaModel]
) -> dict[str, pd.DataFrame]:
    """Tabulate measured and expected daily exposure (eq. 23) in kWh/m2, for each reading.

    The first reading is `DIRECT`. The others take the expected residual from each model's walk.
    """
    _require_models(models)
    totals = daily_totals(days.record)["exposure"]
    measured = totals.reindex(days.parameters.dropna().index).dropna()
    day = measured.index.day_of_year.to_numpy()
    # The readings differ only in their walks, so any of the models can supply the trends.
    expected = {DIRECT: expected_directly(days, next(iter(models.values())), day)}
    expected |= {name: model.expected_days(day) for name, model in models.items()}
    return {
        name: pd.DataFrame({"measured": measured, "expected": one.exposure})
        for name, one in expected.items()
    }


def _percent_off(exposures: pd.DataFrame, group: Ints, seed: Seed) -> tuple[Floats, Floats]:
    """Compute the percentage error of the energy in each group of days, and in each resample."""
    measured, expected = exposures["measured"].to_numpy(), exposures["expected"].to_numpy()

    def errors(rows: Ints) -> Floats:
        ours, theirs = (
            np.bincount(group[rows], energy[rows], group.max() + 1)
            for energy in (expected, measured)
        )
        return 100 * (divide(ours, theirs) - 1)

    again = [errors(rows) for rows in resampled_days(len(group), seed=seed)]
    return errors(np.arange(len(group))), np.array(again)


def _worst_month(exposures: pd.DataFrame, seed: Seed) -> Estimate:
    month = exposures.index.month.to_numpy()
    exposures = exposures[np.bincount(month)[month] >= MIN_DAYS_IN_MONTH]
    if exposures.empty:
        raise UnsuitableRecordError(f"it needs a month with {MIN_DAYS_IN_MONTH} complete days")
    months, group = np.unique(exposures.index.month, return_inverse=True)
    errors, again = _percent_off(exposures, group, seed)
    # The worst of twelve noisy months looks bad even for a perfect model, and worse in a resample.
    # So each resample gives a simultaneous confidence band for all months (a max-t bootstrap). The
    # replicates are the worst month at the near edge, and at the far edge, of that band.
    spread = np.nanstd(again, axis=0)
    half_width = np.nanmax(divide(np.abs(again - errors), spread, 0.0), axis=1)[:, None] * spread
    edges = np.vstack([np.abs(errors) - half_width, np.abs(errors) + half_width])
    worst = np.abs(errors).argmax()
    detail = f"too {'high' if errors[worst] > 0 else 'low'} in {calendar.month_name[months[worst]]}"
    return Estimate(abs(errors[worst]), edges.max(axis=1).clip(0), detail)


def _months_off(
    days: DailyParabolas, models: Mapping[str, ParabolaModel], seed: Seed = None
) -> Readings:
    tables = exposures_by_reading(days, models)
    return {name: _worst_month(table, seed) for name, table in tables.items()}


THROUGH_THE_YEAR = Claim(
    "Fig. 8, simulated exposure follows the measured through the year",
    "Measured and simulated exposure are qualitatively alike, and eq. 23 shows their common trend",
    "the absolute error in % in the worst month, of eq. 24 and of the mean of each simulated walk",
    # A curve that is 10 % above or below a month of points visibly misses their trend.
    Rule(high=10),
    _months_off,
    digits=0,
)


def _year_off(
    days: DailyParabolas, models: Mapping[str, ParabolaModel], seed: Seed = None
) -> Readings:
    readings = {}
    for name, exposures in exposures_by_reading(days, models).items():
        error, again = _percent_off(exposures, np.zeros(len(exposures), int), seed)
        readings[name] = Estimate(error[0], again)
    return readings


ENERGY = Claim(
    "Section 5, the model has the measured energy",
    "The model describes the average behaviour well, and can estimate solar production",
    "the error in % over the whole record, of eq. 24 and of the mean of each simulated walk",
    # The paper gives no number. Monthly errors partly cancel, so we halve the monthly limit.
    Rule(-5, 5),
    _year_off,
    digits=1,
    heading="Section 5, the model reproduces the measured energy",
)

CHARGE = Claim(
    "Fig. 9, the measured charge lies inside the boxes on most days",
    "In one month, the array's measured charge lies inside the simulated boxes on most days",
    untestable="the measured charge is printed only as a picture, and we have no such array",
)
