"""The arguments of `solarlib fit`."""

from typing import Any

from solarlib.cli.parsers import common

TAG_LAWS = ("gaussian", "logistic", "extreme_value")
POLO_LAWS = (
    "beta", "gamma", "exponential", "nakagami", "rayleigh", "rice", "weibull", "inverse_gaussian",
    "lognormal",
)  # fmt: skip
CRITERIA = ("bic", "phi_beta", "aic", "hannan_quinn")
LEVELS = ("daily", "monthly")
VARIANTS = ("calibrated", "published")
CENTRES = ("energy", "mean")
BOUNDS = ("levels", "increments")
STARTS = ("mean", "zero")
MODELS = {
    "tag": "The TAG generator of the hourly clearness index.",
    "polo": "Polo's generator of the hourly clearness index.",
    "parabola": "The normalised-parabola generator of ten-minute irradiance.",
    "dpgmm": "Sky types from a Dirichlet process mixture, and a Markov chain for each.",
    "downscaler": "The default downscaler, fitted to your own 1-minute data.",
}

_CRITERION = {
    "choices": CRITERIA,
    "help": "the information criterion that selects the distribution; bic by default",
}


FIT_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    "tag": {
        "law": {
            "choices": TAG_LAWS,
            "help": "the distribution of the random term; the best fit by default",
        },
        "level": {
            "choices": LEVELS,
            "help": "the clearness index that is its input; daily by default",
        },
        "criterion": _CRITERION,
    },
    "polo": {
        "law": {
            "choices": POLO_LAWS,
            "help": "the distribution of the amplitudes; each class's best fit by default",
        },
        "criterion": _CRITERION,
        "centre": {
            "choices": CENTRES,
            "help": "the daily clearness index: a ratio of energies (default), or the hourly mean",
        },
        "scaled": {
            "action": "store_true",
            "default": None,
            "help": "fit each class's amplitudes divided by their maximum",
        },
    },
    "parabola": {
        "variant": {"choices": VARIANTS, "help": "calibrated by default"},
        "bounds": {
            "choices": BOUNDS,
            "help": "the density that bounds the published random walk; levels by default",
        },
        "start": {
            "choices": STARTS,
            "help": "the published walk's residual at sunrise; mean by default",
        },
    },
    "dpgmm": {
        "bins": {"type": int, "help": "the number of bins in each day's histogram; 13 by default"},
        "floor": {
            "type": float,
            "help": "the minimum standard deviation; 0.014, or 0.03 for principal components",
        },
        "principal_components": {
            "type": int,
            "metavar": "N",
            "help": "cluster N principal components; try 3 if the chains do not converge",
        },
        "sweeps": {"type": int, "help": "the length of each chain; 1000 by default"},
        "chains": {"type": int, "help": "the number of chains; 4 by default"},
        "seed": {"type": int, "default": 0, "help": "the random seed; 0 by default"},
    },
    "downscaler": {},
}


def register(commands: common.Commands) -> None:
    """Add these commands to the parser."""
    kinds = common.add_command(
        commands, "models.fit", "Fit a model to a record and save it."
    ).add_subparsers(dest="kind", required=True, metavar="MODEL")
    for name, options in FIT_OPTIONS.items():
        about = MODELS[name]
        parser = kinds.add_parser(name, help=about, description=about, allow_abbrev=False)
        common.add_inputs(parser)
        for option, details in options.items():
            parser.add_argument(f"--{option.replace('_', '-')}", **details)
        parser.add_argument(
            "-o", "--output", required=True, metavar="FILE", help="the model, as JSON"
        )
