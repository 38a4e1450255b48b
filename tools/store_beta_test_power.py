"""Measure how often four goodness-of-fit tests reject a beta fit, and store the result.

    python tools/store_beta_test_power.py

The beta chapter shows the stored table, because the simulation takes about a minute.
"""

from pathlib import Path

import pandas as pd
from scipy.stats import binomtest

from solarlib.files import write_text
from solarlib.papers import dakar
from solarlib.stats import Beta, BetaMixture

PATH = Path(__file__).parents[1] / "data" / "beta_test_power.csv"
MONTHS, SEED = 4000, 1
TRUTHS = {
    "truly beta": dakar.printed_laws(1)[2],  # the paper's fit for February
    "two peaks": BetaMixture(0.75, Beta(2.5, 3.5), Beta(20, 8)),
}


def power_table() -> pd.DataFrame:
    """The percentage of months rejected, with its exact (Clopper-Pearson) 95 % interval."""
    table = dakar.rejection_rates(TRUTHS, months=MONTHS, seed=SEED)
    for truth in TRUTHS:
        counts = (table[truth] * MONTHS / 100).round().astype(int)
        limits = [binomtest(count, MONTHS).proportion_ci() for count in counts]
        table[f"{truth} low"] = [100 * limit.low for limit in limits]
        table[f"{truth} high"] = [100 * limit.high for limit in limits]
    return table.assign(months=MONTHS)


if __name__ == "__main__":
    write_text(PATH, power_table().round(3).to_csv(lineterminator="\n"))
