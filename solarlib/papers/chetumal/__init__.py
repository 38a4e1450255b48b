"""Osorio de la Rosa and colleagues' normalised parabola at Chetumal: its tables and its claims."""

from solarlib.papers.chetumal.charge import (
    fullest_month,
    measured_charge,
    share_inside_boxes,
    simulated_charge,
)
from solarlib.papers.chetumal.generator_claims import (
    CHARGE,
    ENERGY,
    RESEMBLANCE,
    THROUGH_THE_YEAR,
    expected_directly,
)
from solarlib.papers.chetumal.printed_claims import (
    BINS,
    LAW_MEANS,
    NOON_SCATTER,
    RATING,
    RECORD_LENGTH,
    SEASONS,
    STEPS,
    Printed,
)
from solarlib.papers.chetumal.record_claims import (
    COSINES,
    GUMBEL,
    MASTER_CURVE,
    NO_CHANGE,
    SMOOTHING,
    WIDE_AT_NOON,
)
from solarlib.papers.chetumal.tables import character, scatter_of, table2, table3

CLAIMS = (
    SEASONS, RECORD_LENGTH, SMOOTHING, COSINES, GUMBEL, LAW_MEANS, NOON_SCATTER, MASTER_CURVE,
    STEPS, BINS, WIDE_AT_NOON, NO_CHANGE, RESEMBLANCE, THROUGH_THE_YEAR, ENERGY, RATING, CHARGE,
)  # fmt: skip

__all__ = [
    "BINS", "CHARGE", "CLAIMS", "COSINES", "ENERGY", "GUMBEL", "LAW_MEANS", "MASTER_CURVE",
    "NOON_SCATTER", "NO_CHANGE", "RATING", "RECORD_LENGTH", "RESEMBLANCE", "SEASONS", "SMOOTHING",
    "STEPS", "THROUGH_THE_YEAR", "WIDE_AT_NOON", "Printed", "character", "expected_directly",
    "fullest_month", "measured_charge", "scatter_of", "share_inside_boxes", "simulated_charge",
    "table2", "table3",
]  # fmt: skip
