# %% [markdown]
# # The reproduction ledger
#
# This page reports our tests of the main claims of the four papers. We tested each claim at every one of
# [our stations](../book/stations.md) whose record is long and detailed enough. [The front page](../book/index.md#the-four-papers) introduces the papers.
# Each paper's name below links to its findings page, which explains the terms and has the figures, the limits of the evidence and the errata.

# %% tags=["remove-input"]
import re
from html import escape

from solarlib.book import ledger
from solarlib.book import notebook as nb
from solarlib.papers import survey

stations = survey.stored()
pages = [
    "findings_beta",
    "findings_criteria",
    "findings_parabola",
    "findings_clustering",
]
lines, rows = [], []
for paper, package, page in zip(ledger.PAPERS, survey.PACKAGES, pages, strict=True):
    link = f'<a href="{page}.html">{ledger.authors(paper)}</a>'
    rows.append(f'<tr><th colspan="3">{link}</th></tr>')
    for headline in survey.headlines(package):
        cells = [
            headline.question,
            headline.answer,
            str(len(headline.stations(stations))),
        ]
        lines.append(" ".join(cells))
        rows.append(
            f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in cells)}</tr>"
        )
heading = (
    "<thead><tr><th>Question</th><th>Answer</th><th>Stations</th></tr></thead>"
)
nb.raw(
    "\n".join(lines), f'<table class="headlines">{heading}{"".join(rows)}</table>'
)

# %% [markdown]
# Most of these stations are in Brazil, and we hold none of the papers' own full records. A claim that does not hold
# at our stations may still be true at the authors' site.
#
# ## Every other claim
#
# The papers make many smaller claims, in their tables, figures and text. We checked each one against the paper's own
# numbers where that is possible, and otherwise at Graz and twelve other stations. One short record often cannot decide a claim, so
# the grid below says less than the table above. The findings pages give the evidence for each row.

# %% tags=["remove-input"]
entries = ledger.entries()
nb.figure(
    ledger.picture(entries),
    "The verdict on each claim (rows) at each station (columns). A bar across all columns is a check on the "
    "paper's own numbers. A blank cell means that the chapter did not run on that record. A question mark means that the test ran but could not decide, and a dash means that the data or a reliable rule were missing. Tõravere, "
    "Alice Springs, Brasília and Lanyu have only one to three months of data. Claims that no station could check are left out.",
)

# %% [markdown]
# ## How a verdict is reached
#
# Each claim has a test statistic, and a rule that says for which values of the statistic the claim holds. If the paper
# gives a number, the rule uses it. If the paper states the claim in words, we chose the limit.
#
# To measure sampling error, we compute the statistic again on resampled days or with other random seeds. We answer yes
# or no only if at least 90 % of these replicates agree with the estimate. If a passage can fairly be read in several ways, we
# try each *reading*. The replicates are random, so a result near its limit can become inconclusive with another seed.
# Resampling can also shift a statistic a little, so an estimate occasionally lies outside the interval of its
# replicates.
#
# | Verdict | Meaning |
# |---|---|
# | recomputed from the paper's numbers | The claim follows from other numbers that the paper prints. |
# | replicated on other data | The same method gives the same result at our station, under every reading. |
# | depends on the reading | The claim clearly holds under one reading, and clearly fails under another. |
# | inconclusive | The record is too short or too coarse for the statistic, or under some reading the result is within sampling error of the limit. |
# | not confirmed | Our station or our test gives a different result under every reading. The cause may be the climate, so this does not prove an error. |
# | contradicted by the paper's numbers | The claim disagrees with something else that the paper prints. |
# | cannot be checked | We lack the data, the item states no result, or our rule is too unreliable on a record of this length. |
#
# Two kinds of failure have nothing to do with the climate, and the grid marks them separately. A **misprint** is a
# number or an equation that was evidently printed wrongly. A **flaw in the method** is a step that cannot do what
# is asked of it on any data, such as a test that accepts every distribution.
#
# ### How often is a rule wrong?
#
# We test our own rules by simulation. For each rule that judges a station, we simulate records of realistic length, with the real
# path of the sun. In half of them the claim is true. The other half come from a similar model in which it is false, for example with a Gaussian
# in place of a logistic distribution. This gives two
# error rates: how often the rule rejects a true claim, and how often it accepts a false one.
#
# If either rate is above 20 %, the rule gives no verdict on records of that length. The findings pages show both
# rates for each rule. These rates come from a few tens of simulated records and from one false model, so they reveal
# a badly unreliable
# rule but cannot certify a good one. `make error-rates` repeats the simulations.

# %% tags=["remove-input"]
tally = ledger.tally(entries).rename(
    index=lambda paper: re.split(",| and | et al", paper)[0]
)
nb.table(
    tally.T.rename_axis("verdict"),
    "ledger",
    "The number of claims with each verdict at Graz, by the paper's first author. Here a misprint counts as contradicted, and a flaw in the method as not confirmed.",
)
if missing := ledger.uncovered(entries):
    nb.say(f"These tables and figures have no entry: {nb.listing(missing)}.")
