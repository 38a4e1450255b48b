"""A scorecard as one HTML page."""

import contextlib

from matplotlib.figure import Figure

from solarlib.book import markup, page
from solarlib.core.sun import HOUR
from solarlib.errors import UnsuitableRecordError
from solarlib.plots import scores, series, style
from solarlib.validation.holdout import example_days
from solarlib.validation.scorecard import Scorecard

_STATISTICS = (
    "Statistics of the two series. “Clipped” is the mean amount by which GHI exceeds the measured "
    "90th percentile, in W/m². “Enhanced” is the fraction of the time with a clearness index above "
    "0.85. The ramps are percentiles of the change in one time step, in W/m². A “lag” is the "
    "autocorrelation of the clearness index at that number of steps."
)
_BEAM = (
    "“Sunshine” is the fraction of the time with DNI above 120 W/m². PV yields and inverter "
    "clipping losses are in kWh a day for each kW of panels, at a DC/AC ratio of 1.4. The panels "
    "are either fixed at a tilt of 25° or on single-axis trackers."
)
_DISTANCES = (
    "KSI is the area between two cumulative distribution functions, and KS is their largest "
    "difference. “Day rank” is the Spearman correlation of the daily variability, and is ideally "
    "1. All the other values are ideally 0."
)
_QUANTIFIERS = (
    "The overlap (ideally 1) and the Kullback-Leibler divergence (in bits, ideally 0) between the "
    "measured and synthetic distributions of six measures of daily variability."
)


def _figure(drawing: Figure, caption: str) -> str:
    return page.picture(style.png(drawing), caption) + markup.caption(caption)


def to_html(card: Scorecard) -> str:
    """The scorecard as a page that needs no network connection."""
    sides = card._sides
    parts = [
        "<h1>Synthetic and measured irradiance compared</h1>",
        markup.box([("", note) for note in card.notes]),
        "<h2>Energy, clipping, ramps and autocorrelation</h2>",
        markup.table_html(card.statistics, 3, _STATISTICS),
        _figure(scores.character(sides), "Both series, with the sun above 5°."),
    ]
    if not card.beam.empty:
        parts.append("<h2>Direct normal irradiance and PV yield</h2>")
        parts.append(markup.table_html(card.beam, 3, _BEAM))
        parts.append(_figure(scores.beam(sides), "The distribution of DNI, and of its changes."))
    parts += [
        "<h2>Distances</h2>",
        markup.table_html(card.distances.to_frame(), 3, _DISTANCES),
        "<h2>Daily variability</h2>",
    ]
    if card.quantifiers.empty:
        parts.append("<p>These measures need a time step of 10 minutes or less.</p>")
    else:
        tables = {name: side.quantifiers for name, side in sides.items()}
        parts.append(markup.table_html(card.quantifiers, 2, _QUANTIFIERS))
        parts.append(_figure(scores.quantifier_laws(tables), "The six distributions."))
    records = {name: side.record for name, side in sides.items()}
    if card.paired and records["measured"].sun.step <= HOUR:
        with contextlib.suppress(UnsuitableRecordError):
            days = series.days_compared(records, example_days(records["measured"]))
            parts.append(_figure(days, "A cloudy, an average and a sunny day."))
    return page.document("Synthetic and measured irradiance compared", "\n".join(parts))
