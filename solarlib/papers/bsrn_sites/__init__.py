"""The paper of Frimane et al., whose four sites are BSRN stations: its tables and its claims."""

from solarlib.models.dpgmm.clustering import Clustering
from solarlib.old_paths import moved_from
from solarlib.papers.bsrn_sites import clustering_claims, downscaling_claims
from solarlib.papers.bsrn_sites.tables import (
    agreement,
    coarser,
    daily_quantifiers,
    energy_table,
    printed_transitions,
    quantifier_table,
    truth_and_means,
)
from solarlib.papers.claims import Claim

CLAIMS = tuple(
    item
    for module in (clustering_claims, downscaling_claims)
    for item in vars(module).values()
    if isinstance(item, Claim)
)
"""Every claim, in the order in which the two modules define them."""


__getattr__ = moved_from(__name__)
