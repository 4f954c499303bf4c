"""``hypercert heat``: backward-Euler steps of the heat flow."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert heat circuit.hgr --at 1 --time 2 --steps 8 -o warm.csv
  hypercert heat circuit.hgr --values y.csv --ground 400 --time 1 --every 2

The error bars bound the distance from the same steps taken exactly.
The error of taking steps in time is not included.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_start_arguments(parser)
    parser.add_argument("--time", metavar="T", required=True, help="how long the heat flows")
    parser.add_argument("--steps", type=int, default=10, metavar="N", help="default 10")
    parser.add_argument(
        "--every", type=int, metavar="K", help="write each K-th state too, with a time column"
    )
    shared.add_common_arguments(parser, ground=True, exact=False, plot="the last state")


def run(options: argparse.Namespace) -> int:
    from .._apps import heat, heat_report
    from . import _application_files as files

    files.check_outputs(options)
    graph = files.load_graph(options)
    view = files.load_view(graph, options)
    found = heat(
        graph,
        files.load_start(graph, options, view),
        options.time,
        options.steps,
        ground=files.named(graph, options.ground, view),
        every=options.every,
        rtol=options.rtol,
        atol=options.atol,
    )
    return files.finish(options, heat_report(found, view, options.every is not None))
