# %% [markdown]
# # The reproduction ledger
#
# Every table, figure and headline claim of the four papers, and what we found at Graz and at
# [twelve other stations](../book/stations.md).

# %% tags=["remove-input"]
import re

from solarlib.book import ledger
from solarlib.book import notebook as nb

entries = ledger.entries()
nb.figure(
    ledger.picture(entries),
    "Claims down, stations across. A bar is a claim that rests on the paper's own numbers, and a "
    "blank is a chapter that the record could not run. Tõravere, Alice Springs, Brasília and "
    "Lanyu have only one to three months of data. Items that nothing could check are left out.",
)


def show(paper):
    rows = entries[entries["paper"] == paper]
    nb.raw(ledger.as_text(rows), ledger.as_html(rows))


# %% [markdown]
# ## The four papers in brief
#
# We hold none of the papers' full records. A claim that is not confirmed at our stations may well be
# true at theirs. The misprints are in the [errata](errata.ipynb).
#
# **Bashahu and Ntirandekura.** The tables and the annual means recompute, apart from two slips of one
# month each, and the fits meet the paper's own criteria. But its $t$ test is zero for every law, so it
# cannot support a fit. By a test that can fail, one beta law for a month's clearness is not confirmed at
# any long record, including Bauchi, our nearest to Dakar. The misfit is nonetheless small beside the mean
# at most of them. The law for the diffuse holds at Graz, and not at the four other long records that
# have it.
#
# **Linguet, Pousset and Olivier.** Beta or Nakagami wins on partly cloudy days wherever the record can
# decide, and no winner changes clearly from year to year. The winner on clear days depends on the
# reading: it is mostly the paper's Weibull if a day's clearness is the mean of its hours, as the text
# says, and gamma if it is the energy ratio. The order of Table 1 is not confirmed with the monthly
# clearness that the paper states, but it is the order that we find with the original TAG's daily
# clearness. Many rival laws are nearly tied, so a year of data often cannot decide. Neither generator is
# confirmed to match the measured hours. Eq. 8, the values of $\Phi$ and a few cells of Tables 2 and 4 are
# misprints.
#
# **Osorio de la Rosa and colleagues.** The description of a day holds wherever the record can decide:
# the trimmed average smooths it, the data gather around the master curve, and the changes are widest at
# noon. Simulated ramps resemble measured ones. The generator's energy depends on the climate and on how
# the bounds of its walk are read; at Temixco, on Chetumal's latitude, it is too low on one reading and a
# little high on the literal one. No station confirms its course through the months, though most cannot
# rule it out. The record's end date and the mean of one Gumbel law look like slips.
#
# **Frimane and colleagues.** Parametric methods do disagree on the number of classes, and classes
# borrowed from another site do no harm. But the mixture's own number also moves with our choice of bins
# and of variance floor: at Graz one floor gives the paper's three or four, and our default gives up to
# six. Whether its classes survive a change of step is mostly too close to call or
# depends on the reading. Algorithm 2 reaches the printed overlaps at three stations on some readings only,
# and the printed divergences nowhere; its energy is within 4 % in some climates and not in others. The
# definition of Table 3 and the monthly errors of Table 6 disagree with the paper's own numbers. Treat
# the verdicts on classes with care: at Graz the default run converges, though some side runs do not, and
# [at most other stations](../book/stations.md#clustering) even the default does not.
#
# ## How a verdict is reached
#
# Each claim has a statistic, and a rule that says at which values it holds. Where the paper gives a
# number, the rule takes it. Where the paper uses words, the limit is ours, and the chapter gives the
# reason. Every rule is tried on made-up evidence on which the claim is true, and on some on which it is
# false, and must tell them apart.
#
# We then compute the statistic again on resampled days and from other seeds. The answer is a plain yes
# or no only if nine such replicates in ten agree with it; brackets give their middle 80 %. Where a passage
# can fairly be read in several ways, each reading is tried. The replicates are random too, so a result
# near its limit can move to or from *inconclusive* with the `seed`.
#
# | Verdict | Meaning |
# |---|---|
# | recomputed from the paper's numbers | It follows from other numbers that the paper prints. |
# | replicated on other data | The same method shows the same thing at our station, on every reading. |
# | depends on the reading | It clearly holds on one fair reading, and clearly fails on another. |
# | inconclusive | The record is too short, or on some reading the result is too close to call. |
# | not confirmed | Our station, or our test, shows otherwise on every reading. That may reflect the climate, and is no proof of an error. |
# | contradicted by the paper's numbers | It disagrees with something else that the paper prints. This is usually a misprint. |
# | cannot be checked | We lack what it would take, or the item is a map or a diagram with no result. |

# %% tags=["remove-input"]
tally = ledger.tally(entries).rename(
    index=lambda paper: re.split(",| and | et al", paper)[0]
)
nb.table(
    tally.T.rename_axis("verdict"),
    "ledger",
    "The number of claims with each verdict at Graz, by first author.",
)
if missing := ledger.uncovered(entries):
    nb.say(f"Numbered tables and figures without a row: {nb.listing(missing)}.")

# %% [markdown]
# The lists below are gathered from the chapters' own outputs, and give the verdict at Graz. Open a line for
# the evidence, and for a link to the section that computes it.
#
# ## Bashahu and Ntirandekura: beta laws

# %% tags=["remove-input"]
show("Bashahu and Ntirandekura")

# %% [markdown]
# ## Linguet, Pousset and Olivier: information criteria

# %% tags=["remove-input"]
show("Linguet, Pousset and Olivier")

# %% [markdown]
# ## Osorio de la Rosa and colleagues: the normalised parabola

# %% tags=["remove-input"]
show("Osorio de la Rosa et al.")

# %% [markdown]
# ## Frimane and colleagues: clustering and downscaling

# %% tags=["remove-input"]
show("Frimane et al.")
