"""Each command's arguments.

Nothing here may import NumPy or pandas, so that `--help` and a misused option answer at once. A few
lists of choices are therefore repeated from the library, and a test checks that they agree.
"""

from pathlib import Path

from solarlib.cli.parsers import common, models
from solarlib.cli.parsers.common import Commands, add_command


def register(commands: Commands) -> None:
    """Add every command to the parser, in the order of the help text."""
    for add in (_records, models.register, _synthesis, _book, _batch):
        add(commands)


def _records(commands: Commands) -> None:
    about = "Report what was read, what was assumed and what looks wrong."
    parser = add_command(commands, "records.inspect", about)
    common.add_inputs(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")

    about = "Write a record in UTC and W/m2, with each timestamp at the start of its interval."
    parser = add_command(commands, "records.convert", about)
    common.add_inputs(parser)
    parser.add_argument("--step", help="average to this time step, such as 10min, 1h or 1d")
    parser.add_argument("--clean", action="store_true", help="drop what fails quality control")
    common.add_output(parser)


def _synthesis(commands: Commands) -> None:
    about = "Generate 1-minute irradiance from data with a longer time step."
    parser = add_command(commands, "synthesis.downscale", about)
    common.add_inputs(parser)
    parser.add_argument("--model", metavar="FILE", help="a fitted downscaler or dpgmm model")
    parser.add_argument("--step", default="1min", help="average the result to this time step")
    common.add_synthesis_options(parser)

    about = "Generate years of irradiance from a fitted model, monthly means or daily totals."
    parser = add_command(commands, "synthesis.generate", about)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--model", metavar="FILE", help="a model from 'solarlib fit'")
    about = "V1,...,V12 of mean daily GHI in kWh/m2, or a monthly file"
    source.add_argument("--monthly", metavar="MEANS", help=about)
    source.add_argument("--daily", nargs="+", metavar="INPUT", help="a record of daily totals")
    parser.add_argument("--year", type=int, help="the first year, for --model and --monthly")
    parser.add_argument("--years", type=int, help="number of years (default: 1)")
    parser.add_argument("--step", help="time step (default: the model's, or 1min; 1h for .epw)")
    common.add_reading_options(parser)
    common.add_synthesis_options(parser)

    parser = add_command(commands, "compare.compare", "Score synthetic data against measurements.")
    parser.add_argument("measured", metavar="MEASURED", help="a bundled station, source or file")
    parser.add_argument("synthetic", metavar="SYNTHETIC", help="a file from any generator")
    common.add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("-o", "--output", metavar="REPORT.html", help="also write a report")


def _book(commands: Commands) -> None:
    about = "Run a chapter on a station, and write an HTML report, the notebook and CSV tables."
    parser = add_command(commands, "book.run", about)
    parser.add_argument("chapter", metavar="CHAPTER", help="see 'solarlib chapters'")
    common.add_inputs(parser, "*")
    common.add_parameters(parser)
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write")

    add_command(commands, "book.chapters", "List the chapters and their parameters.")

    about = "Write a folder for a student, with the chapters' notebooks but not their solutions."
    parser = add_command(commands, "book.handout", about)
    common.add_inputs(parser, "*")
    parser.add_argument("--seed", type=int, help="random seed for every chapter that takes one")
    parser.add_argument("--nbgrader", action="store_true", help="write nbgrader's source notebooks")
    parser.add_argument("-o", "--output", required=True, metavar="DIR", help="the folder to write")


def _batch(commands: Commands) -> None:
    about = "Run a chapter, the survey or the downscaler at each station of a list."
    parser = add_command(commands, "batch.batch", about)
    parser.add_argument("stations", type=Path, metavar="STATIONS.csv", help="name, file, lat, ...")
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--chapter", metavar="NAME", help="run this chapter on each station")
    job.add_argument("--downscale", action="store_true", help="generate 1-minute data")
    job.add_argument("--survey", action="store_true", help="test the papers' main claims")
    common.add_parameters(parser)
    parser.add_argument("--model", type=Path, metavar="FILE", help="a model for --downscale")
    parser.add_argument("--plant-area", type=float, metavar="HECTARES", help="for --downscale")
    parser.add_argument("--seed", type=int, help="random seed for every station that lists none")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="stations at once (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    about = "the folder to write"
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help=about)
