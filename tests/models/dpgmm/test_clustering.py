import dataclasses

import numpy as np
import pytest

import solarlib
from solarlib import SolarlibError, plots
from solarlib.models.dpgmm.clustering import count_main, main_classes


@pytest.fixture(scope="module")
def found(summer):
    site = dataclasses.replace(summer.site, name="<b>roof</b>")
    named = solarlib.Record(summer.data, site, summer.step)
    return solarlib.cluster_days(named.average("10min"), sweeps=20, seed=0)


def test_a_main_class_has_one_day_in_twenty():
    assert count_main(np.repeat([0, 1], [95, 5])) == 2
    assert count_main(np.repeat([0, 1], [96, 5])) == 1


def test_main_classes_run_from_clear_to_cloudy_and_absorb_the_small_ones():
    bright = np.repeat([0.1, 0.9, 0.8, 0.2], [30, 19, 1, 1])
    classes = np.repeat([0, 1, 2, 1], [30, 19, 1, 1])
    found = main_classes(np.column_stack([1 - bright, bright]), classes)
    assert found.tolist() == [1] * 30 + [0] * 21


def test_it_prints_its_classes_and_a_name_stays_text(found):
    assert f"{found.table['days'].sum()} complete days of <b>roof</b>, at 10 min" in repr(found)
    assert "&lt;b&gt;roof" in found._repr_html_()


def test_the_figures_show_each_main_class_and_each_chain(found):
    titles = [axes.get_title("left") for axes in plots.sky_classes(found).axes]
    assert sum(title.endswith("days") for title in titles) == count_main(found.classes)
    assert len(plots.dpgmm_posterior(found).axes[0].lines) == 4
    for draw in (plots.sky_classes, plots.dpgmm_posterior):
        with pytest.raises(SolarlibError, match="cluster_days"):
            draw([0, 1])


def test_the_warning_recommends_principal_components_unless_they_are_in_use(found):
    assert "set `principal_components` to 3" in repr(found)
    reduced = solarlib.cluster_days(found.days.record, principal_components=3, sweeps=20, seed=0)
    assert reduced.warning.endswith("raise `sweeps`")
    assert "not converged" in repr(solarlib.cluster_days(found.days.record, sweeps=2, seed=0))


def test_principal_components_are_clustered_with_the_larger_floor(found):
    from sklearn.decomposition import PCA

    scores = PCA(3).fit_transform(found.days.histograms.cumsum(axis=1))
    expected = solarlib.stats.sample_dpgmm(scores, floor=0.03, sweeps=20, seed=0)
    reduced = solarlib.cluster_days(found.days.record, principal_components=3, sweeps=20, seed=0)
    np.testing.assert_array_equal(reduced.posterior.labels, expected.labels)


@pytest.mark.parametrize("count", [0, 13, 2.5, True])
def test_an_impossible_number_of_principal_components_is_refused(found, count):
    with pytest.raises(SolarlibError, match=r"`principal_components` .* from 1 to 12"):
        solarlib.cluster_days(found.days.record, principal_components=count)


def test_a_caller_cannot_change_the_results_that_later_tables_use(found):
    days, posterior = found.days, found.posterior
    shared = found.classes, *found.classes_by_chain, days.all_histograms, days.complete
    for array in (*shared, posterior.labels, *posterior.traces.values()):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    before, types = found.weights, found.types
    types[:] = 0
    assert found.weights.equals(before)
