import numpy as np
import pytest
from skies import sky

from solarlib import MonthlyBeta, Site, UnsuitableRecordError
from solarlib.models.monthly_beta import Month


def test_each_months_own_law_is_recovered_and_years_are_pooled():
    record = sky(Site(-10, 130), "2020-01-01", days=731)
    p = 2 + record.sun.month / 2
    ghi = np.random.default_rng(0).beta(p, 6) * record.sun.extra
    fit = MonthlyBeta.fit(record.replace(record.data[["ghi"]].assign(ghi=ghi)))
    tests = fit.test(resamples=39, seed=0)
    np.testing.assert_allclose(tests["p"], 2 + tests.index / 2, rtol=0.15)
    np.testing.assert_allclose(fit.table()["q"], 6, rtol=0.2)
    assert (tests["p_value"] <= 0.05).sum() <= 2
    assert fit.table()["n"].min() > 600
    assert fit.months[1].mixture_gain() < 0.005


def test_two_kinds_of_day_favour_the_mixture_on_unseen_days():
    record = sky(start="2021-06-01", days=30)
    rng, dull = np.random.default_rng(0), record.sun.day % 2 == 0
    ghi = (
        np.where(dull, rng.beta(5, 20, len(record)), rng.beta(30, 12, len(record)))
        * record.sun.extra
    )
    fit = MonthlyBeta.fit(record.replace(record.data[["ghi"]].assign(ghi=ghi)))
    mixture = fit.test_mixtures(resamples=39, seed=0).loc[6]
    assert (mixture["modes"], mixture["weight"]) == pytest.approx((2, 0.5), abs=0.02)
    assert mixture["gain"] > 0.3


@pytest.mark.parametrize(
    ("record", "index", "message"),
    [
        (sky(days=4), "clearness_index", "too little data"),
        (sky(days=40, step="24h"), "clearness_index", "step of 1 h or less"),
        (sky().replace(sky().data[["ghi"]]), "diffuse_index", "no dhi"),
    ],
)
def test_unsuitable_records_are_refused(record, index, message):
    with pytest.raises(UnsuitableRecordError, match=message):
        MonthlyBeta.fit(record, index)


@pytest.mark.parametrize(
    ("days", "hours", "enough"), [(10, 60, True), (9, 90, False), (10, 59, False)]
)
def test_a_month_needs_ten_days_and_sixty_hours(days, hours, enough):
    assert Month(np.linspace(0.2, 0.8, hours), np.arange(hours) % days).can_be_fitted == enough


def test_values_above_one_are_dropped_and_counted_and_the_fit_prints():
    record = sky(start="2021-06-01", days=12)
    table, noon = record.data[["ghi"]], np.flatnonzero(record.index.hour == 11)[:2]
    table.iloc[noon, 0] = [0.999, 1.001] * record.sun.extra[noon]
    fit = MonthlyBeta.fit(record.replace(table))
    assert (fit.above_one, fit.months[6].values.max()) == pytest.approx((1, 0.999))
    assert repr(fit).startswith("Beta distributions of the hourly clearness index")
    assert f"<td>{len(fit.months[6].values)}</td>" in fit._repr_html_()


def test_a_month_cannot_change_after_its_fits_are_cached():
    values = np.linspace(0.1, 0.9, 60)
    month = Month(values, np.arange(60) // 6)
    values[:] = 0
    assert month.values.mean() == pytest.approx(0.5)
    assert not any(array.flags.writeable for array in (month.values, month.days, month.shares))
