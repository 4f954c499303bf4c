"""``hypercert convert``: write the input exactly as it was understood."""

import argparse
import warnings
from typing import TYPE_CHECKING

from ._inputs import add_input_arguments, complete_problem, load_reading
from ._options import emit

if TYPE_CHECKING:
    from .._io import Reading

EXAMPLES = """\
  hypercert convert circuit.hgr --pair 1 400 -o problem.json
  hypercert convert edges.csv -o graph.hif.json
  hypercert convert problem.json -o - --to hmetis
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help="the file; - is standard output"
    )
    parser.add_argument(
        "--to",
        choices=("problem", "hmetis", "hif"),
        help="its format (default: hmetis for .hgr, hif for .hif or .hif.json, else problem)",
    )
    parser.add_argument(
        "--round",
        type=int,
        metavar="DIGITS",
        help="for hMETIS and HIF: round the weights that no decimal equals, such as 1/3",
    )


def _require_applicable(options: argparse.Namespace, kind: str) -> None:
    from certify import InputError
    from certify.internal import require_within

    if options.json and options.output == "-":
        raise InputError("--json does not apply with -o -: both would go to standard output")
    if options.round is not None:
        if kind == "problem" or options.round < 1:
            raise InputError("--round takes a positive count, and applies to hMETIS and HIF only")
        require_within("digits", options.round, "--round")
    flags = (options.demand, options.pair, options.lam, options.balance or None)
    if kind != "problem" and any(flag is not None for flag in flags):
        raise InputError(
            f"--demand, --pair, --lambda and --balance do not apply: {kind} holds only a hypergraph"
        )


def _write(reading: "Reading", options: argparse.Namespace, kind: str) -> None:
    from certify import Vector, exact

    from .._io import write_hypergraph, write_problem

    if kind != "problem":
        write_hypergraph(options.output, reading.graph, kind, options.round)
        if reading.demand is not None and (reading.demand.numerators.any() or exact(reading.lam)):
            warnings.warn(f"{kind} has no place for the demand and lambda", stacklevel=2)
        return
    if reading.demand is None and options.demand is None and options.pair is None:
        reading.demand = Vector([0] * reading.graph.n)
    write_problem(options.output, complete_problem(reading, options))


def run(options: argparse.Namespace) -> int:
    from .._io import label, output_format
    from .info import sizes, sizes_line

    kind = options.to or output_format(options.output)
    _require_applicable(options, kind)
    reading = load_reading(options)
    _write(reading, options, kind)
    if options.output != "-":
        found = {"status": "ok", "output": options.output, "format": kind} | sizes(reading.graph)
        emit(options, found, [f"wrote {label(options.output)} ({kind}): {sizes_line(found)}"])
    return 0
