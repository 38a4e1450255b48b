"""The twelve candidate distributions of Linguet, Pousset and Olivier (2016), and their fits."""

from solarlib.stats.laws.families import (
    IN_WORDS,
    LAWS,
    MIN_VALUES,
    POLO_LAWS,
    TAG_LAWS,
    Law,
    PacketFits,
    fit_law,
    fit_packets,
    in_support,
    law_names,
    parameter_names,
)
