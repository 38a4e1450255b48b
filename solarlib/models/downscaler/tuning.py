"""The adjustable parameters of the downscaler, in one place."""

import dataclasses
import math
from dataclasses import dataclass

from solarlib.errors import SolarlibError

POSITIVE = (
    "precipitable_water", "prior_level", "season_days", "record_prior_hours", "season_prior_hours",
    "slope_prior_share", "beam_scatter", "least_cos_zenith", "longest_hold", "least_twilight_power",
    "most_twilight_power", "index_noise", "max_index", "random_features", "ridge_penalty",
    "roughness_floor", "neighbours", "daily_effect_minutes", "daily_effect_strata",
    "cloudless_misfit", "least_seam_tolerance", "least_beam_share",
)  # fmt: skip
"""Parameters that must be above 0, mostly because they are divisors or their logarithm is taken."""

SIGNED = (
    "beam_follows", "held_below", "kept_down_to", "sharpening", "smoothing", "spell_contrast",
    "darkest_share", "deepest_sinking",
)  # fmt: skip
"""Parameters that may be negative. All others must be at least 0."""

LARGEST = {"spell_pivot": 1, "least_diffuse_share": 1, "daily_effect_pull": 700}
"""Upper limits. With a stronger pull, a candidate's probability would underflow to 0."""


