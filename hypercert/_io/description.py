"""What ``hypercert info`` says of a file: its size, components, weights and demand."""

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, exact
from certify.internal import brief

from .model import Facts, Reading, counted, first_few, number_integers, size_facts
from .tables import exact_text


def _structure(graph: Hypergraph) -> Facts:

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


def _vertex_terms(reading: Reading) -> Facts:
    """How many vertices have a mass, a fixed value or a bound. Only those that occur are listed."""
    counts = {"with_mass": 0 if reading.mass is None else np.count_nonzero(reading.mass.numerators)}
    low, high, fixed = reading.at_least, reading.at_most, 0
    if low is not None and high is not None:
        both = np.flatnonzero(low.present & high.present)
        counts["fixed"] = fixed = sum(low.value[v] == high.value[v] for v in both)
    for name, bound in (("bounded_below", low), ("bounded_above", high)):
        counts[name] = 0 if bound is None else np.count_nonzero(bound.present) - fixed
    return {name: int(count) for name, count in counts.items() if count}


def reading_facts(reading: Reading) -> Facts:

    graph, demand = reading.graph, reading.demand
    found = {"status": "ok", "format": reading.format} | size_facts(graph) | _structure(graph)
    found["first_names"] = list(graph.names[:5])
    tops, bottom = graph.weights.numerators, graph.weights.denominator
    found["weights"] = {
        key: exact_text(mpq(pick(), bottom)) if graph.m else None
        for key, pick in (("min", tops.min), ("max", tops.max), ("total", tops.sum))
    }
    if demand is not None:
        total = exact_text(mpq(demand.numerators.sum(), demand.denominator))
        found["demand"] = {"nonzero": int((demand.numerators != 0).sum()), "sum": total}
        found["lambda"] = exact_text(exact(reading.lam, "lambda"))
    found["layout"] = reading.layout or reading.format
    found["directed_edges"] = int(graph.one_way.sum())
    found |= {"cost": reading.cost, "counted_edges": int(np.count_nonzero(graph.edge_split >= 0))}
    if reading.source or reading.sink:
        found |= {"source": list(reading.source), "sink": list(reading.sink)}
    return found | _vertex_terms(reading) | {"dropped": reading.dropped, "notes": reading.notes}


def fact_lines(found: Facts) -> list[str]:

    def short(text: str) -> str:
        return text if len(text) <= 40 else f"{text[:18]}...{text[-18:]}"

    names = [*map(brief, found["first_names"])] + ["..."] * (found["vertices"] > 5)
    rows = {
        "names": ", ".join(names) or "none",
        "connected": counted(found["components"], "component")
        + "; vertices in the largest: {largest_component:,}, "
        "in no edge: {isolated_vertices:,}".format(**found),
    }
    if found["edges"]:
        low, high, total = map(short, found["weights"].values())
        rows["sizes"] = (
            "{smallest_edge:,} to {largest_edge:,} pins an edge; one-pin edges: {one_pin_edges:,}"
        ).format(**found)
        rows["weights"] = f"all {low}" if low == high else f"{low} to {high}, total {total}"
    if demand := found.get("demand"):
        rows["demand"] = (
            f"at {counted(demand['nonzero'], 'vertex', 'vertices')}, sum {short(demand['sum'])}"
        )
        rows["lambda"] = short(found["lambda"])
    if found["directed_edges"]:
        rows["directed"] = counted(found["directed_edges"], "edge")
    if found["counted_edges"]:
        rows["counted"] = counted(found["counted_edges"], "edge")
    if found["cost"] != "quadratic":
        rows["cost"] = found["cost"]
    for side in ("source", "sink") if "source" in found else ():
        rows[side] = first_few(map(brief, found[side]), 5) or "none"
    terms = ("with_mass", "fixed", "bounded_below", "bounded_above")
    if present := [f"{name.replace('_', ' ')}: {found[name]:,}" for name in terms if name in found]:
        rows["vertices"] = ", ".join(present)
    dropped = [f"{kind.replace('_', ' ')}: {n:,}" for kind, n in found["dropped"].items() if n]
    rows["dropped"] = ", ".join(dropped) or "no pin and no edge"
    notes = [f"{'note':<9} {note}" for note in found["notes"] if not note.startswith("dropped")]
    return [f"{key:<9} {text}" for key, text in rows.items()] + notes
