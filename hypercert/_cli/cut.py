"""``hypercert cut``: the least cut between sources and sinks, exactly."""

import argparse
from typing import TYPE_CHECKING

from . import _applications as shared
from ._cut_options import add_terminal_arguments

if TYPE_CHECKING:
    from .._io import Reading

EXAMPLES = """\
  hypercert cut recipes.txt --source cocoa --sink basil --plot cut.png
  hypercert cut circuit.hgr --source 1 2 3 --sink 398 399 400 --split star -o sides.csv

The answer is the set S with the least cut(S) - s(S), where s is the demand, or 0.
Its vertices are the rows with in_cut = 1. In a graph, what is called capacity is
the weight, and a DIMACS file of the kind "p max" names its own source and sink.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_terminal_arguments(parser)
    parser.add_argument(
        "--demand",
        dest="values",
        metavar="FILE",
        help="what each vertex gains by being in the set: one value a line, or name,value rows",
    )
    parser.add_argument(
        "--save-edges",
        metavar="FILE",
        help="write the edges that are cut; for a graph, every edge with its flow",
    )
    shared.add_common_arguments(parser, None, plot="the set", top=False)


def run(options: argparse.Namespace) -> int:
    from .._apps import cut_of, positions_of
    from .._io import write_cells
    from ._application_call import Call, finish

    call = Call(options, _load_network, linear=True)
    reading = call.reading
    source = positions_of(call.graph, call.named(options.source) or reading.source, "source")
    sink = positions_of(call.graph, call.named(options.sink) or reading.sink, "sink")
    found = call.ask(lambda _, **shared: cut_of(reading, source, sink, call.values(), **shared))
    if options.save_edges:
        write_cells(options.save_edges, found._edge_cells(call.view))
    report = call.report
    if options.json:
        flow = None if found.flow is None else list(map(str, found.flow))
        report = report.plus(remarks={"flow": flow})
    return finish(options, report)


def _load_network(options: argparse.Namespace) -> "Reading":
    from certify import InputError

    from .._io import read_network
    from .._show import working
    from ._inputs import record
    from ._reading_options import reading_options

    with working("reading"):
        reading = read_network(options.input, reading_options(options))
    if reading.demand is not None and reading.demand.bits:
        raise InputError(
            f"{options.input}: this problem has a demand, which `cut` would not use; to use its "
            "edges alone, run `hypercert convert INPUT -o edges.hif.json` first"
        )
    return record(options, reading)
