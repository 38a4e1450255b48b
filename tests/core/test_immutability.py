"""Nothing that goes into a record, and nothing that comes out of it, can be used to change it."""

import contextlib
import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from skies import VIENNA, sky

import solarlib
from solarlib import Record
from solarlib.core.datasets import paper_table
from solarlib.core.sun import SunPath
from solarlib.models.years.analogue_days import AnalogueDays

DERIVED = {
    "itself": lambda record: record,
    "cleaned": solarlib.clean,
    "same data": lambda record: record.replace(record.data),
    "same provenance": lambda record: record.replace(),
    "one day": lambda record: record.between("2021-03-21", "2021-03-21"),
    "averaged": lambda record: record.average("2h"),
    "pickled": lambda record: pickle.loads(pickle.dumps(record, protocol=4)),
    "deep copy": copy.deepcopy,
}


def attributes(item):
    """Every public attribute, so that one added later is tested too."""
    found = [getattr(item, name) for name in dir(item) if not name.startswith("_")]
    return [value for value in found if not callable(value)]


def outputs(record):
    """The arrays and tables that a user can get from a record."""
    report, sun = solarlib.check_quality(record), record.sun
    functions = (solarlib.solar_geometry, solarlib.daily_totals, solarlib.diffuse_fraction)
    found = [*attributes(record), *attributes(sun), *attributes(sun.whole_days)]
    found += [record.values(), *sun.level_and_swing(), *attributes(report)]
    found += [function(record) for function in functions]
    return [x for x in found if isinstance(x, np.ndarray | pd.Index | pd.Series | pd.DataFrame)]


def overwrite(item):
    """Write to an object in place, also by the routes that bypass pandas' copy-on-write."""
    if isinstance(item, np.ndarray):
        with contextlib.suppress(ValueError):  # It is read-only.
            item[...] = np.zeros((), item.dtype)
    elif isinstance(item, pd.DatetimeIndex):
        item.name, item.freq = "overwritten", None
        overwrite(item.asi8)
    elif isinstance(item, pd.Series):
        overwrite(np.asarray(item.array))
        overwrite(item.index)
    elif isinstance(item, pd.DataFrame):
        for _, column in item.items():
            overwrite(column)
        item.columns.name = "overwritten"
        overwrite(item.index)


def assert_unchanged(before, record):
    for old, new in zip(before, outputs(record), strict=True):
        if isinstance(old, np.ndarray):
            np.testing.assert_array_equal(old, new)
        else:
            assert old.equals(new)
            assert getattr(old, "index", old).names == getattr(new, "index", new).names


def snapshot(record):
    return pickle.loads(pickle.dumps(outputs(record), protocol=4))


@pytest.mark.parametrize("derive", DERIVED.values(), ids=DERIVED)
def test_overwriting_the_outputs_changes_no_record(derive):
    record = sky(days=3)
    before, derived = snapshot(record), derive(record)
    derived_before = snapshot(derived)
    for item in outputs(derived):
        overwrite(item)
    assert_unchanged(before, record)
    assert_unchanged(derived_before, derived)


@pytest.mark.parametrize(
    "make",
    [
        lambda table: Record(table, VIENNA, "1h"),
        lambda table: Record.from_pandas(table, VIENNA),
        lambda table: Record.from_pandas(table["ghi"], VIENNA).replace(table),
    ],
)
def test_overwriting_the_input_changes_no_record(make):
    truth = sky(days=3)
    array = truth.data.to_numpy(copy=True)
    table = pd.DataFrame(array, truth.index, list(truth.columns), copy=False)
    record = make(table)
    before = snapshot(record)
    array[:] = 0
    overwrite(table)
    assert_unchanged(before, record)


def test_a_series_does_not_share_the_callers_array():
    truth = sky(days=1)
    array = truth.values().copy()
    record = Record.from_pandas(pd.Series(array, truth.index, copy=False), VIENNA)
    array /= 1000
    np.testing.assert_array_equal(record.values(), truth.values())


def test_the_shared_solar_geometry_is_read_only():
    record = sky(days=1)
    extra = solarlib.clean(record).sun.extra
    with pytest.raises(ValueError, match="read-only"):
        extra /= 1000
    with pytest.raises(AttributeError):
        record.sun = SunPath(0, 0, 0, 3600, 24)


def test_edited_flags_do_not_make_a_record_count_as_clean():
    table = sky(days=2).data
    table.iloc[12, 0] = 5000
    report = solarlib.check_quality(Record(table, VIENNA, "1h"))
    report.flags.iloc[:] = False
    assert not solarlib.clean(report.cleaned).ghi.max() > 1000


def test_a_papers_table_is_the_callers_own():
    overwrite(paper_table("bashahu_table1"))
    assert paper_table("bashahu_table1").loc[1, "mean"] == 0.6


@pytest.mark.parametrize("kind", [solarlib.Downscaler, AnalogueDays])
def test_the_packaged_models_that_all_callers_share_are_read_only(kind):
    arrays = [value for value in attributes(kind.packaged()) if isinstance(value, np.ndarray)]
    assert arrays
    assert not any(array.flags.writeable for array in arrays)
