"""A test of the information criteria on samples whose distribution is known."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from solarlib.arrays import Seed, generator, whole_number
from solarlib.errors import SolarlibError
from solarlib.stats.criteria import CRITERIA, log_likelihoods, scores, shares_won
from solarlib.stats.laws import MIN_VALUES, POLO_LAWS, TAG_LAWS, Law

# The first two are special cases of larger candidates, so only the penalty can select them. The
# third has close rivals with the same number of parameters, so the penalty cannot help it.
KNOWN_LAWS = (
    Law("exponential", {"mu": 0.08}),
    Law("rayleigh", {"m": 0.1}),
    Law("weibull", {"k": 1.25, "lambda": 0.12}),
    Law("logistic", {"mu": 0, "s": 0.5}),
)


def recovery_rates(
    truths: Iterable[Law] = KNOWN_LAWS,
    sizes: Iterable[int] = (10, 30, 100, 300, 1000, 3000),
    *,
    trials: int = 200,
    beta: float | None = None,
    seed: Seed = None,
) -> pd.DataFrame:
    """Estimate how often each criterion selects the true distribution, at several sample sizes.

    Parameters
    ----------
    truths : iterable of Law, optional
        The distributions to draw from. Each is compared with the other candidates of its own model,
        TAG's or Polo's. The default is an exponential, a Rayleigh, a Weibull and a logistic one.
    sizes : iterable of int, default (10, 30, 100, 300, 1000, 3000)
        The sample sizes N.
    trials : int, default 200
        The number of samples for each distribution and size. The standard error of a rate is at
        most 0.5 / sqrt(trials).
    beta : float, optional
        The exponent of Phi-beta. The default is `beta_min` for each size.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same samples.

    Returns
    -------
    pandas.DataFrame
        One row for each `law`, `size` and `criterion`, with the fraction `recovered` (0 to 1) and
        the number of fits that `failed`.

    Notes
    -----
    No value is dropped, because that would change the true distribution. A candidate whose support
    does not hold a sample, such as the beta distribution for a value above 1, loses that trial.
    """
    rng, trials = generator(seed), whole_number(trials, "the number of trials")
    sizes = [whole_number(size, "the sample size", MIN_VALUES) for size in sizes]
    rows = []
    for truth in truths:
        if not isinstance(truth, Law):
            raise SolarlibError(
                f"each of `truths` must be a Law with its parameters, not {truth!r}"
            )
        names = TAG_LAWS if truth.name in TAG_LAWS else POLO_LAWS
        for size in sizes:
            log_likelihood = log_likelihoods(truth.sample((trials, size), rng), names)
            failed = int(np.isnan(log_likelihood).sum())
            for criterion in CRITERIA:
                wins = shares_won(scores(criterion, log_likelihood, names, size, beta))
                rows.append((truth.name, size, criterion, wins[names.index(truth.name)], failed))
    return pd.DataFrame(rows, columns=["law", "size", "criterion", "recovered", "failed"])
