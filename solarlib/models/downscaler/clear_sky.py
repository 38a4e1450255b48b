"""Clear-sky irradiance from a physical model, adjusted to the record's own clear intervals."""

from dataclasses import dataclass

import numpy as np
from pvlib import atmosphere, clearsky
from scipy import ndimage

from solarlib.arrays import Floats, Ints, Mask, divide
from solarlib.core.sun import SunPath
from solarlib.models.downscaler.tuning import DEFAULT, Tuning

DUSK = float(np.sin(np.radians(-3)))
"""The cosine of the zenith angle below which the sky is treated as dark."""

REFRACTION = 0.57
"""Atmospheric refraction at the horizon, in degrees."""

SOLIS_MOST_AEROSOL = 0.45
"""The largest aerosol optical depth for which the simplified Solis model was derived."""


@dataclass(frozen=True, eq=False)
class ClearSky:
    """Clear-sky GHI and DNI in W/m2, and cos(zenith), which is negative at night."""

    ghi: Floats
    dni: Floats
    cos_zenith: Floats

    def by_interval(self, intervals: int) -> "ClearSky":
        """The same arrays, reshaped to have one row for each interval."""
        return ClearSky(*(v.reshape(intervals, -1) for v in (self.ghi, self.dni, self.cos_zenith)))


def sine_of(sun: SunPath) -> Floats:
    """The sine of the solar elevation at the middle of each interval; negative at night."""
    level, swing = sun.level_and_swing()
    return level + swing * np.cos((sun.solar_time - 12) * (np.pi / 12))


def _twilight(cos_zenith: Floats) -> Floats:
    """A linear rise from 0 to 1 around sunrise. It keeps the clear-sky index finite there."""
    return np.clip((cos_zenith - DUSK) / (-2 * DUSK), 0, 1)


def clear_shape(sine: Floats) -> Floats:
    """Clear-sky GHI divided by the extraterrestrial normal irradiance, for a generic site.

    This is Haurwitz's model with a term added for twilight.
    """
    up = np.maximum(sine, 1e-3)
    return np.where(sine > 0, 0.8 * up * np.exp(-0.059 / up), 0) + 0.011 * _twilight(sine)


def slant(cos_zenith: Floats) -> Floats:
    """A bounded substitute for air mass: 0.7 at the horizon, 0 at 28 degrees, -0.13 overhead."""
    return 0.2 / (np.maximum(cos_zenith, 0) + 0.2) - 0.3


def prior_clear_sky(minutes: SunPath, altitude: float, tuning: Tuning = DEFAULT) -> ClearSky:
    """The clear sky before it is fitted to data: pvlib's simplified Solis model, plus twilight.

    The aerosol optical depth is derived from pvlib's climatology of Linke turbidity by Kasten's
    formula. We use Solis because it stays accurate at low solar elevation, where the model of
    Ineichen and Perez falls to half of the measured irradiance.
    """
    cos_zenith = sine_of(minutes)
    lit = np.flatnonzero(cos_zenith > DUSK)
    geometric = np.degrees(np.arcsin(np.minimum(cos_zenith[lit], 1)))
    lifted = geometric + REFRACTION * np.exp(-np.abs(geometric) / 4)
    # The model's coefficients are constant within a day, so one row per day saves time.
    per_day = np.bincount(minutes.day[lit], minlength=len(minutes.dates))
    filled = np.arange(per_day.max()) < per_day[:, None]
    elevation = np.zeros(filled.shape)
    elevation[filled] = lifted
    solis = clearsky.simplified_solis(
        elevation,
        aod700=_aerosol(minutes, tuning)[:, None],
        precipitable_water=tuning.precipitable_water,
        pressure=atmosphere.alt2pres(altitude),
        dni_extra=1.0,
    )
    sunlight = tuning.prior_level * np.where(lifted > 0, solis["ghi"][filled], 0)
    ghi, dni, normal = np.zeros(minutes.count), np.zeros(minutes.count), minutes.normal[lit]
    ghi[lit] = normal * (sunlight + tuning.twilight * _twilight(cos_zenith[lit]))
    dni[lit] = normal * np.where(lifted > 0, solis["dni"][filled], 0)
    return ClearSky(ghi, dni, cos_zenith)


def _aerosol(sun: SunPath, tuning: Tuning) -> Floats:
    """The aerosol optical depth on each day, by inverting Kasten's linear formula."""
    linke = clearsky.lookup_linke_turbidity(sun.dates, sun.latitude, sun.longitude).to_numpy()
    clean, unit_depth = atmosphere.kasten96_lt(2.0, tuning.precipitable_water, np.array([0, 1.0]))
    depth = tuning.aerosol_share * (linke - clean) / (unit_depth - clean)
    return np.clip(depth, 0, SOLIS_MOST_AEROSOL)


