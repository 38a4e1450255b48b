"""The sources, against a server on the loopback address whose replies are written here."""

import datetime as dt
import gzip
import json
import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pvlib
import pytest
from skies import assert_same, sky
from weather_inputs import hours_from

import solarlib
from solarlib import Site, SolarlibError
from solarlib.book.chapters import run_chapter
from solarlib.io.reader import paths_of
from solarlib.io.sources import __main__ as live_check
from solarlib.io.sources import cache, is_source, services, web

DAKAR, FALLS = Site(14.73, -17.44, 20), Site(43.73, -96.62, 473)
COMPONENTS = ("ghi", "dni", "dhi")
OFFSET = 0.25
"""Hours from a timestamp of the typical year to the instant that its values stand for."""


def hours(year, minutes=0):
    return hours_from(DAKAR, pd.Timestamp(int(year), 1, 1) + pd.Timedelta(minutes=minutes), 4)


def pvgis(inputs, outputs):
    place = {"latitude": 14.73, "longitude": -17.44, "elevation": 20.0} | inputs.pop("place", {})
    inputs = {"location": place, **inputs}
    return json.dumps({"inputs": inputs, "outputs": outputs, "meta": {"inputs": {}}})


def typical_year():
    rows = [
        {"time(UTC)": f"{t.ceil('h'):%Y%m%d:%H%M}", "G(h)": r.ghi, "Gb(n)": r.dni, "Gd(h)": r.dhi}
        for t, r in hours(2015, 60 * OFFSET - 30).data.iterrows()
    ]
    place = {"irradiance_time_offset": OFFSET}
    return pvgis({"place": place}, {"months_selected": [], "tmy_hourly": rows})


def series(year):
    rows = [
        {"time": f"{t:%Y%m%d:%H}30", "Gb(i)": r.ghi - r.dhi, "Gd(i)": r.dhi, "Gr(i)": 0, "Int": 0}
        for t, r in hours(year).data.iterrows()
    ]
    plane = {"fixed": {"slope": {"value": 0, "optimal": False}, "azimuth": {"value": 0}}}
    return pvgis({"mounting_system": plane}, {"hourly": rows})


def power(year):
    table = hours(year).data.assign(PS=101.2)
    table.columns = ["ALLSKY_SFC_SW_DWN", "ALLSKY_SFC_SW_DNI", "ALLSKY_SFC_SW_DIFF", "PS"]
    table.index = table.index.strftime("%Y%m%d%H")
    table.iloc[-1] = -999
    return json.dumps({
        "times": {},
        "geometry": {"coordinates": [-17.44, 14.73, 20]},
        "properties": {"parameter": table.to_dict()},
        "header": {"api": {"version": "v2.9"}, "fill_value": -999, "time_standard": "UTC"},
        "parameters": {name: {"units": "kPa" if name == "PS" else "Wh/m^2"} for name in table},
    })  # fmt: skip


