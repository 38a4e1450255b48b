"""Each part of the downscaler does its job: switched off in `Tuning`, it fails its test here."""

import contextlib
import dataclasses
import sys
from functools import cache

import pytest
from pvlib.location import Location
from skies import ROOT

from solarlib import Downscaler, SolarlibError
from solarlib.models.downscaler import Tuning
from solarlib.validation import complete_hours, split_days

sys.path.append(str(ROOT))
from benchmarks import tuning as script
from benchmarks.parts import PARTS
from benchmarks.trials import Trial

# How far each part moves its score on Graz's held-out weeks, at the least.
EFFECTS = {
    "matching the neighbours": -0.04,
    "matching the solar elevation": -0.002,
    "the expected roughness": 0.002,
    "matching the beam index": 0.02,
    "the contrast of calm and rough periods": 0.005,
    "the daily effect": 0.02,
    "the limit on deviations": -0.02,
    "choosing fragments that meet": -0.03,
    "scaling their deviations": 0.005,
    "tilting them": -0.15,
    "the lower limit on the index": 0.05,
    "joining twilight to daylight": -1,
    "sharpening fast clouds": 0.1,
    "smoothing the fastest": -0.1,
    "the response of DNI to cloud": -0.04,
    "the upper limit on DNI": -0.02,
}
# These matter in other climates than Graz's: see test_clear_sky.py and the cloudless day below.
ON_MADE_UP_SKIES = {
    "the turbidity climatology",
    "fitting the clear sky",
    "shrinking the fit to the prior",
    "correcting the clock",
    "a tighter limit on cloudless days",
}


@pytest.fixture(scope="module")
def trial(graz):
    training, testing, _ = split_days(graz.between("2017-06", "2017-10"))
    model, measured = Downscaler.fit(training), complete_hours(testing)

    @cache
    def run(given, speed, tuning):
        quick = dataclasses.replace(tuning, fragments=15_000)
        return Trial.run(model, measured, given, quick, speed, seeds=(1, 2))

    return run


def test_every_part_has_a_test():
    assert set(PARTS) == EFFECTS.keys() | ON_MADE_UP_SKIES


@pytest.mark.parametrize("name", EFFECTS)
def test_a_part_moves_its_score(trial, name):
    part = PARTS[name]
    speed = max(2 * part.above_speed, 1)
    on, off = (trial(part.given, speed, tuning) for tuning in (Tuning(), Tuning(**part.off)))
    # These weeks have too few smooth days to count, so the leeway is seen in the common ramps.
    score = "ramp_90" if name == "the limit on deviations" else part.score
    effect = getattr(on, score)() - getattr(off, score)()
    assert effect / EFFECTS[name] > 1, effect


def test_a_cloudless_day_of_an_unexpected_shape_gets_less_leeway(cloudless, small):
    true = cloudless(Location(50, 0), "2024-02-20", linke_turbidity=7)
    hours = true.replace(true.data[["ghi"]]).average("1h")
    off = Tuning(**PARTS["a tighter limit on cloudless days"].off)
    made, without = (small.downscale(hours, seed=1, tuning=one).ghi for one in (Tuning(), off))
    assert made.diff().abs().max() < 0.5 * without.diff().abs().max()


def test_the_script_reads_changes_and_names_a_wrong_one():
    assert script.changed(["leeway=5", "neighbours=8"]) == Tuning(leeway=5.0, neighbours=8)
    with pytest.raises(SolarlibError, match="no 'mood' to set"):
        script.changed(["mood=1"])
    with pytest.raises(SolarlibError, match="needs a number like 32"):
        script.changed(["neighbours=2.5"])
    with pytest.raises(SolarlibError, match="finite"):
        script.changed(["leeway=nan"])


@pytest.mark.parametrize(
    "change",
    [{"season_days": 0}, {"daily_effect_strata": 0}, {"low_sun": -1}, {"spell_pivot": 1.5}],
)
def test_a_value_that_the_method_cannot_use_is_refused(change):
    with pytest.raises(SolarlibError, match=f"`{next(iter(change))}` must be"):
        Tuning(**change)


def test_every_parameter_that_may_be_zero_can_be_zero_at_once(summer, small):
    zeros = {}
    for field in dataclasses.fields(Tuning):
        with contextlib.suppress(SolarlibError):
            zeros[field.name] = getattr(Tuning(**{field.name: 0}), field.name)
    hours = summer.between("2017-07-20", "2017-07-23").average("1h")
    made = small.downscale(hours, seed=1, components=True, tuning=Tuning(**zeros))
    assert made.average("1h").values() == pytest.approx(hours.values(), nan_ok=True)
