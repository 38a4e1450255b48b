"""The default downscaler, which fills each interval with a fragment of measured 1-minute data.

The modules, in the order in which they are used:

- `clear_sky` and `intervals` convert irradiance to the clear-sky index.
- `features` describes each interval, and `regression` predicts how variable its minutes are.
- `fragment_index` finds the most similar fragments in the `library`, and `choosing` draws one.
- `splicing` and `twilight` join the fragments into a continuous series.
- `components` and `beam` add DNI and DHI.
- `plant_area` smooths the result over a PV plant.

`model` runs these steps, and `tuning` holds every adjustable parameter. Throughout, "index" means
the clear-sky index, and two-dimensional arrays have a row for each interval and a column for each
minute.
"""

from solarlib.models.downscaler.library import SPEEDS
from solarlib.models.downscaler.model import GAP, MIN_HOURS, UNIT, Downscaler, at_step
from solarlib.models.downscaler.tuning import Tuning
from solarlib.old_paths import moved_from

__getattr__ = moved_from(__name__)
