"""The arguments of `solarlib downscale` and `solarlib generate`."""

import argparse

from solarlib.cli.parsers import common, output


def register(commands: common.Commands) -> None:
    """Add these commands to the parser."""
    parser = common.add_command(
        commands, "synthesis.downscale", "Generate 1-minute irradiance from coarser means."
    )
    common.add_inputs(parser)
    parser.add_argument("--model", metavar="FILE", help="a fitted downscaler or dpgmm model")
    parser.add_argument("--step", default="1min", help="average the result to this time step")
    _add_common(parser)

    parser = common.add_command(
        commands,
        "synthesis.generate",
        "Generate years from a fitted model or twelve monthly means, or fill in daily totals.",
    )
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--model", metavar="FILE", help="a model from 'solarlib fit'")
    source.add_argument(
        "--monthly",
        metavar="MEANS",
        help="V1,...,V12 of mean daily GHI in kWh/m2, or a monthly file",
    )
    source.add_argument("--daily", nargs="+", metavar="INPUT", help="a record of daily totals")
    parser.add_argument("--year", type=int, help="the first year, for --model and --monthly")
    parser.add_argument("--years", type=int, help="number of years (default: 1)")
    parser.add_argument("--step", help="time step (default: the model's, or 1min; 1h for .epw)")
    common.add_reading_options(parser)
    _add_common(parser)


def _add_common(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--speed", type=float, help="relative cloud speed, 0.5 to 4 (default: 1)")
    parser.add_argument(
        "--plant-area",
        type=float,
        default=0.0,
        metavar="HECTARES",
        help="smooth the irradiance over a PV plant of this area (default: 0, a single sensor)",
    )
    parser.add_argument(
        "--seed", type=int, help="random seed, to repeat a run (default: a new one)"
    )
    parser.add_argument(
        "--components", action="store_true", help="model DNI and DHI if the input has neither"
    )
    output.add_output(parser)
