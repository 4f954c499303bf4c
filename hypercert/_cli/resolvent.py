"""``hypercert resolvent``: J_λ(y), with an error bar at every vertex."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert resolvent circuit.hgr --values y.csv --lambda 0.5 -o smooth.csv
  hypercert resolvent circuit.hgr --at 1 --ground 400 --lambda 1/8

J(y) minimizes (1/2) sum w_e R_e(x)^2 + (lambda/2) sum d_v (x_v - y_v)^2.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_start_arguments(parser)
    parser.add_argument(
        "--lambda", dest="lam", metavar="L", required=True, help="how firmly x is held to y"
    )
    shared.add_common_arguments(parser, ground=True, plot="the values and the gap by iteration")


def run(options: argparse.Namespace) -> int:
    from .._apps import resolvent, resolvent_report
    from . import _application_files as files

    files.check_outputs(options)
    graph = files.load_graph(options)
    view = files.load_view(graph, options)
    found = resolvent(
        graph,
        files.load_start(graph, options, view),
        options.lam,
        ground=files.named(graph, options.ground, view),
        rtol=options.rtol,
        atol=options.atol,
        exact=options.exact,
    )
    return files.finish(options, resolvent_report(found, view))
