"""``hypercert response``: bounds on R(u, v), for one pair or a file of pairs."""

import argparse
from dataclasses import replace

from . import _applications as shared
from ._batch_options import add_batch_arguments

EXAMPLES = """\
  hypercert response circuit.hgr --pair 1 400
  hypercert response circuit.hgr --pair 1 400 --save-x potentials.csv
  hypercert response circuit.hgr --pairs pairs.csv -o responses.csv --resume journal

R(u, v) is the potential difference when one unit enters at u and leaves at v.
It is inf where no path leads from u to v. With directed edges, R(v, u) may differ.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--pair", nargs=2, metavar=("U", "V"), help="one pair of vertices")
    which.add_argument("--pairs", metavar="FILE", help="a pair on each row")
    parser.add_argument(
        "--bars", action="store_true", help="also prove bounds on one pair's potentials"
    )
    parser.add_argument(
        "--save-x", metavar="FILE", help="write the potentials and those bounds: .csv, .json, .npy"
    )
    shared.add_common_arguments(
        parser,
        "1e-9",
        ground=True,
        plot="one pair's potentials and the gap by iteration",
        names=False,
        top=False,
    )
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from certify import InputError

    from .._apps import response, responses
    from .._io import lookup, read_pairs, require_values_name
    from .._read_options import flag
    from ._application_call import Call, finish, save_potentials

    one = options.pair is not None
    for name in ("jobs", "scheduler", "resume") if one else ("plot", "bars", "save_x"):
        if getattr(options, name):
            raise InputError(f"{flag(name)} does not apply with {'--pair' if one else '--pairs'}")
    if options.save_x:
        require_values_name(options.save_x)
    call = Call(options)
    graph = call.graph
    if one:
        ends = (call.view.vertex(graph, text) for text in options.pair)
        found = call.ask(response, *ends, bars=options.bars or bool(options.save_x))
        save_potentials(options.save_x, found)
        return finish(options, call.report)

    def name_of(cell: str) -> object:
        """A cell that names no vertex fails its own row alone."""
        return cell if (v := lookup(graph, cell)) is None else graph.names[v]

    typed = read_pairs(options.pairs, graph, options)
    call.ask(responses, [tuple(map(name_of, cells)) for _, cells in typed])
    failed = call.report.row_errors.items()
    errors = [f"{options.pairs}: line {typed[i][0]}: {message}" for i, message in failed]
    return finish(options, replace(call.report, errors=errors))
