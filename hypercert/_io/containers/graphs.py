"""A file of a graph as a table of its edges and their attributes."""

import re
from collections import Counter
from dataclasses import replace

from certify.internal import brief

from ..model import names_in
from ..sources import Source, blaming_the_file
from ..tables import Table
from .graph_syntax import Attributes, Edge, gexf, gml, graphml, pajek
from .json_tables import edge_records

_PARSERS = {"gml": gml, "graphml": graphml, "gexf": gexf, "pajek": pajek}
_COUNTER = re.compile(r"[nv]?[0-9]+(\.0)?")
_NO_DATA = ("x", "y", "id", "key", "source", "target", "direction", "networkx_key")


def _names(source: Source, nodes: dict[str, Attributes]) -> list[str]:
    """GML and Pajek go by their labels. Ids that only count give way to names, or to labels."""
    names = list(nodes)
    if source.kind in ("gml", "pajek"):
        labels = Counter(str(node["label"]) for node in nodes.values() if "label" in node)
        if len(labels) == len(names):
            names = list(labels)
        elif labels.total() > len(labels):
            label, times = labels.most_common(1)[0]
            source.remark(f"vertices by number, since {times} have the label {brief(label)}")
    for key in ("name", "label") if all(map(_COUNTER.fullmatch, names)) else ():
        found = [text for node in nodes.values() if isinstance(text := node.get(key), str) and text]
        if len(set(found)) == len(names) and not all(map(_COUNTER.fullmatch, found)):
            source.remark(f"vertices by their {key}")
            return found
    return names


def _by_first_end(edges: list[Edge], position: dict[str, int]) -> list[Edge]:
    """The order in which NetworkX lists them, with parallel edges together."""
    for edge in edges:
        if not edge.directed:
            edge.ends.sort(key=position.__getitem__)
    first = {(edge.section, *edge.ends): i for i, edge in reversed(list(enumerate(edges)))}
    return sorted(edges, key=lambda e: (e.section, position[e.ends[0]], first[e.section, *e.ends]))


def graph_table(source: Source) -> Table:
    with blaming_the_file(f"not a valid {source.kind} file"):
        nodes, edges = _PARSERS[str(source.kind)](source)
    nodes |= {end: {} for edge in edges for end in edge.ends if end not in nodes}
    names = names_in(texts := _names(source, nodes))
    name_of = dict(zip(nodes, names if len(set(names)) == len(nodes) else texts, strict=True))
    records = []
    if is_graph := all(len(edge.ends) == 2 for edge in edges):
        edges = _by_first_end(edges, {node: v for v, node in enumerate(nodes)})
    for edge in edges:
        pins = [name_of[end] for end in edge.ends]
        record: dict[str, object] = (
            {"source": pins[0], "target": pins[1]} if is_graph else {"members": pins}
        )
        for key, value in edge.attributes.items():
            if key not in _NO_DATA:
                record[key] = str(value)  # A float means its shortest decimal, as was written.
        records.append(record | {"direction": "directed" * edge.directed})
    return replace(edge_records(records), vertices=list(name_of.values()))
