"""``hypercert improve``: the best set near a rough one, by the localized ratio cut."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert cluster circuit.hgr --seeds 1 --size 30 -o rough.csv
  hypercert improve circuit.hgr --set rough.csv --epsilon 1/2 --seeds 1 -o better.csv

The answer is the set S with the least cut(S) / (vol(S in R) - E * vol(S outside R)),
where R is the given set and vol sums the degrees. Its rows have in_cut = 1.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        required=True,
        metavar="FILE",
        help="R: one name a line, or the table that cluster, cut or improve wrote",
    )
    shared.add_epsilon_argument(parser)
    shared.add_vertices_argument(parser, "--seeds", "the set must hold these")
    shared.add_common_arguments(parser, None, plot="the set", top=False)


def run(options: argparse.Namespace) -> int:
    from .._apps import improve
    from .._io import read_vertex_set
    from ._application_call import Call

    call = Call(options, linear=True)
    reference = [call.graph.names[v] for v in read_vertex_set(options.set, call.graph, options)]
    return call.answer(improve, reference, seeds=call.named(options.seeds))
