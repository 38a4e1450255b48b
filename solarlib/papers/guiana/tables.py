"""The paper's printed tables, what follows from them alone, and our tables of the same results."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from solarlib.core.datasets import paper_table
from solarlib.papers.claims import Finding
from solarlib.stats.criteria import Comparison, penalty
from solarlib.stats.laws import parameter_names

PACKET = 10_000
TABLES = {"TAG": "1", "C1": "2a", "C2": "2b", "C3": "2c"}
TOP_FIVE = ("beta", "weibull", "exponential", "gamma", "nakagami")
"""The distributions of Table 2."""

_OUTCOMES = {True: "holds", False: "fails", None: "undecided"}


def printed_gaps() -> pd.DataFrame:
    """Phi minus BIC: as printed, as eq. 1 requires, and as it would be if Phi had no penalty."""
    table = pd.concat(
        {number: paper_table(f"linguet_table{number}") for number in TABLES.values()},
        names=["table"],
    )
    count = np.array([len(parameter_names(law)) for _, law in table.index])
    return table.assign(
        printed_gap=table["phi_beta_min"] - table["bic"],
        required_gap=count * (penalty("phi_beta", PACKET) - penalty("bic", PACKET)),
        gap_without_penalty=-count * penalty("bic", PACKET),
    )


def printed_mean_amplitude(sky_class: str) -> float:
    """The mean of the paper's amplitudes, from the BIC of the exponential distribution in Table 2.

    For that distribution, -2 log L = 2 N (1 + log mean).
    """
    bic = paper_table(f"linguet_table{TABLES[sky_class]}").loc["exponential", "bic"]
    return float(np.exp((bic - penalty("bic", PACKET)) / (2 * PACKET) - 1))


def beside_printed(comparison: Comparison, part: str) -> pd.DataFrame:
    """Our criteria for "TAG" or a sky class beside the paper's, with the lowest BIC first."""
    rows = comparison.table.set_index(["criterion", "law"])
    printed = paper_table(f"linguet_table{TABLES[part]}").astype(float)
    table = pd.DataFrame(
        {
            "bic": rows.loc["bic", "mean"],
            "bic_sd": rows.loc["bic", "std"],
            "phi": rows.loc["phi_beta", "mean"],
            "wins_percent": 100 * rows.loc["bic", "wins"],
            "failed": rows.loc["bic", "failed"],
        }
    )
    table = table.assign(printed_bic=printed["bic"], printed_phi=printed["phi_beta_min"])
    return table.sort_values("bic", kind="stable")


def by_reading(findings: Mapping[str, Finding]) -> pd.DataFrame:
    """The outcome and the estimate under each reading, with a column for each finding."""
    columns = {
        heading: {
            name: f"{_OUTCOMES[estimate.holds(finding.claim.rule)]}: "
            + replace(estimate, detail="").describe(finding.claim.digits)
            for name, estimate in finding.readings.items()
        }
        for heading, finding in findings.items()
        if finding.readings
    }
    return pd.DataFrame(columns).rename_axis("reading")
