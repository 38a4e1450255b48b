"""The paper's headline claims, estimated at every station that has 10-minute data or finer."""

import numpy as np

from solarlib.arrays import Floats, Ints, generators
from solarlib.core.indices import daily_totals
from solarlib.core.record import Provenance, Record
from solarlib.errors import UnsuitableRecordError
from solarlib.models.dpgmm import markov_paths
from solarlib.models.dpgmm.clustering import Clustering, count_main, main_classes
from solarlib.models.dpgmm.sky_days import SkyDays
from solarlib.papers import survey
from solarlib.papers.bsrn_sites import downscaling_claims as scoring
from solarlib.papers.bsrn_sites.clustering_claims import LEAST_DAYS
from solarlib.papers.claims import RESAMPLES, resampled_days
from solarlib.papers.survey import Headline, Row
from solarlib.stats.sky_types import SkyClassifier, sample_days
from solarlib.validation.holdout import DAYS_IN_A_WEEK, latest_days
from solarlib.validation.scorecard import Scorecard, compare
from solarlib.validation.variability import ESTIMATORS

PAPER_DAYS, PAPER_STEP = 730, 600
MODELS = {"histograms": None, "components": 3}
"""The `principal_components` of the paper's model and of our alternative, by column name."""
PATHS = (1000, 10_000)
SHORTEST_SAMPLE, SAMPLES_OF_A_SIZE = 80, 3

OVERLAP = Headline(
    "Is the synthetic 1-minute variability close to the measured?",
    "The abstract reports an overlap of at least 0.75 for each of six measures of variability",
    "smallest of the six overlaps",
    {
        f"classes_overlap_{e}_{paths}": f"{paths:,} paths, {e} estimate"
        for paths in PATHS
        for e in ESTIMATORS
    },
    {f"classes_overlap_{e}_{paths}": 0.75 for paths in PATHS for e in ESTIMATORS},
    answer="The paper leaves two settings open. With one combination of them, our overlap is "
    "about as high as the paper's. With the other three it is usually lower.",
)
GAIN = Headline(
    "Do the classes improve the downscaling?",
    "Section 1.1 argues that treating all types of day alike can bias the synthetic data",
    "gain in mean overlap",
    {
        "classes_gain_one": "compared with one class",
        "classes_gain_random": "compared with random classes",
        "classes_gain_quartiles": "compared with quartiles",
    },
    reference=0,
    digits=3,
    answer="Only slightly, if they are fitted to a year of data or less. A single class for all "
    "days does nearly as well.",
)
NUMBER = Headline(
    "Does a site have three or four classes of day?",
    "Section 4.1 finds three classes at three sites and four at the other, a mean of 3.25",
    "number of main classes",
    {
        "classes_number_histograms": "whole histograms",
        "classes_number_components": "three principal components",
    },
    {"classes_number_histograms": (3 + 3 + 3 + 4) / 4},
    answer="We find four to six, but the count depends on our settings and on the climate.",
)
GROWTH = Headline(
    "Does the number of classes settle as the record grows?",
    "Section 5.2 warns that one year may miss some of the classes that exist at a site",
    "main classes added when the days double",
    {
        "classes_growth_histograms": "whole histograms",
        "classes_growth_components": "three principal components",
    },
    reference=0,
    digits=1,
    answer="Not within two years. On average, each doubling of the record adds about one class.",
)
HEADLINES = (OVERLAP, GAIN, NUMBER, GROWTH)


def measure(record: Record, seed: int) -> Row:
    """The headline statistics, R-hat with and without principal components, and Table 6."""
    if PAPER_STEP % record.sun.step:
        raise UnsuitableRecordError("the paper's method needs a time step that divides 10 minutes")
    recent, row = latest_days(record, PAPER_DAYS), {}
    means, runs = recent.average("10min"), {}
    every_day = SkyDays.of(record.average("10min")).histograms
    for name, components in MODELS.items():
        run = runs[name] = Clustering.of(means, principal_components=components, seed=seed)
        row[f"classes_r_hat_{name}"] = run.posterior.diagnostics()["r_hat"].max()
        if len(run.classes) >= LEAST_DAYS:
            row |= _number(f"classes_number_{name}", run, seed)
            row |= _growth(name, every_day, seed)
    run = runs["histograms"]
    row["classes_days"] = len(run.classes)
    if record.sun.step <= 60 and len(run.classes) >= scoring.LEAST_DAYS:
        row |= _overlaps(recent, run, seed) | _gains(recent, run.days, seed)
    return row


def _number(column: str, run: Clustering, seed: int) -> Row:
    """The number of main classes. Its replicates are from each chain alone, on resampled days."""
    samples = list(resampled_days(len(run.classes), seed=seed))
    replicates = [count_main(one[days]) for one in run.classes_by_chain for days in samples]
    return survey.interval(column, count_main(run.classes), replicates)


