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
