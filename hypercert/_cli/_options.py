"""Options and output that several commands share."""

import argparse
import json
from collections.abc import Iterable, Mapping


def add_tolerance_arguments(parser: argparse.ArgumentParser, default_rtol: str = "1e-9") -> None:
    """--rtol and --atol, kept as text so that 1e-400 stays exact."""
    parser.add_argument(
        "--rtol",
        metavar="T",
        help=f"tolerance relative to the optimum (default {default_rtol}; 0 with --atol alone)",
    )
    parser.add_argument("--atol", metavar="T", help="absolute tolerance (default 0)")


def add_proof_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--proof",
        metavar="FILE",
        help="write a zip with which `hypercert verify` proves the answer",
    )


def with_input(
    options: argparse.Namespace, found: Mapping[str, object], lines: Iterable[str]
) -> tuple[dict[str, object], list[str]]:
    """A command's result, with how its INPUT was read."""
    reading = getattr(options, "reading", None)
    if reading is None:
        return dict(found), list(lines)
    return {**found, "input": reading.facts}, [f"input     {reading.summary}", *lines]


def emit(options: argparse.Namespace, found: Mapping[str, object], lines: Iterable[str]) -> None:
    """Print the result: one object with --json, otherwise lines for a person."""
    found, lines = with_input(options, found, lines)
    print(json.dumps(found) if options.json else "\n".join(lines))
