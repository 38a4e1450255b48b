"""How often each rule gives the wrong answer on simulated records, and what follows from that.

`python -m tools.error_rates` runs the simulations and stores their results in `data/error_rates`.
"""

import dataclasses
from functools import cache

import pandas as pd

from solarlib.files import bundled
from solarlib.papers.claims import DEPENDS, NOT_CONFIRMED, REPLICATED, UNCHECKABLE, Claim, Finding

MAX_ERROR_RATE = 0.2
"""A rule that is wrong more often than this, in either direction, gives no yes or no."""


@cache
def _stored() -> pd.DataFrame:
    tables = [pd.read_csv(path) for path in sorted(bundled("data").glob("error_rates/*.csv"))]
    return pd.concat(tables) if tables else pd.DataFrame(columns=["claim", "days"])


def of(claim: Claim) -> pd.DataFrame:
    """The error rates of a claim's rule, indexed by the number of days in a simulated record.

    `false_no` is the share of records on which the claim was true and the rule said no.
    `false_yes` is the share on which its nearest rival was true and the rule said yes.
    """
    rates = _stored()
    return rates[rates["claim"] == claim.title].set_index("days").sort_index()


def if_reliable(finding: Finding, days: int) -> Finding:
    """The finding, without its verdict if the rule is unreliable on a record of so many days.

    The error rates used are those of the longest simulated record that is no longer than this
    one. A claim that was never simulated, such as a user's own, keeps its verdict.
    """
    rates = of(finding.claim)
    if rates.empty or finding.verdict == UNCHECKABLE:
        return finding
    shorter = rates[rates.index <= days]
    if shorter.empty:
        if finding.verdict not in (REPLICATED, NOT_CONFIRMED, DEPENDS):
            return finding
        reason = f"we have not measured this rule's error rates on under {rates.index[0]} days"
    else:
        worst = shorter.iloc[-1][["false_no", "false_yes"]].max()
        if worst <= MAX_ERROR_RATE:
            return finding
        reason = (
            f"on simulated records of {shorter.index[-1]} days one of this rule's two error "
            f"rates is {100 * worst:.0f} %"
        )
    ours = f"We give no verdict, because {reason}. {finding.ours}"
    return dataclasses.replace(finding, verdict=UNCHECKABLE, ours=ours)
