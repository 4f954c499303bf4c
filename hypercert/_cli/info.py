"""``hypercert info``: what was understood of a file."""

import argparse
from typing import TYPE_CHECKING, Any

from ._inputs import add_input_arguments, complete_problem, load_reading
from ._options import emit

if TYPE_CHECKING:
    from gmpy2 import mpq

    from certify import Hypergraph

    from .._io import Reading

EXAMPLES = """\
  hypercert info circuit.hgr
  hypercert info edges.txt --weight-column last --json
  hypercert info circuit.hgr --demand demand.csv
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)


def sizes(graph: "Hypergraph") -> dict[str, Any]:
    return {"vertices": graph.n, "edges": graph.m, "pins": len(graph.pins)}


def sizes_line(found: dict[str, Any]) -> str:
    from .._io import counted

    vertices = counted(found["vertices"], "vertex", "vertices")
    return f"{vertices}, {counted(found['edges'], 'edge')}, {counted(found['pins'], 'pin')}"


def _structure(graph: "Hypergraph") -> dict[str, Any]:
    import numpy as np

    from certify import Hypergraph

    from .._io import number_integers

    # A header may claim millions of vertices that are in no edge. They are counted, not held.
    used, pins = number_integers(graph.pins)
    members = np.bincount(Hypergraph.from_arrays(len(used), graph.starts, pins).components)
    isolated = graph.n - len(used)
    return {
        "components": int(np.count_nonzero(members)) + isolated,
        "largest_component": int(members.max(initial=min(isolated, 1))),
        "isolated_vertices": isolated,
        "smallest_edge": int(graph.sizes.min()) if graph.m else None,
        "largest_edge": int(graph.sizes.max()) if graph.m else None,
        "one_pin_edges": int(np.count_nonzero(graph.sizes == 1)),
    }


def _exact_text(value: "mpq") -> str:
    from .._io import exact_decimal

    return exact_decimal(value) or str(value)


def _describe(reading: "Reading") -> dict[str, Any]:
    from gmpy2 import mpq

    from certify import exact

    graph, demand = reading.graph, reading.demand
    found = {"status": "ok", "format": reading.format} | sizes(graph) | _structure(graph)
    found["first_names"] = list(graph.names[:5])
    tops, bottom = graph.weights.numerators, graph.weights.denominator
    found["weights"] = {
        key: _exact_text(mpq(pick(), bottom)) if graph.m else None
        for key, pick in (("min", tops.min), ("max", tops.max), ("total", tops.sum))
    }
    if demand is not None:
        total = _exact_text(mpq(demand.numerators.sum(), demand.denominator))
        found["demand"] = {"nonzero": int((demand.numerators != 0).sum()), "sum": total}
        found["lambda"] = _exact_text(exact(reading.lam, "lambda"))
    return found | {"dropped": reading.dropped, "notes": reading.notes}


def _lines(found: dict[str, Any]) -> list[str]:
    from certify.internal import brief

    def short(text: str) -> str:
        return text if len(text) <= 40 else f"{text[:18]}...{text[-18:]}"

    names = [*map(brief, found["first_names"])] + ["..."] * (found["vertices"] > 5)
    rows = {
        "format": found["format"],
        "size": sizes_line(found),
        "names": ", ".join(names) or "none",
        "components": "{components:,}; vertices in the largest: {largest_component:,}, "
        "in no edge: {isolated_vertices:,}".format(**found),
    }
    if found["edges"]:
        low, high, total = map(short, found["weights"].values())
        rows["edge sizes"] = (
            "{smallest_edge:,} to {largest_edge:,}; one-pin edges: {one_pin_edges:,}"
        ).format(**found)
        rows["weights"] = f"all {low}" if low == high else f"{low} to {high}, total {total}"
    if demand := found.get("demand"):
        rows["demand"] = f"{demand['nonzero']:,} not 0, sum {short(demand['sum'])}"
        rows["lambda"] = short(found["lambda"])
    dropped = [f"{kind.replace('_', ' ')}: {n:,}" for kind, n in found["dropped"].items() if n]
    rows["dropped"] = ", ".join(dropped) or "no pin and no edge"
    notes = [f"{'note':<12}{note}" for note in found["notes"] if not note.startswith("dropped")]
    return [f"{key:<12}{text}" for key, text in rows.items()] + notes


def run(options: argparse.Namespace) -> int:
    reading = load_reading(options)
    if options.pair or options.balance or (options.demand, options.lam) != (None, None):
        problem = complete_problem(reading, options)
        reading.demand, reading.lam = problem.demand, problem.lam
    found = _describe(reading)
    emit(options, found, _lines(found))
    return 0
