import json

import pytest
from skies import assert_same, sky

import solarlib


def test_convert_drops_nothing_unless_asked(command, tmp_path):
    record = sky(days=3, step="10min")
    table = record.data
    table.iloc[70, 0] = 2500
    table.tz_convert("-06:00").tz_localize(None).to_csv(tmp_path / "in.csv")
    words = [
        "convert",
        tmp_path / "in.csv",
        "--lat",
        48.2,
        "--lon",
        16.4,
        "--tz",
        "-06:00",
        "--label",
        "start",
    ]
    status, out, err = command(*words, "-o", tmp_path / "a.csv")
    assert (status, out) == (0, "")
    assert "W/m2 was assumed" in err
    assert_same(solarlib.read(tmp_path / "a.csv"), record.replace(table))
    assert command(*words, "--clean", "--step", "1h", "-o", tmp_path / "b.parquet")[0] == 0
    cleaned = solarlib.read(tmp_path / "b.parquet")
    assert (len(cleaned), cleaned.ghi.isna().sum()) == (72, 1)
    assert "1 of " in cleaned.provenance.cleaning


def test_inspect_names_condats_faults(command):
    facts = json.loads(command("inspect", "condat", "--json")[1])
    assert [text.split()[0] for text in facts["warnings"]][:2] == ["stuck", "dead"]
    assert "fixed shadow" in facts["warnings"][-1]
    assert "partly modelled" in command("inspect", "miami")[1]


def test_an_input_is_never_overwritten_even_through_a_link(command, tmp_path):
    solarlib.write(sky(days=1), tmp_path / "in.csv")
    (tmp_path / "link.csv").symlink_to(tmp_path / "in.csv")
    before = (tmp_path / "in.csv").read_bytes()
    status, _, err = command(
        "convert", tmp_path / "link.csv", "--step", "2h", "-o", tmp_path / "in.csv"
    )
    assert status == 1
    assert "will not be overwritten" in err
    assert (tmp_path / "in.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("inspect nowhere.csv", "no file 'nowhere.csv'"),
        ("inspect .", "not a plain file"),
        ("inspect miami --lat 200", "latitude"),
        ("inspect miami --label left", "invalid choice"),
        ("convert miami -o out.doc", "end it in .csv"),
        ("convert miami --step soon -o out.csv", "not a step"),
        ("convert miami --step 1M -o out.csv", "in months"),
        ("inspect miami --encoding morse", "unknown encoding"),
        ("inspect miami --column sun=3", "ROLE=NAME"),
        ("run alpha -o out", "no chapter 'alpha'"),
        ("run beta -p sead 1 -o out", "did you mean 'seed'"),
        ("run beta -p seed x -o out", "whole number"),
        ("run beta miami -p station graz -o out", "given twice"),
    ],
)
def test_bad_input_is_one_line(command, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    status, out, err = command(*words.split())
    assert status != 0
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
    assert not list(tmp_path.iterdir())


def test_chapters_lists_parameters(command):
    out = command("chapters")[1]
    assert "\nbeta: " in out
    assert "seed = 1" in out
