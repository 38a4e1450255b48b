"""The paper's last test: the daily charge of a string of PV panels, measured and simulated."""

import numpy as np
import pandas as pd

from solarlib.arrays import Floats, Seed
from solarlib.core.sun import HOUR
from solarlib.errors import UnsuitableRecordError
from solarlib.models.parabola import ParabolaModel
from solarlib.models.parabola.days import STEP, DailyParabolas
from solarlib.validation.pv import PanelString


def measured_charge(days: DailyParabolas) -> pd.Series:
    """Model the charge in Ah from the measured irradiance, on each day that has no gap."""
    charge, _ = PanelString.of_the_paper().charge_and_energy(days.ghi, STEP / HOUR)
    return pd.Series(charge, days.dates).dropna()


def fullest_month(charge: pd.Series) -> pd.Period:
    """Find the month with the largest fraction of days measured. A tie goes to the sunniest."""
    if charge.empty:
        raise UnsuitableRecordError("the record has no day without a gap")
    months = charge.groupby(charge.index.to_period("M")).agg(["size", "mean"])
    months["size"] /= months.index.days_in_month
    return months.sort_values(["size", "mean"]).index[-1]


def simulated_charge(model: ParabolaModel, month: pd.Period, runs: int, seed: Seed) -> Floats:
    """Simulate the daily charge in Ah, by run (row) and day of the month (column)."""
    ghi = model.simulate(month.start_time, month.days_in_month, runs, seed)
    return PanelString.of_the_paper().charge_and_energy(ghi, STEP / HOUR)[0]


def share_inside_boxes(charge: pd.Series, month: pd.Period, simulated: Floats) -> float:
    """Compute the fraction of the month's measured days between the simulated quartiles."""
    measured = charge[charge.index.to_period("M") == month]
    low, high = np.quantile(simulated, [0.25, 0.75], axis=0)[:, measured.index.day - 1]
    return float(((measured >= low) & (measured <= high)).mean())
