"""Choosing a distribution by information criteria, after Linguet, Pousset and Olivier (2016)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solarlib.arrays import Floats, Seed, generator, whole_number
from solarlib.errors import SolarlibError
from solarlib.old_paths import moved_from
from solarlib.stats.display import ShownAsTable
from solarlib.stats.laws import (
    LAWS,
    MIN_VALUES,
    Law,
    fit_packets,
    in_support,
    law_names,
    parameter_names,
)
from solarlib.stats.samples import as_sample

CRITERIA = ("bic", "phi_beta", "aic", "hannan_quinn")
LARGEST_DEFAULT_PACKET = 10_000
"""This limits the time and the memory that resampling a long record takes."""


def beta_min(size: int) -> float:
    """The smallest admissible exponent of Phi-beta, log log N / log N (section 2.1)."""
    log_size = math.log(whole_number(size, "the sample size", MIN_VALUES))
    return math.log(log_size) / log_size


def penalty(criterion: str, size: int, beta: float | None = None) -> float:
    """The penalty C(N) that a criterion adds for each free parameter (eq. 1).

    Parameters
    ----------
    criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}
        Their penalties are log N, N^beta log log N, 2 and 2 log log N. The last is Hannan and
        Quinn's usual form. The paper's remark that it is Phi-beta at beta = 0 omits the factor 2.
    size : int
        The number of values, N.
    beta : float, optional
        The exponent of Phi-beta, from `beta_min` (the default) to 1 - `beta_min`. The paper
        writes strict inequalities but uses the lower limit itself, so both limits are accepted.

    Returns
    -------
    float
        The penalty, in the units of -2 log L.

    Examples
    --------
    >>> [round(penalty(criterion, 10_000), 2) for criterion in CRITERIA]
    [9.21, 20.45, 2.0, 4.44]
    """
    _check_criterion(criterion)
    least = beta_min(size)
    if beta is None:
        beta = least
    elif not (isinstance(beta, Real) and least <= beta <= 1 - least):
        raise SolarlibError(
            f"for {size} values, `beta` must lie between {least:.6g} and {1 - least:.6g}, "
            f"not {beta!r}"
        )
    log_log = math.log(math.log(size))
    return {
        "bic": math.log(size),
        "phi_beta": size**beta * log_log,
        "aic": 2.0,
        "hannan_quinn": 2 * log_log,
    }[criterion]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(ShownAsTable):
    """The result of `compare_laws`. It prints as its `summary`, with what was excluded and why.

    Attributes
    ----------
    table : pandas.DataFrame
        One row for each `criterion` and `law`. The column `mean` is the criterion of the sample
        itself or, if a packet size was given, its mean over the packets. `std` is its standard
        deviation over the packets, `wins` is the fraction of the packets in which the
        distribution is the best (0 to 1), and `failed` counts the packets that it could not fit.
    log_likelihood : pandas.DataFrame
        A row for each packet and a column for each distribution, with NaN where a fit failed.
    laws : dict of str to Law
        Each distribution, fitted to all the values used.
    used : int
        The number of values that the distributions were compared on.
    dropped : int
        The number of values that were missing, or outside the support of a named candidate.
    excluded : dict of str to str
        The distributions that are absent from the ranking, each with the reason.
    packet_size : int or None
        The number of values in a packet, or None if no packets were drawn.

    Examples
    --------
    >>> result = compare_laws([0.1, 0.3, 0.4, 0.6, 0.7], ["exponential", "rayleigh"])
    >>> result.ranking()
    ['rayleigh', 'exponential']
    >>> print(result.best())
    rayleigh(m=0.3332)
    """

    table: pd.DataFrame
    log_likelihood: pd.DataFrame
    laws: dict[str, Law]
    used: int
    dropped: int
    excluded: dict[str, str] = field(default_factory=dict)
    packet_size: int | None = None

    def ranking(self, criterion: str = "bic") -> list[str]:
        """List the distributions that could be fitted, from the best to the worst.

        Parameters
        ----------
        criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}, default "bic"
            The information criterion to rank them by.

        Returns
        -------
        list of str
            Their names, starting with the one whose criterion is lowest.
        """
        _check_criterion(criterion)
        rows = self.table[(self.table["criterion"] == criterion) & self.table["mean"].notna()]
        return [name for name in rows.sort_values("mean")["law"] if name in self.laws]

    def best(self, criterion: str = "bic") -> Law:
        """Return the distribution whose criterion is lowest.

        Parameters
        ----------
        criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}, default "bic"
            The information criterion to choose by.

        Returns
        -------
        Law
            The distribution, fitted to all the values used.
        """
        return self.laws[self.ranking(criterion)[0]]

    def summary(self, criterion: str = "bic") -> pd.DataFrame:
        """Tabulate one criterion, with the best distribution first.

        Parameters
        ----------
        criterion : {"bic", "phi_beta", "aic", "hannan_quinn"}, default "bic"
            The information criterion to show.

        Returns
        -------
        pandas.DataFrame
            A row for each distribution, with its criterion, its difference from the lowest one
            (`behind`), and the fraction of the packets in which it is the best (`wins`).
        """
        order = self.ranking(criterion)
        rows = self.table[self.table["criterion"] == criterion].set_index("law").loc[order]
        behind = rows["mean"] - rows["mean"].min()
        return pd.DataFrame({criterion: rows["mean"], "behind": behind, "wins": rows["wins"]})

    def _shown(self) -> tuple[str, pd.DataFrame, list[str]]:
        table, notes = self.summary(), []
        title = f"Distributions ranked by BIC on {self.used:,} values"
        if self.dropped:
            notes.append(f"Dropped {self.dropped:,} more that were missing or outside a support.")
        text = table[["bic", "behind"]].map("{:z.1f}".format)
        if self.packet_size:
            text["wins"] = table["wins"].map("{:.0%}".format)
            packets = f"{len(self.log_likelihood):,} packets of {self.packet_size:,} values"
            notes.append(f"Wins are counted in {packets}, drawn with replacement.")
            if self.packet_size > self.used:
                notes.append("The packets exceed the sample, so the table overstates the evidence.")
        for reason in dict.fromkeys(self.excluded.values()):
            names = ", ".join(name for name, why in self.excluded.items() if why == reason)
            notes.append(f"Excluded {names}: {reason}.")
        return title, text.rename_axis(None), notes


def compare_laws(
    values: ArrayLike,
    candidates: Iterable[str] | None = None,
    *,
    packets: int | None = 100,
    size: int | None = None,
    beta: float | None = None,
    seed: Seed = None,
) -> Comparison:
    """Rank candidate distributions for a sample by information criteria.

    Each candidate is fitted by maximum likelihood. Its criterion is -2 log L plus a penalty for
    each parameter, and the lowest criterion is the best. To show how certain the ranking is, the
    fits are repeated on packets of values drawn from the sample with replacement (the bootstrap).

    Parameters
    ----------
    values : array_like
        The sample, assumed to be independent and identically distributed.
    candidates : iterable of str, optional
        Names from `LAWS`, such as `TAG_LAWS` or `POLO_LAWS`. A value outside the support of any
        of them is dropped for all. By default no value is dropped unless it is missing or
        infinite, and the distributions that cannot hold every value are excluded instead.
    packets : int or None, default 100
        The number of packets to draw. None draws no packets, which is much faster.
    size : int, optional
        The number of values in a packet. If it is given, each criterion is averaged over the
        packets, as in section 3.1 of [1]_, which uses 10,000. By default each criterion is that
        of the sample itself, and a packet is as large as the sample, up to 10,000 values.
    beta : float, optional
        The exponent of Phi-beta. The default is the smallest admissible, log log N / log N.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same packets.

    Returns
    -------
    Comparison
        The ranking by four criteria. Their penalties for N values are log N ("bic", [2]_),
        N^beta log log N ("phi_beta"), 2 ("aic") and 2 log log N ("hannan_quinn").

    Notes
    -----
    Resampling adds no information. If `size` exceeds the number of values, the differences
    between the distributions and their shares of wins overstate the evidence. They also do so if
    the values are correlated, as consecutive hours of irradiance are.

    A distribution whose fit fails on a packet cannot win that packet. The packet is then left out
    of every mean and standard deviation, so that all distributions are scored on the same values.
    A distribution that fails on every packet does not affect the others.

    References
    ----------
    .. [1] L. Linguet, Y. Pousset and C. Olivier, "Identifying statistical properties of solar
       radiation models by using information criteria", Solar Energy 132, 236-246, 2016.
       https://doi.org/10.1016/j.solener.2016.02.038
    .. [2] G. Schwarz, "Estimating the dimension of a model", Annals of Statistics 6, 461-464,
       1978. https://doi.org/10.1214/aos/1176344136

    Examples
    --------
    >>> compare_laws([-4, -1, -0.5, 0, 0.2, 0.5, 1, 4], ["gaussian", "logistic"], packets=None)
    Distributions ranked by BIC on 8 values
               bic behind
    logistic  38.1    0.0
    gaussian  38.6    0.5
    >>> compare_laws([0, 0.2, 0.3, 0.5, 0.9], packets=None).excluded["gamma"]
    'the support leaves out 1 of the values (0)'
    """
    sample = as_sample(values)
    excluded = _unsuited_to(sample) if candidates is None else {}
    names = tuple(
        n for n in law_names(LAWS if candidates is None else candidates) if n not in excluded
    )
    pool = sample[in_support(sample, names)]
    if pool.size < MIN_VALUES:
        raise SolarlibError(
            f"only {pool.size} of {sample.size} values lie in the support of every candidate "
            f"distribution; at least {MIN_VALUES} are needed"
        )
    averaged = packets is not None and size is not None
    if packets is None or size is None:
        size = pool.size if packets is None else min(pool.size, LARGEST_DEFAULT_PACKET)
    penalty("phi_beta", size, beta)  # This refuses a bad size or beta before the slow work.
    whole = [fit_packets(name, pool[None]) for name in names]
    laws = {fit.name: fit.law(0) for fit in whole if not fit.failure[0]}
    if not laws:
        raise SolarlibError(f"no candidate distribution can be fitted: {whole[0].failure[0]}")
    excluded |= {fit.name: fit.failure[0] for fit in whole if fit.failure[0]}

    log_likelihood = of_sample = np.column_stack([fit.log_likelihood for fit in whole])
    if packets is not None:
        shape = whole_number(packets, "the number of packets"), size
        log_likelihood = log_likelihoods(generator(seed).choice(pool, shape), names)
    by_packet = pd.DataFrame(log_likelihood, columns=names).rename_axis("packet", columns="law")
    sometimes_fitted = by_packet.dropna(axis="columns", how="all")
    shared = sometimes_fitted.dropna().index
    if averaged:
        if shared.empty or laws.keys().isdisjoint(sometimes_fitted):
            raise SolarlibError(f"no packet of {size} values can be fitted; give a larger `size`")
        excluded |= {n: "no packet could be fitted" for n in laws if n not in sometimes_fitted}
    parts = []
    for criterion in CRITERIA:
        scored = scores(criterion, log_likelihood, names, size, beta)
        common = pd.DataFrame(scored[shared])
        mean = (
            common.mean() if averaged else scores(criterion, of_sample[0], names, pool.size, beta)
        )
        columns = {"criterion": criterion, "law": names, "mean": mean, "std": common.std()}
        columns |= {"wins": shares_won(scored), "failed": np.isnan(log_likelihood).sum(axis=0)}
        parts.append(pd.DataFrame(columns))
    table, dropped = pd.concat(parts, ignore_index=True), sample.size - pool.size
    return Comparison(table, by_packet, laws, pool.size, dropped, excluded, packets and size)


def _unsuited_to(sample: Floats) -> dict[str, str]:
    """The distributions whose support does not hold the whole sample, each with the reason."""
    known, reasons = sample[np.isfinite(sample)], {}
    for name in LAWS:
        if (outside := known[~in_support(known, name)]).size:
            span = " to ".join(f"{end:.3g}" for end in np.unique([outside.min(), outside.max()]))
            reasons[name] = f"the support leaves out {outside.size:,} of the values ({span})"
    return reasons


def log_likelihoods(packets: Floats, names: tuple[str, ...]) -> Floats:
    """The maximised log-likelihood of each packet (rows) under each distribution (columns)."""
    return np.column_stack([fit_packets(name, packets).log_likelihood for name in names])


def scores(
    criterion: str,
    log_likelihood: Floats,
    names: tuple[str, ...],
    size: int,
    beta: float | None = None,
) -> Floats:
    """Eq. 1, for log-likelihoods whose last axis runs over the named distributions."""
    parameters = np.array([len(parameter_names(name)) for name in names])
    return -2 * log_likelihood + parameters * penalty(criterion, size, beta)


def shares_won(scored: Floats) -> Floats:
    """The fraction of the rows in which each column is the lowest. A row of NaN has no winner."""
    winners = np.nanargmin(scored[~np.isnan(scored).all(axis=1)], axis=1)
    return np.bincount(winners, minlength=scored.shape[1]) / len(scored)


def _check_criterion(criterion: str) -> None:
    if criterion not in CRITERIA:
        raise SolarlibError(
            f"there is no criterion called {criterion!r}; choose from {', '.join(CRITERIA)}"
        )


def choose_law(
    values: ArrayLike, candidates: Iterable[str], criterion: str = "bic"
) -> tuple[Law, list[str]]:
    """The candidate whose criterion on the whole sample is lowest, and notes on what was left out.

    As in `compare_laws`, a value outside the support of any candidate is dropped for all.
    """
    result = compare_laws(values, candidates, packets=None)
    notes = [f"the {name} fit failed: {reason}" for name, reason in result.excluded.items()]
    if dropped := result.dropped:
        notes.insert(0, f"values dropped for lying outside a distribution's support: {dropped}")
    return result.best(criterion), notes


__getattr__ = moved_from(__name__)
