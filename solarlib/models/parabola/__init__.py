"""The normalised-parabola generator of Osorio de la Rosa and colleagues."""

from solarlib.models.parabola.curves import MINUTES, SLOTS, Days
from solarlib.models.parabola.days import DailyParabolas
from solarlib.models.parabola.model import CHETUMAL, MONTH_STARTS, VARIANTS, ParabolaModel
from solarlib.models.parabola.parts import MIN_DAYS_IN_SEASON
from solarlib.old_paths import moved_from

__getattr__ = moved_from(__name__)
