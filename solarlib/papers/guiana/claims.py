"""What Linguet, Pousset and Olivier say, and the rule by which we judge each statement."""

from functools import partial

from solarlib.papers.claims import MISPRINT, Claim, Rule
from solarlib.papers.guiana import measures
from solarlib.papers.guiana.validation import ALL_DAYS, CHOSEN

# The paper picks the lowest mean criterion (eq. 2), so any positive lead is a win.
_AHEAD = Rule(low=0)
# The paper gives no limit. A correlation of 0.1 explains 1 % of the variance.
_UNCORRELATED = Rule(high=0.1)
# A distribution is "recognised" if it wins more trials than its one rival.
_MOST_TRIALS = Rule(low=50)
# Section 3.2.1 takes two samples as statistically the same if the largest difference between their
# distribution functions is under the critical value of the KS test. We apply that limit to the
# mean difference, which is more lenient.
_WITHIN_CRITICAL_AREA = Rule(high=100)

_CORRELATION = "the strongest of three rank correlations that would then be zero"
_CRITICAL_PERCENT = "KSI from the held-out hours, as a percentage of the critical area (our limit)"

EQUATION_8 = Claim(
    "Eq. 8, TAG's mean hourly clearness",
    "The mean clearness index of an hour is λ + ε (−κ / sin h)",
    "the error in the daily clearness index of a tropical day that the formula gives for K = 0.5",
    # This is half the width of the paper's middle sky class.
    Rule(high=0.06),
    measures.daily_miss,
    from_paper=True,
    heading="Eq. 8, TAG's mean hourly clearness index",
    fault=MISPRINT,
)
CLASS_LIMITS = Claim(
    "Section 2.2.2, the limits of the sky classes",
    "The limits 0.42 and 0.54 give three classes of about equal size",
    untestable="This describes the records of French Guiana, which are not available",
)
ORDER_FOR_TAG = Claim(
    "Table 1, the order of the three laws for TAG",
    "The logistic distribution is the best, the Gaussian is second and the extreme-value "
    "distribution is last",
    "the smaller of two leads in BIC, that of the logistic over the Gaussian and that of the "
    "Gaussian over the extreme-value distribution",
    _AHEAD,
    partial(measures.tag_order, ("logistic", "gaussian", "extreme_value")),
    digits=0,
    heading="Table 1, the order of the three distributions for TAG",
)
LOGISTIC_OVER_GAUSSIAN = Claim(
    "Section 5, the logistic law beats the Gaussian for TAG",
    "A logistic random term represents TAG's error better than the customary Gaussian one",
    "the lead in BIC of the logistic distribution over the Gaussian",
    _AHEAD,
    partial(measures.tag_order, ("logistic", "gaussian")),
    digits=0,
    heading="Section 5, the logistic distribution fits TAG better than the Gaussian",
)

CHOICES = {"C1": ("nakagami",), "C2": ("beta", "nakagami"), "C3": ("weibull",)}
"""The distributions that the paper chooses for each sky class, from its Table 2."""


def _best_law(table: str, sky: str, days: str, choice: str) -> Claim:
    return Claim(
        f"Table {table}, the best law for class {sky}",
        f"On {days} days, {choice} distribution describes Polo's amplitude best",
        f"the lead in BIC of {choice} distribution over all other candidates",
        _AHEAD,
        partial(measures.class_lead, sky, CHOICES[sky]),
        digits=0,
        heading=f"Table {table}, the best distribution on {days} days ({sky})",
    )


BEST_LAW = {
    "C1": _best_law("2a", "C1", "cloudy", "the Nakagami"),
    "C2": _best_law("2b", "C2", "partly cloudy", "the beta or the Nakagami"),
    "C3": _best_law("2c", "C3", "clear", "the Weibull"),
}
SAME_FIVE = Claim(
    "Table 2, the same five laws lead in every class",
    "The Nakagami, Weibull, beta, gamma and exponential distributions are the best five, whatever "
    "the cloudiness",
    "the smallest lead in BIC of any of these five over any of the other four",
    _AHEAD,
    measures.top_five_lead,
    digits=0,
    heading="Table 2, the same five distributions lead in every class",
)
RANK_ALIKE = Claim(
    "Section 4, BIC and Φ rank the laws alike",
    "For both models, the two criteria give the same ranking",
    "the number of sky classes in which they order the best five distributions differently",
    Rule(0, 0),
    measures.unlike_orders,
    digits=0,
    heading="Section 4, BIC and Φ give the same ranking",
)
PRINTED_ALIKE = Claim(
    "Tables 1 and 2, the printed rankings by BIC and Φ",
    "The two criteria put the distributions of each table in the same order",
    "the number of tables in which the orders differ",
    Rule(0, 0),
    measures.printed_orders,
    from_paper=True,
    digits=0,
    fault=MISPRINT,
)
PHI_VALUES = Claim(
    "Tables 1 and 2, the values of Φ",
    "The tables give Φ at the smallest admissible β, for 10,000 values",
    "the median difference between a printed Φ and the value that eq. 1 gives from the printed BIC",
    # Both columns are rounded to whole numbers. The median ignores a single misprinted cell.
    Rule(high=1),
    measures.phi_miss,
    from_paper=True,
    digits=0,
    fault=MISPRINT,
)
TAG_INDEPENDENT = Claim(
    "Section 3.1, TAG's random term is independent and identically distributed",
    "TAG's random term is assumed to be independent and identically distributed",
    _CORRELATION,
    _UNCORRELATED,
    measures.tag_dependence,
)
POLO_INDEPENDENT = Claim(
    "Section 3.1, Polo's amplitude is independent and identically distributed",
    "Polo's amplitude is assumed to be independent and identically distributed in each sky class",
    _CORRELATION,
    _UNCORRELATED,
    measures.polo_dependence,
)
INVARIANT = Claim(
    "Abstract, the laws are invariant in time",
    "The procedure helps to highlight that the distributions are invariant in time",
    "the margin in BIC by which alternate years prefer different distributions (negative if they "
    "prefer the same ones)",
    # A near tie leaves the replicates on both sides of zero, and so gives no verdict. The claim
    # holds only if both periods clearly choose the same distribution for every term.
    Rule(high=0),
    measures.clearest_reversal,
    digits=0,
    heading="Abstract, the distributions are invariant in time",
)


