"""The arguments of `solarlib batch`."""

from pathlib import Path

from solarlib.cli.parsers import book, common


def register(commands: common.Commands) -> None:
    """Add this command to the parser."""
    parser = common.add_command(
        commands,
        "batch.batch",
        "Run a chapter, the survey or the downscaler at each station of a list.",
    )
    parser.add_argument("stations", type=Path, metavar="STATIONS.csv", help="name, file, lat, ...")
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--chapter", metavar="NAME", help="run this chapter on each station")
    job.add_argument("--downscale", action="store_true", help="make 1-minute data")
    job.add_argument("--survey", action="store_true", help="test the papers' main claims")
    book.add_parameters(parser)
    parser.add_argument("--model", type=Path, metavar="FILE", help="for --downscale")
    parser.add_argument("--plant-area", type=float, metavar="HECTARES", help="for --downscale")
    parser.add_argument("--seed", type=int, help="for every station that lists none")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="stations at once; by default one a core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="of a Dask cluster")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write"
    )
