"""Linguet, Pousset and Olivier (2016): their tables, their two experiments and their claims."""

from solarlib.old_paths import moved_from
from solarlib.papers.guiana.claims import CLAIMS
from solarlib.papers.guiana.identification import contests, independence, tag_contest, winners
from solarlib.papers.guiana.pools import distance_table, validation_pools
from solarlib.papers.guiana.tables import (
    PACKET,
    TABLES,
    TOP_FIVE,
    beside_printed,
    by_reading,
    printed_gaps,
    printed_mean_amplitude,
)
from solarlib.papers.guiana.validation import (
    best_and_closest,
    hours_with_sun,
    polo_experiments,
    tag_experiments,
)

__getattr__ = moved_from(__name__)