TAG_RECOGNISED = {
    distance: Claim(
        f"Table 3, the logistic law is recognised over the Gaussian by {distance.upper()}",
        f"The logistic distribution gives the closer hours in {printed} % of the trials",
        "the percentage of trials that it wins",
        _MOST_TRIALS,
        partial(measures.recognised, ALL_DAYS, ("logistic", "gaussian"), (distance,)),
        digits=0,
        heading=f"Table 3, logistic hours are closer than Gaussian ones by {distance.upper()}",
    )
    for distance, printed in (("ksi", 65), ("kl", 66))
}
PAIRS = {"C1": ("nakagami", "beta"), "C2": ("nakagami", "beta"), "C3": ("weibull", "gamma")}
"""The two rivals of Table 4 in each class, with the paper's winner first."""


def _recognised(sky: str, says: str, rule: Rule = _MOST_TRIALS) -> Claim:
    return Claim(
        f"Table 4, the law recognised in class {sky}",
        says,
        "the percentage of trials that the paper's winner wins, by KSI or KL, whichever is lower",
        rule,
        partial(measures.recognised, sky, PAIRS[sky], ("ksi", "kl")),
        digits=0,
        heading=f"Table 4, the distribution that gives the closer hours in class {sky}",
    )


POLO_RECOGNISED = {
    "C1": _recognised("C1", "Nakagami beats beta in 67 % of trials by KSI and 66.8 % by KL"),
    "C2": _recognised("C2", "Nakagami beats beta in 68.2 % of trials by KSI and 61.8 % by KL"),
    # The printed 52 % of 500 trials is within sampling error of 50 %. We accept anything down to
    # two standard errors below the printed value.
    "C3": _recognised(
        "C3", "Weibull beats gamma in 52 % of trials by KSI and 59.8 % by KL", Rule(low=47.5)
    ),
}
PAIR_SUMS = Claim(
    "Table 4, the sums of the pairs",
    "Each trial recognises one distribution, so no pair of percentages can sum to more than 100",
    "the largest difference between the sum of a pair and 100",
    # This is one unit of the last printed digit.
    Rule(high=0.1),
    measures.pair_sums,
    from_paper=True,
    digits=1,
    fault=MISPRINT,
)
HARD_TO_TELL = Claim(
    "Fig. 1, beta and Nakagami are hard to tell apart in class C2",
    "The curves of the two distributions are so similar that it is hard to decide between them",
    "the percentage of trials in which KSI tells the beta distribution's hours from Nakagami's",
    # Guessing gives 50. In class C1, the paper takes 67 as enough to tell these two apart.
    Rule(high=67),
    partial(measures.told_apart, ("beta", "nakagami")),
    digits=0,
)
CLOSE_CURVES = Claim(
    "Fig. 1, beta and Nakagami lie close to the measured hours in class C2",
    "The curves of these two distributions are close to the measured ones",
    f"the larger of their two values of {_CRITICAL_PERCENT}",
    _WITHIN_CRITICAL_AREA,
    partial(measures.from_measured, "C2", ("beta", "nakagami")),
    digits=0,
)
COMPARABLE = {
    model: Claim(
        f"Abstract, {model}'s synthetic hours match the measured in statistical content",
        "The synthetic data are comparable in statistical content. The paper gives no limit",
        f"the synthetic hours' {_CRITICAL_PERCENT}",
        _WITHIN_CRITICAL_AREA,
        partial(measures.from_measured, ALL_DAYS, (CHOSEN,)),
        digits=0,
        heading=f"Abstract, {model}'s synthetic hours are comparable to the measured ones",
    )
    for model in ("TAG", "Polo")
}

CLAIMS = (
    EQUATION_8,
    CLASS_LIMITS,
    ORDER_FOR_TAG,
    LOGISTIC_OVER_GAUSSIAN,
    *BEST_LAW.values(),
    SAME_FIVE,
    RANK_ALIKE,
    PRINTED_ALIKE,
    PHI_VALUES,
    TAG_INDEPENDENT,
    POLO_INDEPENDENT,
    INVARIANT,
    *TAG_RECOGNISED.values(),
    *POLO_RECOGNISED.values(),
    PAIR_SUMS,
    HARD_TO_TELL,
    CLOSE_CURVES,
    *COMPARABLE.values(),
)
