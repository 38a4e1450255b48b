import os
import re
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from distributed import LocalCluster
from skies import sky

import solarlib
from solarlib import Site, SolarlibError
from solarlib.batch import index, job, workers
from solarlib.batch.stations import Station, read_list
from solarlib.book.verdicts import PRINTED
from solarlib.papers import chetumal, survey

LIST = """name,file,lat,lon,altitude,label
north,files/north.csv,48,16,200,start
lost,files/none.csv,0,0,0,start
=south & co,files/south.csv,-30,25,,start
../escape,files/north.csv,48,16,200,start
"""
GOOD = ("north", "=south & co")


@pytest.fixture(scope="module")
def listing(tmp_path_factory):
    folder = tmp_path_factory.mktemp("list")
    (folder / "files").mkdir()
    for name, site in {"north": Site(48, 16), "south": Site(-30, 25)}.items():
        sky(site, days=5).ghi.to_csv(folder / "files" / f"{name}.csv")
    (folder / "stations.csv").write_text(LIST)
    return folder / "stations.csv"


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_broken_stations_fail_alone_and_a_rerun_does_only_what_changed(command, listing, tmp_path):
    words = ("batch", listing, "--downscale", "-o", tmp_path / "out")
    status, _, err = command(*words)
    table = pd.read_csv(tmp_path / "out" / "index.csv")
    assert (status, table["status"].tolist()) == (1, ["done", "failed", "done", "failed"])
    assert (table["station"][2], "[4/4]" in err) == ("'=south & co", True)
    assert "none.csv" in table["reason"][1]
    assert not (tmp_path / "escape").exists()
    assert 'href="./%3Dsouth%20%26%20co/minutes.parquet"' in (
        tmp_path / "out/index.html"
    ).read_text("utf-8")
    made = [solarlib.read(tmp_path / "out" / name / "minutes.parquet") for name in GOOD]
    seeds = [int(record.provenance.notes[-1].split()[1]) for record in made]
    north = solarlib.read(
        listing.parent / "files/north.csv", lat=48, lon=16, altitude=200, label="start"
    )
    assert seeds[0] != seeds[1]
    assert made[0].ghi.equals(solarlib.downscale(north, seed=seeds[0]).ghi)

    (tmp_path / "out" / GOOD[1] / "minutes.parquet").unlink()
    err = command(*words)[2]
    assert "1 of 4 stations are done already" in err
    assert "north: done" not in err
    assert "north: done" in command(*words, "--seed", 5)[2]


def test_a_station_can_list_its_own_plant_area(command, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "on_cores", lambda jobs, _: ((job, job.run()) for job in jobs))
    solarlib.write(sky(days=2), tmp_path / "hours.csv")
    (tmp_path / "list.csv").write_text("name,file,plant_area\na,hours.csv,\nb,hours.csv,7\n")
    words = ("batch", tmp_path / "list.csv", "-o", tmp_path / "out", "--plant-area")
    assert command(*words, 50, "--downscale")[0] == 0
    for name, area in (("a", 50), ("b", 7)):
        made = solarlib.read(tmp_path / "out" / name / "minutes.parquet")
        assert f"plant area of {area} ha" in str(made.provenance.notes)
    assert "--plant-area must be an area" in command(*words, -1, "--downscale")[2]
    assert "only with --downscale" in command(*words, 50, "--survey")[2]


def test_workers_and_a_real_cluster_give_the_same_bytes(command, listing, tmp_path):
    for count in (1, 3):
        command("batch", listing, "--downscale", "--workers", count, "-o", tmp_path / str(count))
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        address = cluster.scheduler_address
        assert (
            command(
                "batch", listing, "--downscale", "--scheduler", address, "-o", tmp_path / "dask"
            )[0]
            == 1
        )
        command(
            "batch", listing, "--chapter", "sun", "--scheduler", address, "-o", tmp_path / "sun"
        )
    assert contents(tmp_path / "1") == contents(tmp_path / "3") == contents(tmp_path / "dask")
    assert len(contents(tmp_path / "1")) == 6
    assert "30.00 S" in (tmp_path / "sun" / GOOD[1] / "sun.html").read_text("utf-8")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workers, "CONNECT_SECONDS", 1)
        err = command(
            "batch", listing, "--downscale", "--scheduler", address, "-o", tmp_path / "late"
        )[2]
    assert "no Dask scheduler answers" in err


def test_a_scheduler_with_no_workers_says_so(command, listing, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "WORKER_SECONDS", 0.2)
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        words = ("--downscale", "--scheduler", cluster.scheduler_address, "-o", tmp_path)
        status, _, err = command("batch", listing, *words)
    assert (status, "has no workers" in err) == (1, True)


def test_a_station_that_fails_keeps_no_files_that_look_current(command, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "on_cores", lambda jobs, _: ((job, job.run()) for job in jobs))
    sky(days=2).ghi.to_csv(tmp_path / "a.csv")

    def files_after(row):
        (tmp_path / "list.csv").write_text(f"name,file,lat,lon,label\n{row},16,start\n")
        command("batch", tmp_path / "list.csv", "--downscale", "-o", tmp_path / "out")
        return sorted(path.name for path in (tmp_path / "out" / "a").iterdir())

    current = ["done.json", "minutes.parquet"]
    for broken in ("a,gone.csv,48", "a,a.csv,north"):
        assert files_after("a,a.csv,48") == current
        assert files_after(broken) == [f"{name}.outdated" for name in current]
    assert files_after("a,a.csv,48") == current
    assert "minutes.parquet" in files_after("a,out/a/minutes.parquet,48")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a process group")