def surfrad(day):
    ghi = sky(FALLS, day - pd.Timedelta("10min"), days=1, step="10min").ghi.shift(freq="10min")
    rows = (f" {t:%Y %j %m %d %H %M} 0 50 {g} 0" + " -9999.9 1" * 19 for t, g in ghi.items())
    return " Sioux Falls\n 43.73 -96.62 473 m version 1\n" + "\n".join(rows) + "\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        name, query = address.path.rpartition("/")[2], dict(parse_qsl(address.query))
        self.server.asked.append((name, query))
        fault = self.server.faults.get(len(self.server.asked), self.server.always)
        if fault == "silence":
            self.server.released.wait(5)
            return
        status, text = fault if isinstance(fault, tuple) else self.reply(name, query)
        body = text.encode()
        self.send_response(status)
        if status == 429:
            self.send_header("Retry-After", "7")
        if fault != "cut, of unknown length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2 + 7] if isinstance(fault, str) else body)

    def reply(self, name, query):
        if name == "tmy":
            return 200, typical_year()
        if name == "seriescalc":
            return 200, series(query["startyear"])
        if name == "point":
            return 200, power(query["start"][:4])
        if name in ("sxf15001.dat", "sxf15002.dat", "sxf15004.dat"):
            return 200, surfrad(pd.to_datetime(name[3:8], format="%y%j"))
        return 404, "<html>Not Found</html>"

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(tmp_path, monkeypatch):
    """`faults` maps a request's number, from 1, to what is sent in place of its reply."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.asked, running.faults, running.always, running.pauses = [], {}, None, []
        running.released = threading.Event()
        base = f"http://127.0.0.1:{running.server_port}"
        for name, path in {"PVGIS": "api", "POWER": "point", "SURFRAD": "archive/"}.items():
            monkeypatch.setenv(f"SOLARLIB_{name}_URL", f"{base}/{path}")
        monkeypatch.setenv("SOLARLIB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(web, "sleep", running.pauses.append)
        threading.Thread(target=running.serve_forever, args=(0.01,)).start()
        yield running
        running.released.set()
        running.shutdown()


@pytest.fixture
def short_year(monkeypatch):
    """Today is 5 January 2015, so that a year of SURFRAD takes five requests."""
    monkeypatch.setattr(services, "_today", lambda: dt.date(2015, 1, 5))


def cached():
    return sorted(path.name for path in cache.folder().rglob("*") if path.is_file())


def test_a_typical_year_has_its_time_offset_and_equals_the_file(server, tmp_path):
    found = solarlib.read("pvgis:14.73,-17.44")
    assert_same(found, hours(2015, 60 * OFFSET - 30), COMPONENTS)
    query = {"lat": "14.73", "lon": "-17.44", "usehorizon": "0", "outputformat": "json"}
    assert server.asked == [("tmy", query)]
    assert any("without shading by the terrain" in note for note in found.provenance.notes)
    assert (found.provenance.kind, found.provenance.warnings) == ("modelled", ())

    (tmp_path / "saved.json").write_text(typical_year())
    saved = solarlib.read(tmp_path / "saved.json")
    pd.testing.assert_frame_equal(found.data, saved.data)
    assert "European Union" in found.provenance.credit == saved.provenance.credit


def test_a_series_is_horizontal_and_fetched_by_year(server):
    found = solarlib.read("pvgis:14.73,-17.44:2016-2017")
    assert [(q["startyear"], q["endyear"], q["angle"]) for _, q in server.asked] == [
        ("2016", "2016", "0"),
        ("2017", "2017", "0"),
    ]
    truth = pd.concat([hours(2016).ghi, hours(2017).ghi])
    pd.testing.assert_series_equal(found.ghi.dropna(), truth, check_freq=False)


def test_power_is_asked_for_whole_years_in_utc(server):
    found = solarlib.read("power:14.73,-17.44:2019-2020")
    assert [(q["start"], q["end"], q["time-standard"]) for _, q in server.asked] == [
        ("20190101", "20191231", "utc"),
        ("20200101", "20201231", "utc"),
    ]
    truth = pd.concat([hours(year).data[:-1] for year in (2019, 2020)]).assign(pressure=101_200.0)
    pd.testing.assert_frame_equal(found.data.dropna(), truth, check_freq=False)
    assert (found.site.altitude, found.provenance.kind) == (20, "modelled")
    assert "NASA Langley" in found.provenance.credit
    assert "v2.9, accessed on 20" in found.provenance.credit


def test_power_equals_its_csv_file(read):
    table = hours(2019).data[:-1]
    rows = (f"{t:%Y,%m,%d,%H},{r.ghi},{r.dni},{r.dhi},101.2\n" for t, r in table.iterrows())
    saved = read(
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nDates (month/day/year): 01/01/2019 in UTC\n"
        "Location: Latitude 14.73 Longitude -17.44\nALLSKY_SFC_SW_DWN  Shortwave (Wh/m^2)\n"
        "-END HEADER-\nYEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,ALLSKY_SFC_SW_DNI,ALLSKY_SFC_SW_DIFF,PS\n"
        + "".join(rows)
    )
    pd.testing.assert_frame_equal(solarlib.read("power:14.73,-17.44:2019").data[:-1], saved.data)


@pytest.mark.filterwarnings("ignore:Timestamp.dayofyear")  # in pvlib's getter
def test_the_requests_are_those_of_pvlibs_getters(server, short_year):
    for source in ("pvgis:14.73,-17.44", "pvgis:14.73,-17.44:2014", "power:14.73,-17.44:2014"):
        cache.download(source)
    cache.download("surfrad:sxf:2015")
    ours, server.asked = server.asked, []
    tools, place = pvlib.iotools, (14.73, -17.44)
    if not hasattr(tools, "get_surfrad"):
        pytest.skip("this pvlib has no getter for SURFRAD")
    url = {name: os.environ[service.variable] for name, service in services.SERVICES.items()}
    pvgis_options = {"usehorizon": False, "url": url["pvgis"] + "/"}
    tools.get_pvgis_tmy(*place, coerce_year=None, **pvgis_options)
    tools.get_pvgis_hourly(*place, 2014, 2014, **pvgis_options)
    variables = services.POWER_PARAMETERS.split(",")
    tools.get_nasa_power(*place, "2014-01-01", "2014-12-31", variables, url=url["power"])
    tools.get_surfrad("sxf", "2015-01-01", "2015-01-01", url=url["surfrad"])
    for (our_name, our_query), (name, query) in zip(ours[:4], server.asked, strict=True):
        assert (our_name, our_query) == (name, {key: query[key] for key in our_query})


@pytest.mark.usefixtures("short_year")
def test_surfrad_equals_its_daily_files_and_a_second_run_asks_nothing(server, tmp_path, capsys):
    found = solarlib.read("surfrad:sxf:2015")
    paths = [tmp_path / f"{day}.dat" for day in (1, 2, 4)]
    for path in paths:
        path.write_text(surfrad(pd.Timestamp(2015, 1, int(path.stem))))
    saved = solarlib.read(paths)
    pd.testing.assert_frame_equal(found.data, saved.data)
    assert (found.site, found.provenance.kind) == (saved.site, "measured")
    assert "SURFRAD has no data for 2 days" in found.provenance.notes

    capsys.readouterr()
    assert_same(solarlib.read("SURFRAD:SXF:2015-2015"), found)
    assert (len(server.asked), capsys.readouterr().err) == (5, "")


def test_the_last_year_of_surfrad_is_asked_for_to_its_end():
    paths = [request.path for request in services.parse("surfrad:sxf:2015-2016")[1]]
    assert (len(paths), paths[-1]) == (731, "sxf/2016/sxf16366.dat")


@pytest.mark.parametrize("status", [429, 503])
def test_a_busy_archive_never_becomes_a_gap_and_the_download_resumes(server, short_year, status):
    server.faults = dict.fromkeys(range(2, 7), (status, "busy"))
    with pytest.raises(SolarlibError, match=f"HTTP {status} after 5 attempts"):
        solarlib.read("surfrad:sxf:2015")
    assert cached() == ["sxf15001.dat.gz"]
    assert solarlib.read("surfrad:sxf:2015").ghi.count() == 3 * 144
    assert [name[5:8] for name, _ in server.asked[6:]] == ["002", "003", "004", "005"]


def test_an_archive_that_finds_nothing_leaves_no_gaps_in_the_cache(server, short_year):
    server.always = (404, "")
    with pytest.raises(SolarlibError, match="has no data"):
        solarlib.read("surfrad:sxf:2015")
    assert cached() == []


def test_a_busy_service_is_asked_again_after_the_pause_that_it_wants(server):
    server.faults = {1: (529, ""), 2: (429, ""), 3: "cut"}
    assert len(solarlib.read("pvgis:14.73,-17.44")) == 96
    assert server.pauses == [1, 7, 4]


SOURCES = ["pvgis:14.73,-17.44", "power:14.73,-17.44:2015", "surfrad:sxf:2015"]
FAULTS = [
    ((400, '{"message": "Location over the sea.", "status": 400}'), "400.: Location over the sea"),
    ((422, '{"messages": ["The start is too early."]}'), "422.: The start is too early"),
    ((422, '{"detail": [{"msg": "Out of range."}]}'), "422.: Out of range"),
    ((403, "<html>Forbidden</html>"), r"refused the request \(HTTP 403\)$"),
    ((200, "<!DOCTYPE html>\n<html>Log in</html>"), "firewall"),
    ((200, "{}"), "incomplete"),
    ((200, ""), "incomplete"),
    ("cut", "no complete reply"),
    ("cut, of unknown length", "incomplete"),
]


@pytest.mark.parametrize("source", SOURCES)
@pytest.mark.parametrize(("fault", "message"), FAULTS, ids=range(len(FAULTS)))
def test_a_bad_reply_is_explained_and_not_cached(server, source, fault, message):
    server.always = fault
    with pytest.raises(SolarlibError, match=message):
        solarlib.read(source)
    assert cached() == []


@pytest.mark.parametrize("source", SOURCES)
def test_a_silent_server_times_out(server, monkeypatch, source):
    server.always = "silence"
    monkeypatch.setattr(web, "TIMEOUT", 0.05)
    with pytest.raises(SolarlibError, match="did not answer"):
        solarlib.read(source)


def test_an_endless_reply_is_dropped(monkeypatch):
    monkeypatch.setattr(web, "MAX_BYTES", 1000)
    with pytest.raises(SolarlibError, match="larger than the limit"):
        solarlib.read("pvgis:14.73,-17.44")


def test_a_copied_cache_needs_no_network(server, monkeypatch, tmp_path):
    first = solarlib.read("pvgis:14.73,-17.44")
    monkeypatch.setenv("SOLARLIB_CACHE", str(cache.folder().rename(tmp_path / "class")))
    monkeypatch.setenv("SOLARLIB_PVGIS_URL", "off")
    assert_same(solarlib.read("PVGIS: +14.730, -17.44"), first)
    with pytest.raises(SolarlibError, match="not in the cache"):
        solarlib.read("pvgis:14.74,-17.44")


@pytest.mark.parametrize(("saved", "requests"), [("2020-02-01", 2), ("2020-08-01", 1)])
def test_data_saved_before_their_last_revision_are_fetched_again(server, saved, requests):
    solarlib.read("power:14.73,-17.44:2019")
    (path,) = cache.folder().rglob("*.gz")
    os.utime(path, (time.time(), pd.Timestamp(saved).timestamp()))
    # The old copy is still used when the service fails.
    server.always = (400, "")
    assert len(solarlib.read("power:14.73,-17.44:2019")) == 96
    assert len(server.asked) == requests


def test_a_damaged_cache_names_its_file():
    solarlib.read("pvgis:14.73,-17.44")
    (path,) = cache.folder().rglob("*.gz")
    assert json.loads(gzip.decompress(path.read_bytes())) == json.loads(typical_year())
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(SolarlibError, match=f"{path.name} is damaged; delete it"):
        solarlib.read("pvgis:14.73,-17.44")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("pvgis:", "give a place"), ("pvgis:Dakar", "decimal degrees"),
        ("pvgis:14,73,-17,44", "decimal degrees"), ("pvgis:95,0", "latitude must be"),
        ("pvgis:1,2:2020-2016", "in order"), ("pvgis:1,2:16", "range of years"),
        ("power:1,2", "range of years"), ("power:1,2:2999", "in order"),
        ("surfrad:xyz:2015", "stations are bon"), ("surfrad:../sxf:2015", "stations are bon"),
        ("pvgsi:1,2", "no file"), (Path("pvgis:1,2"), "no file"),
    ],
)  # fmt: skip
def test_a_wrong_name_causes_no_request(server, source, message):
    with pytest.raises(SolarlibError, match=message):
        solarlib.read(source)
    assert server.asked == []


def test_a_source_has_no_paths(server):
    assert paths_of("pvgis:14.73,-17.44") == []
    assert (is_source("C:\\data\\power.csv"), is_source("graz"), server.asked) == (False, False, [])


def test_a_chapter_downloads_before_its_kernel_starts(server, monkeypatch, tmp_path):
    monkeypatch.setattr("solarlib.book.kernel.started_kernel", lambda: pytest.fail("too early"))
    server.faults = {2: (400, '{"message": "Incorrect value for the year."}')}
    with pytest.raises(SolarlibError, match="Incorrect value for the year"):
        run_chapter("beta", tmp_path, {"station": "pvgis:14.73,-17.44:2023-2024"})
    assert cached() == ["v5_3_14.73_-17.44_2023.json.gz"]


def test_a_terminal_gets_a_progress_bar(monkeypatch, capsys):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    cache.download("power:14.73,-17.44:2019-2020")
    assert "downloading from NASA POWER" in capsys.readouterr().err


def test_the_commands_take_a_source(command, tmp_path):
    assert "modelled" in command("inspect", "pvgis:14.73,-17.44")[1]
    assert command("convert", "power:14.73,-17.44:2019", "-o", tmp_path / "a.csv")[0] == 0
    np.testing.assert_allclose(solarlib.read(tmp_path / "a.csv").ghi[:-1], hours(2019).ghi[:-1])


def test_the_check_of_the_services_passes_or_fails_with_them(server, capsys):
    assert all(map(live_check.check, live_check.EXAMPLES))
    server.always = (200, "<html>")
    assert not any(map(live_check.check, live_check.EXAMPLES))
    assert (capsys.readouterr().out.count("FAILED"), cached()) == (4, [])


def test_a_handout_carries_the_data_of_its_source(command, tmp_path):
    name, folder = "pvgis:14.73,-17.44", tmp_path / "dakar"
    assert command("handout", name, "-o", folder)[0] == 0
    saved, found = solarlib.read(folder / "station.parquet"), solarlib.read(name)
    assert_same(saved, found)
    assert (saved.provenance.kind, saved.provenance.credit) == ("modelled", found.provenance.credit)
    assert r"station: str = \"station.parquet\"" in (folder / "01_sun.ipynb").read_text("utf-8")
