"""The options of commands that run many independent cases."""

import argparse


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) > 0):
        raise argparse.ArgumentTypeError(f"expected a whole number of at least 1, not {text!r}")
    return int(text)


def add_batch_arguments(parser: argparse.ArgumentParser, resume: bool = True) -> None:
    """--jobs, --scheduler and --resume. Each is None unless given."""
    group = parser.add_argument_group("many cases at once")
    place = group.add_mutually_exclusive_group()
    place.add_argument(
        "--jobs", type=_count, metavar="N", help="local processes (default: one a core)"
    )
    place.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this Dask cluster (needs the dask extra)"
    )
    if resume:
        text = "record finished cases here, and skip those it holds"
        group.add_argument("--resume", metavar="FILE", help=text)