def test_the_index_compares_the_verdicts_that_depend_on_the_station(tmp_path):
    def outcome(verdict):
        at_station = {"claim": chetumal.ENERGY.title, "data": "here", "verdict": verdict}
        on_paper = {"claim": chetumal.BINS.title, "data": PRINTED, "verdict": "not confirmed"}
        claims = [item | {"printed": "", "ours": ""} for item in (at_station, on_paper)]
        return job.Outcome(files=["report.html"], claims=claims)

    outcomes = [("a", outcome("inconclusive")), ("b", outcome("not confirmed"))]
    index.write_index(tmp_path, "Two stations", outcomes)
    last_table = (tmp_path / "index.html").read_text("utf-8").rpartition("<table")[2]
    cells = re.findall("<td>(.*?)</td>", last_table)
    assert cells == [chetumal.ENERGY.heading, "inconclusive", "not confirmed"]


def test_an_interrupted_run_resumes(command, listing, tmp_path):
    words = ["batch", str(listing), "--downscale", "--workers", "1", "-o", str(tmp_path)]
    run = subprocess.Popen(
        [sys.executable, "-m", "solarlib", *words],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    assert "north: done" in run.stderr.readline()
    os.killpg(run.pid, signal.SIGINT)
    with run:
        status, said = run.wait(), run.stderr.read()
    assert (status, said.splitlines()[-1]) == (130, "solarlib: interrupted")
    assert "Traceback" not in said
    err = command(*words)[2]
    assert "north: done" not in err
    assert all((tmp_path / name / "minutes.parquet").exists() for name in GOOD)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_list_from_a_spreadsheet_reads_like_a_clean_one(tmp_path, encoding):
    text = "Our sites, 2024\r\nName;File;Latitude;Lon;Owner;\r\n\r\n"
    text += "Tõravere ;a\\b.csv;58,25;26,46;x;\r\n;;;;\r\n"
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    (station,), notes = read_list(tmp_path / "list.csv", ("lat", "lon"))
    assert (station.name, station.options) == ("Tõravere", {"lat": 58.25, "lon": 26.46})
    assert (station.files, notes[-1]) == (
        (str(tmp_path / "a" / "b.csv"),),
        "columns not used: owner",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,file\n", "needs a header"),
        ("a,b\n1,2\n", "needs a header"),
        ("name,file\nA,x\na,y\n", "twice"),
    ],
)
def test_a_bad_list_is_refused(tmp_path, text, message):
    (tmp_path / "list.csv").write_text(text)
    with pytest.raises(SolarlibError, match=message):
        read_list(tmp_path / "list.csv", ())


def test_a_source_in_a_list_needs_no_quotes(tmp_path):
    rows = 'a,pvgis:14.7,-17.4:2016,7\nb,"pvgis:14.7,-17.4:2016",7\n'
    (tmp_path / "list.csv").write_text(f"name,file,altitude\n{rows}")
    for station in read_list(tmp_path / "list.csv", ("altitude",))[0]:
        assert (station.files, station.options) == (("pvgis:14.7,-17.4:2016",), {"altitude": 7})


def test_a_changed_packaged_model_is_not_resumed(tmp_path, monkeypatch):
    sky(days=2).ghi.to_csv(tmp_path / "a.csv")
    options = {"lat": 48, "lon": 16, "label": "start"}
    work = job.Job(Station("a", (str(tmp_path / "a.csv"),), options), None, {}, None, tmp_path)
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "model.json").write_text("1")
    monkeypatch.setattr(job, "bundled", lambda folder: tmp_path / folder)
    monkeypatch.setattr(job, "installed_digest", job.installed_digest.__wrapped__)
    assert work.run() == work.finished()
    (tmp_path / "data" / "model.json").write_text("2")
    assert work.finished() is None


class Crash(job.Job):
    def __reduce__(self):
        return os._exit, (1,)


def test_a_process_that_dies_costs_only_its_station(tmp_path):
    jobs = [
        kind(Station("a", ("none.csv",), {}), None, {}, None, tmp_path) for kind in (Crash, job.Job)
    ]
    first, second = (outcome.reason for _, outcome in workers.on_cores(jobs, 1))
    assert ("was killed" in first, "none.csv" in second) == (True, True)


def test_a_batch_ends_when_its_last_worker_leaves(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "WORKER_SECONDS", 0.5)
    monkeypatch.setattr(job.Job, "run", staticmethod(time.sleep))
    with LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", host="127.0.0.1",
        dashboard_address=None,
    ) as cluster:  # fmt: skip
        running = workers.on_cluster([0, *[0.3] * 20], cluster.scheduler_address)
        next(running)
        cluster.scale(0)
        reasons = [outcome.reason for _, outcome in running if outcome]
    assert "no workers left" in reasons[-1]


def test_the_survey_writes_the_rows_that_the_book_stores(command, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "on_cores", lambda jobs, _: ((job, job.run()) for job in jobs))
    solarlib.write(solarlib.clean(solarlib.read("graz")).average("1h"), tmp_path / "graz.parquet")
    (tmp_path / "list.csv").write_text("name,file\n<graz>,graz.parquet\nhours,graz.parquet\n")
    status, _, err = command("batch", tmp_path / "list.csv", "--survey", "-o", tmp_path / "out")
    assert (status, "hours: done" in err) == (1, True)
    (row,) = pd.read_csv(tmp_path / "out" / "survey.csv").to_dict("records")
    stored = survey.stored().loc["graz"]
    for package in ("dakar", "guiana"):
        for column in survey.headlines(package)[0].series:
            assert row[column] == pytest.approx(stored[column], rel=0.02, nan_ok=True), column
    page = (tmp_path / "out" / "index.html").read_text("utf-8")
    assert (page.count("<img") >= 5, "<graz>" in page) == (True, False)
