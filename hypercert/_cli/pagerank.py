"""``hypercert pagerank``: personalized PageRank, its proved ranks and its sweep cut."""

import argparse
from typing import TYPE_CHECKING, Any

from . import _applications as shared
from ._inputs import load_hypergraph

if TYPE_CHECKING:
    from .._apps import SweepCut

EXAMPLES = """\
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
        "--max-volume", default="1", metavar="F", help="stop the sweep at this share of the volume"
    )
    shared.add_common_arguments(parser, plot="the vector, the sweep profile and the gap")


def run(options: argparse.Namespace) -> int:
    from .._apps import pagerank, shown_bar
    from .._io import read_values

    shared.check_outputs(options)
    graph = load_hypergraph(options)
    seeds: Any = shared.named(graph, options.seeds)
    if options.values is not None:
        seeds = read_values(options.values, graph, missing_is_zero=True, options=options)
    found = pagerank(
        graph,
        seeds,
        options.alpha,
        max_volume=options.max_volume,
        rtol=options.rtol,
        atol=options.atol,
        exact=options.exact,
    )
    cut = found.cut
    if options.plot:
        from .._show import plot_values

        plot_values(graph, found.exact_x, found.history, options.plot, "PageRank", cut)

    inside = set(cut.vertices if cut else ())
    rows = shared.value_rows(found, options.exact)
    ranks = found.best_ranks.tolist(), found.worst_ranks.tolist()
    for row, name, best, worst in zip(rows, graph.names, *ranks, strict=True):
        row.update(best_rank=best, worst_rank=worst, in_cut=int(name in inside))
    proved = sum(row["best_rank"] == row["worst_rank"] for row in rows)
    facts = {
        "gap": shown_bar(found.gap),
        "proved_ranks": proved,
        "proved_top": found.proved_top,
        "cut": cut and _cut_facts(cut, [row["name"] for row in rows if row["in_cut"]]),
    }
    lines = [
        f"ranks     {proved} of {graph.n} proved, the top {found.proved_top} among them",
        f"sweep     {_cut_line(cut)}",
    ]
    header = [*shared.value_header(options.exact), "best_rank", "worst_rank", "in_cut"]
    return shared.finish(options, found.status, header, rows, facts, lines)


def _cut_facts(cut: "SweepCut", names: list[str]) -> dict[str, Any]:
    return {
        "conductance": str(cut.conductance),
        "weight": str(cut.cut),
        "volume": str(cut.volume),
        "proved": cut.proved,
        "vertices": names,
    }


def _cut_line(cut: "SweepCut | None") -> str:
    from .._apps import shown_bar

    if cut is None:
        return "no cut: no prefix has a volume below the total and within --max-volume"
    value = str(cut.conductance)
    value = f"exactly {value}" if len(value) <= 40 else f"at most {shown_bar(cut.conductance)}"
    boundary = "proved" if cut.proved else "not proved"
    return f"a set of {len(cut.vertices)}, conductance {value}; its boundary is {boundary}"
