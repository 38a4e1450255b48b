"""Figures of the two random walks of the normalised parabola."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from scipy import special

from solarlib.arrays import Floats, Seed, generator
from solarlib.plots import style
from solarlib.stats.walks import BANDS, KINDS, QUANTILES, BoundedWalk, RankWalk

TIME = "normalised time m*"
RUNS = 2000


@style.styled
def walks_compared(
    levels: Floats, walks: Mapping[str, BoundedWalk | RankWalk], seed: Seed
) -> Figure:
    """Compare the mean and the central 80 % of each walk's levels with the measured `levels`."""
    figure, axes = style.panels(1, len(walks), 3.2, sharey=True)
    time, rng = np.linspace(-1, 1, levels.shape[1]), generator(seed)
    for panel, (name, walk) in zip(axes, walks.items(), strict=True):
        usual = np.quantile(levels, [0.1, 0.9], axis=0)
        panel.fill_between(time, *usual, color=style.GREY, lw=0, label="measured, central 80 %")
        panel.plot(
            time, levels.mean(axis=0), "--", color=style.INK, zorder=3, label="measured, mean"
        )
        low, high = np.quantile(walk.draw(RUNS, rng), [0.1, 0.9], axis=0)
        panel.plot(time, low, color=style.RED, lw=0.7, label="walk, central 80 %")
        panel.plot(time, high, color=style.RED, lw=0.7)
        panel.plot(time, walk.mean(), color=style.RED, lw=2, label="walk, mean")
        if isinstance(walk, BoundedWalk):
            panel.plot(time, walk.low, ":", color=style.BLUE, lw=1.1, label="bounds")
            panel.plot(time, walk.high, ":", color=style.BLUE, lw=1.1)
        panel.set(title=name, xlabel=TIME)
    axes[0].set_ylabel("residual R*")
    return style.finish(figure, legend=axes[0], columns=3)


@style.styled
def rank_walk(walk: RankWalk, seed: Seed) -> Figure:
    """Plot one walk of the rank, and the residuals that it gives on two kinds of day."""
    figure, (ranks, *kinds) = style.panels(1, 3, 2.9)
    time, shares = np.linspace(-1, 1, walk.quantiles.shape[1]), np.linspace(0, 1, QUANTILES)
    shown = (0, KINDS - 2)
    levels = walk.draw(1, seed, scores=[special.ndtri((shown[-1] + 0.5) / KINDS)])[0]
    quantiles = walk.quantiles[shown[-1]]
    rank = [np.interp(level, row, shares) for level, row in zip(levels, quantiles, strict=True)]

    ranks.hlines(np.linspace(0, 1, BANDS + 1), -1, 1, color=style.GREY, lw=0.6)
    ranks.plot(time, rank, color=style.RED, lw=1.1)
    ranks.set(title="A walk of the rank", xlabel=TIME, ylabel="rank u")
    for panel, kind, look in zip(kinds, shown, ("Cloudy", "Fairly sunny"), strict=True):
        quantiles = walk.quantiles[kind]
        panel.plot(time, quantiles[:, :: (QUANTILES - 1) // BANDS], color=style.GREY, lw=0.6)
        read_off = [np.interp(u, shares, row) for u, row in zip(rank, quantiles, strict=True)]
        panel.plot(time, read_off, color=style.RED, lw=1.1)
        panel.set(title=f"{look} day (kind {kind + 1})", xlabel=TIME, ylabel="residual R*")
        panel.set_ylim(walk.quantiles.min(), walk.quantiles.max())
    return figure