@dataclass(frozen=True)
class Tuning:
    """The adjustable parameters of the downscaler, for experiments on the method.

    The parameters may change between releases, as the method does. "Index" means the clear-sky
    index, GHI divided by clear-sky GHI, and "beam index" is the same ratio for DNI. book/tuning.md
    explains where the values come from, and `python -m benchmarks.tuning` scores a change to them.
    """

    # The clear sky before the fit (clear_sky.py).
    precipitable_water: float = 1.5
    """Precipitable water in the clear-sky model, in cm."""
    aerosol_share: float = 0.7
    """Fraction of the climatological aerosol optical depth that is used."""
    prior_level: float = 1.02
    """Typical ratio of measured clear-sky GHI to the model's GHI."""
    twilight: float = 0.008
    """Irradiance added at twilight, as a fraction of the extraterrestrial normal irradiance."""
    clock_significance: float = 1.5
    """A clock error is corrected only if it exceeds this many standard errors."""

    # The fit of the clear sky (clear_sky.py).
    season_days: float = 12.0
    """Standard deviation, in days, of the Gaussian kernel that weights nearby days."""
    season_weight: float = 30.0
    """Sum of the kernel's weights, in days of data."""
    first_band: float = 0.15
    """Largest distance of a clear interval from the prior model, in log index."""
    later_band: float = 0.08
    """The same distance from the fitted model, in the later iterations."""
    steady_tolerance: float = 0.008
    """Largest second difference of the log index for an interval to count as steady."""
    steady_tolerance_per_minute: float = 0.0005
    """Added to that tolerance for each minute of the interval's length."""
    record_prior_hours: float = 2.0
    """Weight of the prior model in the fit to the whole record, in hours of clear sky."""
    season_prior_hours: float = 2.0
    """Weight of the whole record's fit in the fit to a season, in hours of clear sky."""
    slope_prior_share: float = 0.05
    """Weight of each prior on the slope, as a fraction of its weight on the intercept."""
    beam_scatter: float = 2.5
    """Factor by which the tolerances for a clear interval are wider for DNI than for GHI."""
    beam_follows: float = 1.5
    """Without measured DNI, clear-sky DNI is scaled by this power of the factor for GHI."""

    # Low solar elevation.
    low_sun: float = 0.15
    """The cos(zenith) at which errors of the clear-sky model are as large as thin cloud."""
    least_cos_zenith: float = 0.02
    """Lower limit of cos(zenith) in weights. Intervals below it are left out of the fit."""
    dim: float = 10.0
    """Below this clear-sky GHI, in W/m2, an interval simply follows the clear-sky curve."""
    held_below: float = 2.0
    """Below this elevation, in degrees, the library's index is noise, so it is held constant."""
    kept_down_to: float = -9.0
    """The library extends down to this elevation, in degrees, to cover sunrise and sunset."""
    longest_hold: int = 120
    """Longest time for which the index is held constant, in minutes."""
    longest_gap: int = 1
    """Longest gap in the library's index that is interpolated, in minutes."""
    longest_beam_gap: int = 20
    """The same for the beam index, of which only the means are used.

    It is longer because quality control removes DNI at cloud edges, where the sensors disagree, and
    those are the most important fragments.
    """
    least_twilight_power: float = 0.25
    """Smallest power of the clear-sky curve that a twilight interval may follow."""
    most_twilight_power: float = 8.0
    """Largest such power."""

    # Faster clouds (library.py).
    sharpest_speed: float = 2.0
    """The speed at which a cloud's edge passes within a minute, but a whole cloud does not."""
    sharpening: float = 1.2
    """At that speed, this multiple of a minute's deviation from the 3-minute mean is added."""
    smoothing: float = 0.75
    """At the highest speed, this fraction of the same deviation is removed."""
    sharpening_reach: int = 15
    """A sharpened value stays within the range measured this many minutes to either side."""

    # The features of an interval (features.py).
    index_noise: float = 0.003
    """Changes of the index below this size are treated as noise."""
    max_index: float = 3.0
    """Upper limit on the index, both in the library and in the generated data."""
    max_beam_index: float = 2.0
    """Upper limit on the beam index."""
    near_minutes: float = 30.0
    """Half-width of the near window, in minutes. It covers at least two intervals."""
    far_minutes: float = 240.0
    """Half-width of the far window, in minutes."""
    edge_overshoot: float = 0.02
    """Fraction by which the smooth curve may overshoot the two means at a boundary."""

    # The regression of roughness on the features (regression.py).
    random_features: int = 64
    """Number of rectified random projections."""
    ridge_penalty: float = 10.0
    """Penalty on the sum of the squared coefficients."""
    roughness_floor: float = 0.002
    """Added to a fragment's mean absolute second difference before taking its logarithm."""
    spell_contrast: float = 0.25
    """How much the predicted roughness of variable and calm periods is moved apart.

    A regression pulls both towards the library's mean, and this undoes part of that. The value is
    for hourly input, and it is reduced in proportion for shorter intervals.
    """
    most_calming: float = 0.1
    """Largest reduction of roughness in a calm period. Even a clear hour has small ramps."""
    spell_pivot: float = 0.7
    """Quantile of the library's expected roughness that separates calm from variable periods."""

    # The search for similar fragments (fragment_index.py).
    fragments: int = 60_000
    """Approximate number of fragments, which may overlap. Each is also used in reverse."""
    neighbours: int = 32
    """Number of candidate fragments for each interval."""
    search_slack: float = 1.5
    """Relative tolerance of the approximate nearest-neighbour search (SciPy's `eps`)."""
    index_weight: float = 10.0
    """Weight of the interval's mean index in the search."""
    change_weight: float = 2.5
    """Weight of the signed square roots of the changes to the previous and next intervals."""
    roughness_weight: float = 2.0
    """Weight of the expected roughness."""
    sun_weight: float = 4.0
    """Weight of the square root of cos(zenith)."""
    beam_weight: float = 7.0
    """Weight of the square root of the beam index. At 0, the regression ignores DNI too."""

    # The choice among the candidates (choosing.py).
    daily_effect_pull: float = 4.0
    """How strongly the fragments of one day are chosen to have similar excess roughness."""
    daily_effect_minutes: float = 120.0
    """Standard deviation, in minutes, of the kernel that averages the excess roughness."""
    daily_effect_strata: int = 5
    """Number of strata. Each group of this many similar days draws once from each stratum."""
    leeway: float = 3.7
    """Upper limit on the deviation within an hour.

    It is a multiple of the median deviation in hours of the library whose means are equally
    variable.
    """
    cloudless_misfit: float = 0.035
    """Scale for `Means.misfit`. A day's deviations are limited to (misfit / scale) squared."""
    stray_penalty: float = 8.0
    """A fragment's probability is divided by this power of its deviation / the upper limit."""
    seam_tolerance: float = 0.15
    """The jump at a boundary that reduces a candidate's probability by a factor of e.

    It is a fraction of the candidates' mean initial deviation. A wider tolerance would favour
    fragments that begin calmly, which would make the ramps too small.
    """
    least_seam_tolerance: float = 0.001
    """Added to that tolerance, in units of the index."""

    # Joining (splicing.py).
    least_gain: float = 0.5
    """Smallest factor by which a fragment's deviations are scaled to the expected roughness."""
    most_gain: float = 1.5
    """Largest such factor."""
    seam_closure: float = 1.0
    """Fraction of the jump between two fragments that is removed by tilting them."""
    darkest_share: float = 0.1
    """Lower limit on a minute's index, as a fraction of its interval's mean index."""
    deepest_sinking: float = 0.5
    """A second lower limit, as a fraction of the smaller of that mean and the measured index."""

    # Distributing DNI among the minutes (beam.py).
    beam_response: float = 1.05
    """Change in beam horizontal irradiance per unit deviation of GHI from its smooth curve."""
    least_beam_share: float = 0.5
    """Lower limit on the beam's fraction of clear-sky GHI when that response is computed."""
    least_diffuse_share: float = 0.04
    """Smallest diffuse fraction of any minute."""
    beam_cap: float = 1.05
    """Upper limit on the beam index of a minute in full sunshine."""
    beam_margin: float = 1.02
    """On clearer days, that limit is this multiple of the highest adjacent mean beam index."""

    def __post_init__(self) -> None:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            kinds, kind = (int, "a whole") if field.type is int else (int | float, "a finite")
            if not isinstance(value, kinds) or not math.isfinite(value):
                raise SolarlibError(f"`{field.name}` must be {kind} number, not {value!r}")
            if value <= 0 and field.name in POSITIVE:
                raise SolarlibError(f"`{field.name}` must be above 0, not {value}")
            if value < 0 and field.name not in SIGNED:
                raise SolarlibError(f"`{field.name}` must be at least 0, not {value}")
            if value > LARGEST.get(field.name, math.inf):
                raise SolarlibError(
                    f"`{field.name}` must be at most {LARGEST[field.name]}, not {value}"
                )


DEFAULT = Tuning()
