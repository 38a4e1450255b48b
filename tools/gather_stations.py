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


def linguet(reports: Reports) -> Iterator[str]:
    table = reports.tables("criteria", "winners")
    table = table[table["reading"].isin(["literal", "energy ratio"])]
    about = (
        "The best law by BIC. The readings differ in what they take for a day's clearness: the "
        "mean of its hours, or its energy ratio. The paper has logistic for TAG, Nakagami or beta "
        "for C1 and C2, and Weibull for C3."
    )
    yield section("The laws of TAG and Polo", about, table)
    energy = reports.tables("generators", "years").pivot(columns="series", values="kwh_m2_a_year")
    table = 100 * (energy[["TAG", "Polo"]].div(energy["measured"], axis=0) - 1)
    about = "The error in the energy of five generated years, in percent."
    yield section("TAG and Polo as generators", about, table.reindex(reports.names).dropna(), 1)


def osorio(reports: Reports) -> Iterator[str]:
    readings = reports.tables("simulation", "readings")
    table = readings.pivot(columns="reading", values="bias_percent")[readings["reading"].unique()]
    ours = reports.tables("simulation", "character").query("series == 'calibrated'")
    table = table.reindex(ours.index).assign(calibrated=ours["bias_percent"])
    about = (
        "The error in the energy of generated years, in percent: the published walk under each "
        "reading of its bounds and its start, and our calibrated walk."
    )
    yield section("The normalised parabola", about, table, 1)
    months = reports.tables("simulation", "months").loc["temixco"].set_index("month").T
    about = "Mean daily exposure at Temixco, in kWh/m², by month."
    yield section("The parabola through the year", about, months.rename_axis("series"), 1)
    table = reports.tables("simulation", "held_out")[["series", "kwh_m2_a_year", "bias_percent"]]
    digits = {"": 0, "bias_percent": 1}
    yield section("The parabola on unseen years", "Fitted on alternate years.", table, digits)
    table = reports.tables("parabola", "table2").query("station == 'temixco'")
    yield section("Trends at Chetumal's latitude", "Eq. 14, beside the paper's Table 2.", table, 3)


def frimane(reports: Reports) -> Iterator[str]:
    classes = reports.tables("clustering", "sensitivity").groupby("station", sort=False)["classes"]
    chains = reports.tables("clustering", "diagnostics").groupby("station", sort=False)
    table = classes.agg(fewest_classes="min", most_classes="max")
    table = table.join(chains.agg(worst_r_hat=("r_hat", "max"), least_ess=("ess", "min")))
    about = (
        "The number of classes as the bins, the floor and the start are varied, and how well the "
        "chapter's own run converged."
    )
    yield section("Clustering", about, table, {"least_ess": 0})
    table = reports.tables("downscaling", "table4").query(
        "score == 'ovc' and series == 'Algorithm 2'"
    )
    errors = reports.tables("downscaling", "table6").query("series == 'Algorithm 2'")["daily_nrmse"]
    about = (
        "Overlaps with the site's own classes, scored at the record's step; the paper's are "
        "0.75 to 0.95. Short records overlap little even with themselves, which the verdicts "
        "allow for."
    )
    table = table.drop(columns=["score", "series"]).join(errors)
    yield section("Algorithm 2", about, table, {"daily_nrmse": 3})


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
            f"The mean of {len(SEEDS)} seeds, in bold where it misses its target. The last "
            "column counts "
            "the seeds that meet every target. A local model is fitted on the first year and "
            "scored on the second."
        )
        yield section(f"The downscaler, from {step} minutes", about, table)


def beyond(reports: Reports) -> Iterator[str]:
    scores = reports.tables("years", "scores").groupby("station", sort=False)
    table = pd.concat(
        {n: from_means.errors(t.set_index("series")) for n, t in scores}, names=["station"]
    )
    about = (
        "Distances from the measured hours, so lower is better: KSI, the mean miss of three "
        "lags, and that of the mean dull run in days."
    )
    yield section("Years from monthly means", about, table, {"ksi": 3, "autocorrelation": 3})
    table = reports.tables("contest", "scores")
    best = (
        table.sort_values("ramp_ks", kind="stable")
        .groupby(["station", "given"])["generator"]
        .first()
    )
    best = best.unstack().reindex(reports.names).dropna(how="all")[table["given"].unique()]
    yield section("The contest", "The entrant whose ramps come closest, by what it is given.", best)


def plant(reports: Reports) -> Iterator[str]:
    yields = reports.tables("clipping", "yields").query("mount == 'tracker'")
    yields = yields.loc[yields.query("series == 'measured'").index]
    for column, title, about in (
        ("error", "A tracker's yield", "The error against the measured series, in percent."),
        ("loss", "A tracker's clipping", "Percent lost at a DC/AC ratio of 1.4."),
    ):
        table = yields.pivot(columns="series", values=column)[yields["series"].unique()]
        table = table.drop(columns="measured") if column == "error" else table
        about += " From hourly means, by the packaged model at speed 1, with one seed."
        yield section(title, about, table.reindex(yields.index.unique()), 1)


if __name__ == "__main__":
    listing, folder = map(Path, sys.argv[1:])
    for chapter in ORDER:
        main(["batch", str(listing), "--chapter", chapter, "-o", str(folder / chapter)])
    stations = read_list(listing, READING_OPTIONS)[0]
    reports = Reports(folder, [station.name for station in stations])
    records = {s.name: solarlib.read(s.files, **s.options) for s in stations}
    parts = [
        "## Beyond the papers\n",
        *plant(reports),
        *downscaler(records),
        *beyond(reports),
        "## The papers' methods\n",
        *linguet(reports),
        *osorio(reports),
        *frimane(reports),
    ]
    parts.append(f"## Chapters that did not run\n\n{table_markdown(reports.refusals(), 0)}")
    write_text(ROOT / "data" / STATION_VERDICTS, reports.verdicts().to_csv(lineterminator="\n"))
    write_text(ROOT / "book" / "results" / "stations.md", "\n".join(parts))
