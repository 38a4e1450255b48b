"""The statements of Bashahu and Ntirandekura, and the rule by which we check each one."""

from dataclasses import replace

from solarlib.papers.claims import METHOD, MISPRINT, Claim, Rule
from solarlib.papers.dakar import on_paper, on_station

# The means are printed to two decimals, which is 1 % of a clearness index of 0.5. A smaller error
# in G0 could not show in them, and their rounding alone can move p or q by as much.
WITHIN_ROUNDING = Rule(high=1)
# At the 5 % level, more than two of twelve true months are rejected in one year out of fifty.
CHANCE_MONTHS = 2
CHANCE_PERCENT = Rule(high=16.7)

# The paper uses these equations at Dakar only, so they are judged on Dakar's solar geometry.
EXTRATERRESTRIAL = Claim(
    "Eqs. 3–9, hourly extraterrestrial irradiation",
    "These equations give the extraterrestrial irradiation of each hour from sunrise to sunset",
    "their mean absolute error over all sunlit hours, in percent",
    WITHIN_ROUNDING,
    on_station.textbook_error,
    from_paper=True,
    our_test=True,
)

T_TEST = Claim(
    "Section 3.3, the t test shows that the fits are good",
    "The t statistic is below 3.250 in every month. This is one of three tests, with the MBE and "
    "the RMSE, from which the paper concludes that the fits are good",
    "the percentage of deliberately wrong distributions that the t test rejects",
    # Passing a test is evidence for a fit only if a plainly wrong fit would usually fail.
    Rule(low=50),
    on_station.wrong_laws_rejected,
    digits=0,
    heading="Section 3.3, the t test can detect a poor fit",
    fault=METHOD,
)

CLEARNESS_SHAPES = Claim(
    "Table 1, beta parameters of hourly clearness",
    "Each month's p and q follow from its mean and standard deviation, by eqs. 19–21",
    "the largest difference between a printed and a recomputed p or q, in percent",
    WITHIN_ROUNDING,
    on_paper.shape_gap,
    from_paper=True,
    digits=1,
    heading="Table 1, the beta parameters of the hourly clearness index",
    fault=MISPRINT,
)

T_VALUES = Claim(
    "Tables 1 and 2, the t statistics",
    "Each month's t follows from its MBE and RMSE, by eq. 24",
    "the number of months in which t differs from eq. 24 by more than rounding",
    Rule(0, 0),
    on_paper.t_mismatches,
    from_paper=True,
    digits=0,
    fault=MISPRINT,
)

CLEARNESS_FIGURE = Claim(
    "Fig. 1, observed and fitted distributions of the clearness",
    "The observed frequencies of the clearness index peak between 0.55 and 0.85",
    untestable="we redraw the fitted curves, but the paper does not list the observed frequencies",
    heading="Fig. 1, observed and fitted distributions of the clearness index",
)

RAINY_SEASON = Claim(
    "Section 4.1.1, the rainy season is the dullest",
    "The mean clearness index is lowest from July to September",
    "the number of those three months whose mean is below that of all nine other months",
    Rule(3, 3),
    on_paper.dullest_months_in_the_rains,
    from_paper=True,
    digits=0,
    heading="Section 4.1.1, the rainy season is the cloudiest",
)

ANNUAL_CLEARNESS = Claim(
    "Section 4.1.1, the annual mean clearness",
    "The mean hourly clearness index at Dakar in 1982 was 0.56",
    "the mean of the monthly means in Table 1",
    Rule(0.555, 0.565),  # whatever rounds to the printed value
    on_paper.annual_mean,
    from_paper=True,
    digits=3,
    heading="Section 4.1.1, the annual mean clearness index",
)

CLEARNESS_FITS_AT_DAKAR = Claim(
    "Table 1, the printed RMSE against chance",
    "The fits to Dakar's clearness index meet the paper's criteria. It does not call them exact",
    "the number of months whose printed RMSE exceeds the 95th percentile of sampling error",
    Rule(high=CHANCE_MONTHS),
    on_paper.months_beyond_chance,
    from_paper=True,
    our_test=True,
    digits=0,
    heading="Table 1, our stricter test: the printed RMSE is within sampling error",
)

CLEARNESS_FITS = Claim(
    "Section 4.1.2, one beta law fits each month's hourly clearness",
    "The paper calls each month's fit at Dakar good, but not exact. It covers no other station",
    "the percentage of months whose RMSE exceeds the 95th percentile of sampling error",
    CHANCE_PERCENT,
    on_station.months_rejected,
    digits=0,
    heading="Section 4.1.2, our stricter test: clearness fits are within sampling error",
)

DIFFUSE_SHAPES = replace(
    CLEARNESS_SHAPES, title="Table 2, beta parameters of the hourly diffuse index", heading=""
)

DIFFUSE_FIGURE = Claim(
    "Fig. 2, observed and fitted distributions of the diffuse index",
    "The observed frequencies of the diffuse index peak at 0.15 or 0.25",
    untestable=CLEARNESS_FIGURE.untestable,
)

DIFFUSE_IS_NARROWER = Claim(
    "Section 4.2.1, the diffuse index against the clearness",
    "At Dakar, the diffuse index has a lower mean and a shorter range than the clearness index",
    "the number of months in which both its mean and its standard deviation are lower",
    Rule(12, 12),
    on_paper.lower_and_narrower,
    from_paper=True,
    digits=0,
    heading="Section 4.2.1, the diffuse index compared with the clearness index",
)

ANNUAL_DIFFUSE = Claim(
    "Section 4.2.1, the annual mean diffuse index",
    "The mean hourly diffuse index at Dakar in 1982 was 0.23",
    "the mean of the monthly means in Table 2",
    Rule(0.225, 0.235),
    on_paper.annual_mean,
    from_paper=True,
    digits=3,
)

DIFFUSE_FITS_AT_DAKAR = replace(
    CLEARNESS_FITS_AT_DAKAR,
    title="Table 2, the printed RMSE against chance",
    says=CLEARNESS_FITS_AT_DAKAR.says.replace("clearness", "diffuse"),
    heading=CLEARNESS_FITS_AT_DAKAR.heading.replace("Table 1", "Table 2"),
)

DIFFUSE_FITS = replace(
    CLEARNESS_FITS,
    title="Section 4.2.2, one beta law fits each month's hourly diffuse index",
    heading="Section 4.2.2, our stricter test: diffuse fits are within sampling error",
)

SMALL_RMSE = Claim(
    "Section 5, the RMSE is much lower than the mean",
    "At Dakar, the RMSE is much lower than the mean of the index, in every month of both indices",
    "the smallest ratio of a month's mean index to its RMSE",
    # The smallest ratio that the paper calls "much lower" is November's in Table 2: 0.23 / 0.0893.
    Rule(low=2.57),
    on_station.mean_over_rmse,
    digits=1,
    heading="Section 5, the RMSE is much lower than the mean index",
)

CLAIMS = (
    EXTRATERRESTRIAL,
    T_TEST,
    CLEARNESS_SHAPES,
    T_VALUES,
    CLEARNESS_FIGURE,
    RAINY_SEASON,
    ANNUAL_CLEARNESS,
    CLEARNESS_FITS_AT_DAKAR,
    CLEARNESS_FITS,
    DIFFUSE_SHAPES,
    DIFFUSE_FIGURE,
    DIFFUSE_IS_NARROWER,
    ANNUAL_DIFFUSE,
    DIFFUSE_FITS_AT_DAKAR,
    DIFFUSE_FITS,
    SMALL_RMSE,
)
