"""``hypercert response``: bounds on R(u, v), for one pair or a file of pairs."""

import argparse
from functools import partial

from . import _applications as shared
from ._batch_options import add_batch_arguments

EXAMPLES = """\
  hypercert response circuit.hgr --pair 1 400
  hypercert response circuit.hgr --pairs pairs.csv -o responses.csv --resume journal

R(u, v) is the potential difference when one unit enters at u and leaves at v.
It is inf where no path leads from u to v. With directed edges, R(v, u) may differ.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--pair", nargs=2, metavar=("U", "V"), help="one pair of vertices")
    which.add_argument("--pairs", metavar="FILE", help="a pair on each row")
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

    from .._apps import pairs_report, response, response_report, responses
    from .._io import read_pairs
    from . import _application_files as files

    one = options.pair is not None
    for name in ("jobs", "scheduler", "resume") if one else ("plot",):
        if getattr(options, name) is not None:
            raise InputError(f"--{name} does not apply with {'--pair' if one else '--pairs'}")
    files.check_outputs(options)
    graph = files.load_graph(options)
    view = files.load_view(graph, options)
    ground = files.named(graph, options.ground, view)
    if one:
        u, v = (view.vertex(graph, text) for text in options.pair)
        found = response(
            graph, u, v, ground=ground, rtol=options.rtol, atol=options.atol, exact=options.exact
        )
        return files.finish(options, response_report(graph, found, options.exact))
    typed = read_pairs(options.pairs, graph, options)
    respond = partial(
        responses,
        graph,
        ground=ground,
        rtol=options.rtol,
        atol=options.atol,
        exact=options.exact,
        jobs=options.jobs,
        scheduler=options.scheduler,
        resume=options.resume,
    )
    return files.finish(options, pairs_report(graph, options.pairs, typed, respond, options.exact))
