import numpy as np
import pandas as pd
import pytest
from skies import sky

import solarlib
from solarlib import DpgmmModel, Site, UnsuitableRecordError
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.stats.sky_types import CLOUDLESS_SHARE, sunny_share
from solarlib.validation.hours import annual_energy


@pytest.fixture(scope="module")
def means(graz):
    return graz.average("10min")


@pytest.fixture(scope="module")
def model(means):
    return DpgmmModel.fit(means, seed=1)


def test_two_seeds_type_nine_days_in_ten_alike(means, model):
    other = DpgmmModel.fit(means, seed=2).sequence
    assert np.mean((model.sequence == other)[other >= 0]) >= 0.9


def test_the_default_run_converges_and_says_so(means, model):
    assert "not converged" not in repr(model)
    hasty = DpgmmModel.fit(means, sweeps=20, seed=1)
    assert "not converged" in repr(hasty)
    assert model.converged
    assert not hasty.converged


def test_types_agree_with_the_sunshine_that_a_pyrheliometer_measured(graz, model):
    high = graz.sun.above(5) & ~np.isnan(graz.values("dni"))
    shining = pd.Series(graz.values("dni") > 120)[high].groupby(graz.sun.day[high]).mean()
    medians = shining.groupby(model.sequence[shining.index]).median().drop(-1)
    assert np.digitize(medians, [3 / 4, 1 / 2, 1 / 8]).tolist() == [0, 1, 2, 3]
    days = SkyDays.of(graz)
    shining, sunny = shining[np.flatnonzero(days.complete)], sunny_share(days.histograms)
    assert np.median(sunny[shining > 0.95]) == pytest.approx(CLOUDLESS_SHARE, abs=0.02)


def test_the_readings_of_algorithm_2_are_options(summer, model):
    means = summer.between("2017-07-15", "2017-07-24").average("10min")

    def median_ramp(**reading):
        return (
            model.downscale(means, seed=1, **reading).ghi.diff().abs().replace(0, np.nan).median()
        )

    assert median_ramp(trials=10) > 1.2 * median_ramp()
    assert median_ramp(spread="increments") != median_ramp()
    for reading in ({"trials": 0}, {"spread": "range"}):
        with pytest.raises(solarlib.SolarlibError, match=next(iter(reading))):
            median_ramp(**reading)


def test_types_run_from_clear_to_cloudy_at_home_and_abroad(means, model):
    abroad = solarlib.clean(solarlib.read("condat")).average("10min")
    for record in (means, abroad):
        clearness = (
            solarlib.daily_totals(record)["clearness"]
            .groupby(model.classify(record), observed=True)
            .mean()
        )
        assert clearness.dropna().is_monotonic_decreasing
        assert clearness.max() - clearness.min() > 0.3
    own = model.sequence >= 0
    assert (model.classify(means).cat.codes[own] == model.sequence[own]).all()


@pytest.mark.parametrize("step", [5, 10, 20])
def test_no_interval_is_left_empty_and_paths_meet_the_coarse_values(summer, model, step):
    means = summer.average(f"{step}min")
    made = model.downscale(means, seed=1)
    minutes = made.values().reshape(-1, step)
    assert np.isfinite(minutes[means.ghi.notna()]).all()
    assert np.isnan(minutes[means.ghi.isna()]).all()
    given, met = solarlib.clearness_index(means), solarlib.clearness_index(made)[step // 2 :: step]
    inner = given.lt(1) & given.shift(-1).notna()
    assert np.nanmax(np.abs(given - met.to_numpy())[inner]) <= 0.00501
    assert np.nansum(minutes) / step == pytest.approx(means.ghi.sum(), rel=0.04)
    pd.testing.assert_series_equal(made.ghi, model.downscale(means, seed=1).ghi)


def test_unguided_years_have_about_the_measured_energy(graz, model):
    made = model.generate(2024, seed=1)
    assert (len(made), made.ghi.isna().any()) == (366 * 1440, False)
    assert annual_energy(made) == pytest.approx(annual_energy(graz), rel=0.15)
    clearness = [solarlib.clearness_index(one).mean() for one in (made, graz)]
    assert clearness[0] == pytest.approx(clearness[1], abs=0.025)


def test_one_day_and_a_polar_night_can_be_downscaled(model):
    for record in (sky(days=1, step="10min"), sky(Site(80, 0), "2021-12-20", 2, "10min")):
        assert np.isfinite(model.downscale(record, seed=1).values()).all()


def test_hourly_and_short_records_are_refused(miami, model):
    for attempt in (DpgmmModel.fit, model.downscale):
        with pytest.raises(UnsuitableRecordError, match="20 min or less, not 1 h"):
            attempt(miami)
    with pytest.raises(UnsuitableRecordError, match="20 complete days"):
        DpgmmModel.fit(sky(days=10, step="10min"))


def test_principal_components_survive_the_command_and_the_file(command, summer, model, tmp_path):
    means, path = summer.average("10min"), tmp_path / "model.json"
    solarlib.write(means, tmp_path / "means.parquet")
    options = ("--principal-components", 3, "--sweeps", 20, "-o", path)
    assert command("fit", "dpgmm", tmp_path / "means.parquet", *options)[0] == 0
    loaded = solarlib.load_model(path)
    found = solarlib.cluster_days(means, principal_components=3, sweeps=20, seed=0)
    assert loaded.sequence[loaded.sequence >= 0].tolist() == found.types.tolist()
    assert (loaded.principal_components, loaded.converged) == (3, False)
    assert "3 principal components" in repr(loaded)
    model.save(path)
    assert "principal_components" not in path.read_text()