def fit_clear_sky(
    ghi: Floats, dni: Floats | None, minutes: SunPath, altitude: float, tuning: Tuning = DEFAULT
) -> ClearSky:
    """Fit the 1-minute clear-sky irradiance to those interval means that look cloudless.

    `ghi` and `dni` are means over equal groups of `minutes`. The logarithm of their ratio to the
    prior model is fitted by a straight line in `slant`, whose coefficients change slowly through
    the year. The fit absorbs haze and errors of calibration, so the index of a clear day is nearly
    constant.
    """
    prior, parts = prior_clear_sky(minutes, altitude, tuning), minutes.count // len(ghi)
    step = parts * minutes.step / 60
    day, days = minutes.day[parts // 2 :: parts], len(minutes.dates)
    lit = np.flatnonzero(prior.cos_zenith > DUSK)
    slants = slant(prior.cos_zenith)

    def mean(values: Floats) -> Floats:
        return values.reshape(-1, parts).mean(axis=1)

    def log_ratio(means: Floats, curve: Floats) -> Floats:
        return np.log(np.maximum(divide(means, curve), 1e-3))

    cos_zenith, light = mean(prior.cos_zenith), mean(prior.ghi)
    x = divide(mean(prior.ghi * slants), light, 0.0)
    hours = np.sqrt(np.abs(cos_zenith)) * step / 60
    y = log_ratio(ghi, light)
    y_beam = np.full(len(ghi), np.nan) if dni is None else log_ratio(dni, mean(prior.dni))

    unadjusted: Floats = np.zeros(days)
    level = slope = beam_level = beam_slope = unadjusted
    for band in (tuning.first_band, tuning.later_band, tuning.later_band):
        clear = _looks_clear(y - level[day] - slope[day] * x, cos_zenith, step, band, tuning)
        if dni is not None:
            residual = (y_beam - beam_level[day] - beam_slope[day] * x) / tuning.beam_scatter
            sunny = _looks_clear(residual, cos_zenith, step, band, tuning)
            clear &= sunny | np.isnan(y_beam)
            beam_level, beam_slope = _kernel_weighted_line(
                x, y_beam, hours * (clear & sunny), day, days, tuning
            )
        level, slope = _kernel_weighted_line(x, y, hours * clear, day, days, tuning)
    if dni is None:
        # Haze reduces DNI by a larger fraction than it reduces GHI.
        beam_level, beam_slope = tuning.beam_follows * level, tuning.beam_follows * slope
    lit_day, lit_slant = minutes.day[lit], slants[lit]
    clear_ghi, clear_dni = prior.ghi, prior.dni
    clear_ghi[lit] *= np.exp(level[lit_day] + slope[lit_day] * lit_slant)
    clear_dni[lit] *= np.exp(beam_level[lit_day] + beam_slope[lit_day] * lit_slant)
    return ClearSky(clear_ghi, clear_dni, prior.cos_zenith)


def _looks_clear(
    residual: Floats, cos_zenith: Floats, step: float, band: float, tuning: Tuning
) -> Mask:
    """Mark the intervals that are within `band` of the curve and agree with their neighbours."""
    slack = 1 + tuning.low_sun / np.maximum(cos_zenith, tuning.least_cos_zenith)
    tolerance = (tuning.steady_tolerance + tuning.steady_tolerance_per_minute * step) * slack
    changes = np.abs(np.diff(residual, prepend=np.nan, append=np.nan))
    smaller_change = np.fmin(changes[1:], changes[:-1])
    second_difference = np.abs(np.diff(residual, 2, prepend=np.nan, append=np.nan))
    out_of_line = np.where(np.isnan(second_difference), smaller_change, second_difference)
    steady = (out_of_line < tolerance) & (smaller_change < 2 * tolerance)
    near_the_curve = np.abs(residual) < band * np.sqrt(slack)
    return steady & near_the_curve & (cos_zenith > tuning.least_cos_zenith)


def _kernel_weighted_line(
    x: Floats, y: Floats, weight: Floats, day: Ints, days: int, tuning: Tuning
) -> tuple[Floats, Floats]:
    """Fit each day's intercept and slope by least squares, with Gaussian weights on nearby days.

    Each day's line is shrunk towards the line of the whole record, which is shrunk towards zero.
    """
    y = np.where(weight > 0, y, 0)
    sums = np.array([np.bincount(day, weight * term, days) for term in (1, x, x * x, y, x * y)])
    whole = sums.sum(axis=1, keepdims=True)
    nearby = ndimage.gaussian_filter1d(sums, tuning.season_days, mode="constant")
    level = slope = np.zeros(days)
    for (n, sx, sxx, sy, sxy), prior in (
        (whole, tuning.record_prior_hours),
        (tuning.season_weight * nearby, tuning.season_prior_hours),
    ):
        slope_prior = prior * tuning.slope_prior_share
        n, sy = n + prior, sy + prior * level
        sxx, sxy = sxx + slope_prior, sxy + slope_prior * slope
        determinant = n * sxx - sx**2
        level, slope = (sy * sxx - sxy * sx) / determinant, (sxy * n - sy * sx) / determinant
    return level, slope
