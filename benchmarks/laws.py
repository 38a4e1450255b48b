"""Compare the speed and the likelihood of `fit_packets` with a loop over SciPy's own fits."""

import time
import warnings

import numpy as np
from scipy import stats

from benchmarks.measure import Row, at_least, at_most
from solarlib.arrays import Floats
from solarlib.stats.laws import LAWS, TAG_LAWS, fit_packets

PACKETS, SIZE = 100, 10_000

SCIPY = {
    "gaussian": stats.norm,
    "logistic": stats.logistic,
    "extreme_value": stats.gumbel_l,
    "beta": stats.beta,
    "gamma": stats.gamma,
    "exponential": stats.expon,
    "nakagami": stats.nakagami,
    "rayleigh": stats.rayleigh,
    "rice": stats.rice,
    "weibull": stats.weibull_min,
    "inverse_gaussian": stats.invgauss,
    "lognormal": stats.lognorm,
}


def run() -> list[Row]:
    rng = np.random.default_rng(0)
    innovations = rng.choice(0.7 * rng.standard_t(5, 40_000), (PACKETS, SIZE))
    amplitudes = rng.choice(_amplitudes(rng), (PACKETS, SIZE))
    ratio, shortfall = _race(innovations, amplitudes)
    # Amplitudes with a peak away from 0 are the slow case, since the Rice fit then needs iteration.
    humped, humped_shortfall = _race(innovations[:20], rng.beta(3, 9, (20, SIZE)))
    shapes = [_race(x, x)[1] for x in _shapes(rng)]
    worst = float(np.max([shortfall, humped_shortfall, *shapes]))
    return [
        at_least(
            f"12 distributions × {PACKETS} packets × {SIZE:,} values, times faster than scipy",
            ratio,
            10,
        ),
        at_least("The same on 20 packets of humped amplitudes", humped, 10),
        at_most(
            f"Relative log-likelihood below scipy's, worst of {len(shapes) + 2} shapes", worst, 1e-6
        ),
    ]


def _race(innovations: Floats, amplitudes: Floats) -> tuple[float, float]:
    """Return the speed-up over SciPy, and the worst relative shortfall in log-likelihood."""
    ours = theirs = 0.0
    shortfalls = []
    for name in LAWS:
        packets = innovations if name in TAG_LAWS else amplitudes
        start = time.process_time()
        fits = fit_packets(name, packets)
        ours += time.process_time() - start

        fixed = {} if name in TAG_LAWS else {"floc": 0} | ({"fscale": 1} if name == "beta" else {})
        # SciPy's optimisers step outside the domain, and warn about it.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            start = time.process_time()
            baseline = [SCIPY[name].fit(packet, **fixed) for packet in packets]
            theirs += time.process_time() - start
        for row, packet in enumerate(packets):
            target = SCIPY[name].logpdf(packet, *baseline[row]).sum()
            # From the density, so that the solver's own account is not taken on trust.
            reached = fits.law(row).logpdf(packet).sum()
            if target > -np.inf:
                shortfalls.append((target - reached) / abs(target))
    return theirs / ours, float(np.max(shortfalls))


def _amplitudes(rng: np.random.Generator) -> Floats:
    """Distances of hourly clearness from its daily mean, under skies that are clear or clouded."""
    clear = rng.random((1500, 10)) < rng.random((1500, 1))
    clearness = np.where(clear, rng.beta(28, 12, clear.shape), rng.beta(3, 6, clear.shape))
    return np.abs(clearness - clearness.mean(axis=1, keepdims=True)).ravel()


def _shapes(rng: np.random.Generator) -> list[Floats]:
    """Awkward samples inside (0, 1), where all twelve distributions apply."""
    size = (2, 2000)
    outlier = rng.normal(0.05, 0.004, size)
    outlier[:, 0] = 0.6
    return [
        rng.beta(0.4, 0.6, size),
        rng.beta(0.2, 8, size),
        rng.beta(9, 1.5, size),
        rng.uniform(0, 1, size),
        rng.rayleigh(0.1, size),
        rng.lognormal(-7, 1.5, size),
        rng.normal(0.5, 0.001, size),
        rng.normal(rng.choice([0.1, 0.7], size), 0.01),
        np.ceil(20 * rng.beta(1, 6, size)) / 21,
        rng.beta(2, 5, (5, 6)),
        outlier,
    ]
