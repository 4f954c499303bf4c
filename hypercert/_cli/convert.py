"""``hypercert convert``: write the input exactly as it was understood."""

import argparse

from ._inputs import add_input_arguments, complete_problem, load_reading, problem_flags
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
    from certify import InputError

    from .._io import (
        label,
        output_format,
        require_digits,
        size_facts,
        size_text,
        tell,
        write_problem,
        write_reading,
    )

    kind = options.to or output_format(options.output)
    if options.json and options.output == "-":
        raise InputError("--json does not apply with -o -: both would go to standard output")
    require_digits(options.round, kind)
    flags = [flag for flag in problem_flags(options) if flag not in ("--system", "--snap")]
    if kind != "problem" and flags:
        raise InputError(
            f"{kind} holds only a hypergraph, so these do not apply: {' '.join(flags)}"
        )
    reading = load_reading(options)
    if kind == "problem":
        write_problem(options.output, complete_problem(reading, options, demand_optional=True))
        if reading.source or reading.sink:
            tell("a problem file has no place for the source and sink; --fixed holds vertices")
    else:
        write_reading(options.output, reading, kind, options.round)
    if options.output != "-":
        found = {"status": "ok", "output": options.output, "format": kind}
        found |= size_facts(reading.graph)
        emit(
            options, found, [f"wrote {label(options.output)} ({kind}): {size_text(reading.graph)}"]
        )
    return 0
