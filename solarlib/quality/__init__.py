"""Quality control: limit tests and cleaning, the clock check, and the detection of shadows."""

from solarlib.quality.checks import ENHANCEMENT_STEP, TESTS, QualityReport, check_quality, clean
from solarlib.quality.limits import (
    LARGEST_OFFSET,
    PHYSICAL_FLOOR,
    PHYSICAL_LIMITS,
    RARE_FLOOR,
    RARE_LIMITS,
    upper_limit,
)
