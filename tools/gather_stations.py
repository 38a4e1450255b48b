"""Run every chapter on a list of stations, and gather their results and verdicts for the book.

    python tools/gather_stations.py STATIONS.csv FOLDER

The reports go to FOLDER/CHAPTER/STATION. A second run repeats only those that are out of date.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import solarlib
from solarlib.batch.stations import read_list
from solarlib.book.chapters import ORDER, VERDICTS_FILE
from solarlib.book.ledger import PAPERS, STATION_VERDICTS
from solarlib.book.markup import Digits, table_markdown
from solarlib.book.verdicts import PRINTED
from solarlib.cli import main
from solarlib.files import write_text
from solarlib.io.options import READING_OPTIONS
from solarlib.papers import survey
from solarlib.validation import from_means
from solarlib.validation.contest import downscaling_scores
from solarlib.validation.holdout import split_days

ROOT = Path(__file__).parents[1]
SEEDS = range(1, 6)


def _near_one(tolerance: float) -> tuple[float, float]:
    return 1 - tolerance, 1 + tolerance


TARGETS = {
    10: {
        "least_overlap": (0.85, 1),
        "ramp_ks": (0, 0.03),
        **dict.fromkeys(("ramp_90", "ramp_99", "ramp_99.9"), _near_one(0.10)),
        "seam": _near_one(0.05),
        "clipped": _near_one(0.03),
        "day_rank": (0.90, 1),
    },
    60: {
        "least_overlap": (0.80, 1),
        "ramp_ks": (0, 0.04),
        **dict.fromkeys(("ramp_90", "ramp_99", "ramp_99.9"), _near_one(0.15)),
        "seam": _near_one(0.10),
        "clipped": _near_one(0.07),
        "day_rank": (0.75, 1),
    },
}
"""The target range of each of `downscaling_scores` over a year, by the input's step in minutes."""


def misses(scores: dict[str, float], step: int) -> list[str]:
    """The scores that lie outside their `TARGETS`."""
    return [name for name, (low, high) in TARGETS[step].items() if not low <= scores[name] <= high]


def section(title: str, about: str, table: pd.DataFrame, digits: Digits = 2) -> str:
    """A heading, a paragraph and a table, in which each station has its full name."""
    table = table.rename(index=survey.stored()["place"].to_dict(), level=0)
    return f"### {title}\n\n{about}\n\n{table_markdown(table, digits)}"


class Reports:
    """What the batches wrote."""

    def __init__(self, folder: Path, names: list[str]) -> None:
        self.folder, self.names = folder, names

    def tables(self, chapter: str, name: str) -> pd.DataFrame:
        paths = {n: self.folder / chapter / n / f"{chapter}_{name}.csv" for n in self.names}
        found = {n: pd.read_csv(path) for n, path in paths.items() if path.exists()}
        return pd.concat(found, names=["station"]).droplevel(1)

    def verdicts(self) -> pd.DataFrame:
        """A row for each claim that needs a station, and a column for each station."""
        chapters = [chapter for chapters, _, _ in PAPERS.values() for chapter in chapters]
        paths = [(n, self.folder / c / n / VERDICTS_FILE) for c in chapters for n in self.names]
        rows = pd.concat(pd.read_csv(p).assign(station=n) for n, p in paths if p.exists())
        rows = rows[~rows["data"].isin([PRINTED, "none"])]
        table = rows.pivot(index="claim", columns="station", values="verdict")
        return table.reindex(index=rows["claim"].unique(), columns=self.names)

    def refusals(self) -> pd.DataFrame:
        indexes = {chapter: pd.read_csv(self.folder / chapter / "index.csv") for chapter in ORDER}
        failed = pd.concat(indexes, names=["chapter"]).dropna(subset="reason").reset_index()
        failed["reason"] = failed["reason"].str.partition(";")[0]
        return failed.groupby(["chapter", "reason"], sort=False)[["station"]].agg(", ".join)


def papers(reports: Reports) -> Iterator[str]:
    energy = reports.tables("generators", "years").pivot(columns="series", values="kwh_m2_a_year")
    table = 100 * (energy[["TAG", "Polo"]].div(energy["measured"], axis=0) - 1)
    about = "The table gives the error in the energy of five generated years, in percent."
    yield section("TAG and Polo", about, table.reindex(reports.names).dropna(), 1)
    table = reports.tables("simulation", "held_out").pivot(columns="series", values="bias_percent")
    about = (
        "We fitted the published model and our calibrated version to every second year. The table "
        "gives the error in their energy, in percent of the energy in the other years."
    )
    yield section("The parabola on unseen years", about, table[["published", "calibrated"]], 1)
    table = reports.tables("parabola", "table2").query("station == 'temixco'")
    about = (
        "Temixco has the same latitude as Chetumal, and its seasonal trends are close to those in "
        "Table 2 of Osorio de la Rosa and colleagues. The columns are the coefficients of their "
        "eq. 14."
    )
    yield section("The parabola's seasonal trends", about, table, 3)


