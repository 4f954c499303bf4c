"""``hypercert pagerank``: personalized PageRank, its proved ranks and its sweep cut."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert pagerank recipes.txt --seeds cocoa --per-degree --top 5
  hypercert pagerank circuit.hgr --seeds 1 -o ranks.csv --plot sweep.png
  hypercert pagerank circuit.hgr --personalization shares.csv --alpha 0.99 --max-volume 0.2

alpha is the damping factor, as in NetworkX. A lazy walk that restarts with
probability a has alpha = (1 - a)/(1 + a).
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    restart = parser.add_mutually_exclusive_group()
    shared.add_vertices_argument(restart, "--seeds", "restart at these (default: at all vertices)")
    restart.add_argument(
        "--personalization", dest="values", metavar="FILE", help="restart in these proportions"
    )
    parser.add_argument(
        "--alpha", default="0.85", metavar="A", help="the chance of walking on (default 0.85)"
    )
    parser.add_argument(
        "--per-degree",
        action="store_true",
        help="give and rank p/d: what is related to the seeds, not what is popular",
    )
    parser.add_argument(
        "--max-volume", default="1", metavar="F", help="stop the sweep at this share of the volume"
    )
    shared.add_improve_arguments(parser)
    shared.add_common_arguments(parser, plot="the vector, the sweep profile and the gap")


def run(options: argparse.Namespace) -> int:
    from .._apps import pagerank
    from ._application_call import Call

    call = Call(options)
    seeds = call.values() or call.named(options.seeds)
    return call.answer(
        pagerank, seeds, options.alpha, per_degree=options.per_degree, max_volume=options.max_volume
    )
