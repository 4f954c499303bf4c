"""``hypercert convert``: write the input exactly as it was understood."""

import argparse

from ._inputs import add_input_arguments, complete_problem, load_reading
from ._options import emit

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


def run(options: argparse.Namespace) -> int:
    from certify import InputError, Vector

    from .._io import (
        label,
        output_format,
        require_digits,
        size_facts,
        size_text,
        write_problem,
        write_reading,
    )

    kind = options.to or output_format(options.output)
    if options.json and options.output == "-":
        raise InputError("--json does not apply with -o -: both would go to standard output")
    require_digits(options.round, kind)
    flags = (options.demand, options.pair, options.lam, options.balance or None)
    if kind != "problem" and any(flag is not None for flag in flags):
        raise InputError(
            f"--demand, --pair, --lambda and --balance do not apply: {kind} holds only a hypergraph"
        )
    reading = load_reading(options)
    if kind == "problem":
        if reading.demand is None and options.demand is None and options.pair is None:
            reading.demand = Vector([0] * reading.graph.n)
        write_problem(options.output, complete_problem(reading, options))
    else:
        write_reading(options.output, reading, kind, options.round)
    if options.output != "-":
        found = {"status": "ok", "output": options.output, "format": kind} | size_facts(
            reading.graph
        )
        emit(options, found, [f"wrote {label(options.output)} ({kind}): {size_text(reading.graph)}"])
    return 0