def downscaler(records: dict[str, solarlib.Record]) -> Iterator[str]:
    cases = []
    for name, record in records.items():
        if record.sun.step == 60:
            record = solarlib.clean(record.replace(record.data[["ghi"]]))
            cases.append((name, "packaged", record, solarlib.Downscaler.packaged(), 1))
            training, testing, rule = split_days(record)
            if rule == "alternate years":
                cases.append((name, "packaged, speed 2", record, solarlib.Downscaler.packaged(), 2))
                cases.append((name, "local", testing, solarlib.Downscaler.fit(training), 1))
    for step, targets in TARGETS.items():
        rows = {
            ("target", "–"): {name: f"{low:g} to {high:g}" for name, (low, high) in targets.items()}
        }
        for name, label, record, model, speed in cases:
            means = record.average(f"{step}min")
            made = (model.downscale(means, speed=speed, seed=seed) for seed in SEEDS)
            scores = [downscaling_scores(record, one, step) for one in made]
            mean = pd.DataFrame(scores).mean().to_dict()
            cells = {k: f"**{v:.2f}**" if k in misses(mean, step) else v for k, v in mean.items()}
            rows[name, label] = cells | {"seeds": str(sum(not misses(one, step) for one in scores))}
        table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["station", "model"])
        about = (
            f"Each score is the mean over {len(SEEDS)} seeds, and is in bold if it misses its "
            "target. The last column counts the seeds that meet every target. A local model is "
            "fitted to the first year and scored on the second."
        )
        yield section(f"The downscaler, from {step}-minute means", about, table)


def beyond(reports: Reports) -> Iterator[str]:
    scores = reports.tables("years", "scores").groupby("station", sort=False)
    errors = {name: from_means.errors(table.set_index("series")) for name, table in scores}
    table = pd.concat(errors, names=["station"])["ksi"].unstack(sort=False)
    about = (
        "The table gives the Kolmogorov-Smirnov integral (KSI) between the generated and the "
        "measured distribution of the hourly clearness index. Lower is better. "
        "[The chapter on years](../notebooks/years.ipynb) describes the two baselines."
    )
    yield section("Years from monthly means", about, table, 3)
    table = reports.tables("contest", "scores")
    best = (
        table.sort_values("ramp_ks", kind="stable")
        .groupby(["station", "given"])["generator"]
        .first()
    )
    best = best.unstack().reindex(reports.names).dropna(how="all")[table["given"].unique()]
    about = "For each kind of input, the table names the method with the most realistic ramps."
    yield section("The comparison of methods", about, best)


def plant(reports: Reports) -> Iterator[str]:
    yields = reports.tables("clipping", "yields").query("mount == 'tracker'")
    yields = yields.loc[yields.query("series == 'measured'").index]
    for column, title, about in (
        ("error", "A tracker's yield", "The table gives the error in energy, in percent."),
        ("loss", "A tracker's clipping", "The table gives the percentage of energy clipped."),
    ):
        table = yields.pivot(columns="series", values=column)[yields["series"].unique()]
        table = table.drop(columns="measured") if column == "error" else table
        about += (
            " The DC/AC ratio is 1.4. We downscaled hourly means with the packaged model, at speed"
            " 1 and with one seed."
        )
        yield section(title, about, table.reindex(yields.index.unique()), 1)


if __name__ == "__main__":
    listing, folder = map(Path, sys.argv[1:])
    for chapter in ORDER:
        main(["batch", str(listing), "--chapter", chapter, "-o", str(folder / chapter)])
    stations = read_list(listing, READING_OPTIONS)[0]
    reports = Reports(folder, [station.name for station in stations])
    records = {s.name: solarlib.read(s.files, **s.options) for s in stations}
    parts = [
        "## The generators of solarlib\n",
        *plant(reports),
        *downscaler(records),
        *beyond(reports),
        "## The papers' generators\n",
        *papers(reports),
    ]
    parts.append(f"## Chapters that did not run\n\n{table_markdown(reports.refusals(), 0)}")
    write_text(ROOT / "data" / STATION_VERDICTS, reports.verdicts().to_csv(lineterminator="\n"))
    write_text(ROOT / "book" / "results" / "stations.md", "\n".join(parts))
