"""Each part of the downscaler: how to switch it off, and the score that it should improve."""

from typing import NamedTuple

from benchmarks.trials import Given

HUGE = 1e9
HOURS, TEN_MINUTES, WITH_BEAM = Given(), Given(step=10), Given(with_beam=True)


class Part(NamedTuple):
    off: dict[str, float]
    score: str
    given: Given = HOURS
    above_speed: float = 0


PARTS = {
    "the turbidity climatology": Part({"aerosol_share": 0}, "peaks"),
    "fitting the clear sky": Part(
        {"record_prior_hours": HUGE, "season_prior_hours": HUGE}, "peaks"
    ),
    "shrinking the fit to the prior": Part(
        {
            "record_prior_hours": 0.01,
            "season_prior_hours": 0.01,
            "first_band": 1,
            "later_band": 0.3,
        },
        "peaks",
    ),
    "correcting the clock": Part(
        {"clock_significance": HUGE}, "smooth_kept", Given(clock_error=10)
    ),
    "matching the neighbours": Part({"change_weight": 0}, "ramp_90", TEN_MINUTES),
    "matching the solar elevation": Part({"sun_weight": 0}, "ramp_ks"),
    "the expected roughness": Part(
        {"roughness_weight": 0, "least_gain": 1, "most_gain": 1}, "day_match", TEN_MINUTES
    ),
    "matching the beam index": Part({"beam_weight": 0}, "hour_match", WITH_BEAM),
    "the contrast of calm and rough periods": Part({"spell_contrast": 0}, "peaks"),
    "the daily effect": Part({"daily_effect_pull": 0}, "seed_spread"),
    "the limit on deviations": Part({"leeway": HUGE}, "smooth_kept"),
    "a tighter limit on cloudless days": Part({"cloudless_misfit": 1 / HUGE}, "smooth_kept"),
    "choosing fragments that meet": Part({"seam_tolerance": HUGE}, "ramp_90", TEN_MINUTES),
    "scaling their deviations": Part({"least_gain": 1, "most_gain": 1}, "peaks"),
    "tilting them": Part({"seam_closure": 0}, "seam"),
    "the lower limit on the index": Part(
        {"darkest_share": -HUGE, "deepest_sinking": -HUGE}, "darkest"
    ),
    "joining twilight to daylight": Part(
        {"least_twilight_power": 1, "most_twilight_power": 1}, "twilight_seam"
    ),
    "sharpening fast clouds": Part({"sharpening": 0}, "ramp_99", above_speed=1),
    "smoothing the fastest": Part({"smoothing": 0}, "ramp_99", above_speed=2),
    "the response of DNI to cloud": Part({"beam_response": 0}, "dni_ks", WITH_BEAM),
    "the upper limit on DNI": Part({"beam_cap": HUGE}, "dni_peak", WITH_BEAM),
}