def _growth(model: str, histograms: Floats, seed: int) -> Row:
    """The slope of the number of main classes against the base-2 logarithm of the number of days.

    The record is halved repeatedly. Its days are drawn at random, so that a small sample has the
    same seasons and the same sensor calibrations as a large one. Each sample gets one chain, and a
    replicate of the slope takes one sample of each size.
    """
    halvings = np.arange(int(np.log2(len(histograms) / SHORTEST_SAMPLE)), -1, -1)
    sizes, counts = len(histograms) >> halvings, np.zeros((len(halvings), SAMPLES_OF_A_SIZE))
    rng, *streams = generators(seed, 1 + counts.size)
    for (size, sample), stream in zip(np.ndindex(counts.shape), streams, strict=True):
        days = stream.permutation(histograms)[: sizes[size]]
        drawn = sample_days(days, principal_components=MODELS[model], chains=1, seed=stream)
        counts[size, sample] = count_main(drawn.summary())
    replicates = np.polyfit(-halvings, [rng.choice(row, RESAMPLES) for row in counts], 1)[0]
    slope = np.polyfit(-halvings, counts.mean(axis=1), 1)[0]
    return survey.interval(f"classes_growth_{model}", slope, replicates) | {
        "classes_sample_days": " ".join(map(str, sizes)),
        f"classes_counts_{model}": " ".join(f"{mean:.2f}" for mean in counts.mean(axis=1)),
    }


def _scorecard(record: Record, days: SkyDays, classes: Ints, seed: int, paths: int) -> Scorecard:
    return compare(record, markov_paths.downscale(days, classes, Provenance(), seed, paths))


def _overlaps(record: Record, run: Clustering, seed: int) -> Row:
    """The smallest overlap under each reading, and Table 6 under each normaliser."""
    types = run.days.on_calendar(run.types.to_numpy())
    cards = {paths: _scorecard(record, run.days, types, seed, paths) for paths in PATHS}
    row: Row = {}
    for paths, card in cards.items():
        for estimator in ESTIMATORS:
            smallest = scoring.resampled_scores(card, estimator, seed)[..., scoring.OVC].min(axis=1)
            column = f"classes_overlap_{estimator}_{paths}"
            row |= survey.interval(column, smallest[0], scoring.centred(smallest).replicates)
    for by in scoring.NORMALISERS:
        errors = scoring.normalised_errors(scoring.exposures(cards[PATHS[0]]), by)
        row |= {f"classes_{name}_by_{by}": error for name, error in errors.items()}
    return row


def held_out_classes(days: SkyDays, seed: int) -> dict[str, Ints]:
    """Label every solar day in four ways, each of which is fitted on the alternate weeks only.

    The two halves share no label, so each also gets its own transition matrices. An incomplete day
    is labelled -1.
    """
    half = (np.arange(len(days.complete)) // DAYS_IN_A_WEEK % 2)[days.complete]
    histograms = days.histograms
    daily = daily_totals(days.record)["clearness"].to_numpy()[days.complete]
    labels = {name: np.zeros_like(half) for name in ("mixture", "one", "random", "quartiles")}
    for held_out, rng in enumerate(generators(seed, 2)):
        test, seen = half == held_out, histograms[half != held_out]
        classes = main_classes(seen, sample_days(seen, seed=rng).summary())
        groups = (seen[classes == k] for k in range(classes.max() + 1))
        fits = (SkyClassifier.fit(group, np.zeros(len(group))) for group in groups)
        likeliest = np.hstack([fit.log_likelihood(histograms[test]) for fit in fits]).argmax(axis=1)
        labels["mixture"][test], labels["random"][test] = likeliest, rng.permutation(likeliest)
        limits = np.quantile(daily[~test], [0.25, 0.5, 0.75])
        labels["quartiles"][test] = np.digitize(daily[test], limits)
    return {name: days.on_calendar(2 * label + half) for name, label in labels.items()}


def _gains(record: Record, days: SkyDays, seed: int) -> Row:
    """The mean of the six overlaps with the mixture's classes, minus that with other labels."""
    overlaps = {}
    for name, classes in held_out_classes(days, seed).items():
        card = _scorecard(record, days, classes, seed, PATHS[0])
        overlaps[name] = scoring.resampled_scores(card, "kernel", seed)[..., scoring.OVC].mean(
            axis=1
        )
    mixture = overlaps.pop("mixture")
    row: Row = {"classes_held_out_overlap": mixture[0]}
    for name, other in overlaps.items():
        gain = scoring.centred(mixture - other)
        row |= survey.interval(f"classes_gain_{name}", gain.value, gain.replicates)
    return row
