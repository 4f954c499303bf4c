"""Graphs as tables of two ends with attributes: GML, GraphML, GEXF and Pajek, by NetworkX."""

import io
import re
import warnings
from dataclasses import replace
from types import ModuleType

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Foreign, names_in
from ..sources import Source, blaming_the_file
from ..tables import Table
from .json_tables import edge_records
from .optional import library

_SECTION = re.compile(r"(?m)^(?=[ \t]*\*)")
_OF_DRAWINGS = ("x", "y", "id", "key", "source", "target", "direction", "networkx_key")


def _pajek_graphs(networkx: ModuleType, text: str) -> list[Foreign]:
    """A graph for each section. NetworkX would take arcs and edges alike as the first kind."""
    text = re.sub(r"(?m)^[ \t]*%.*", "", text)
    sections = [
        [line.strip() for line in part.split("\n") if line.strip()] for part in _SECTION.split(text)
    ]
    vertices, graphs = ["*vertices 0"], []
    for title, *lines in filter(None, sections):
        word, *rest = title.lower().split()
        if word == "*vertices":
            require_within("vertices", n := int(rest[0]), title)
            listed = {line.split()[0]: line for line in lines if len(line.split()) > 1}
            vertices = [f"{word} {n}", *(listed.get(str(v), f"{v} {v}") for v in range(1, n + 1))]
            lines, title = [], "*edges"
        elif word in ("*edgeslist", "*arcslist"):
            lines = [f"{line.split()[0]} {v}" for line in lines for v in line.split()[1:]]
            title = word.removesuffix("list")
        elif word == "*network":
            continue
        elif word not in ("*edges", "*arcs", "*matrix"):
            raise MalformedError(f"the Pajek section {brief(word)} is not read")
        graphs.append(graph := networkx.parse_pajek([*vertices, title, *lines]))
        if len(graph) != len(vertices) - 1:
            raise MalformedError("two vertices have one label, or an edge names an unknown vertex")
        if word != "*matrix" and graph.number_of_edges() != len(lines):
            raise MalformedError(f"a line under {brief(word)} is no edge")
    return graphs


def _gml_graph(networkx: ModuleType, text: str) -> Foreign:
    """Vertices are called by their labels if those tell them apart, and else by their ids."""
    if not re.search(r"\bmultigraph\s+1", text):  # Other programs write parallel edges unannounced.
        text = re.sub(
            r"(?m)^\s*graph\s*\[",
            "graph [ multigraph 1 ",
            re.sub(r"\bmultigraph\s+0", "", text),
            count=1,
        )
    graph = networkx.parse_gml(text, label="id")
    labels = dict(graph.nodes(data="label"))
    distinct = None not in labels.values() and len(set(map(str, labels.values()))) == len(graph)
    return networkx.relabel_nodes(graph, labels) if distinct else graph


def _graphs(source: Source) -> list[Foreign]:
    networkx, text = library("networkx", f"a {source.kind} file"), source.text
    if source.kind == "pajek":
        return _pajek_graphs(networkx, text)
    if source.kind == "gml":
        return [_gml_graph(networkx, text)]
    if "<!ENTITY" in text:
        raise MalformedError("its XML defines entities, which no graph needs")
    data = io.BytesIO(re.sub(r"^\s*<\?xml.*?\?>", "", text).encode())  # It is UTF-8 now.
    if source.kind == "gexf":
        return [networkx.read_gexf(data)]
    return [networkx.read_graphml(data)]


def graph_table(source: Source) -> Table:
    with blaming_the_file(f"not a valid {source.kind} file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graphs = _graphs(source)
    nodes = list(graphs[0]) if graphs else []
    names = names_in(list(map(str, nodes)), source.note)
    name_of = dict(zip(nodes, names if len(set(names)) == len(nodes) else nodes, strict=True))
    records = [
        {
            key: repr(value) if isinstance(value, float) else value  # The file has decimals.
            for key, value in (graph.graph.get("edge_default", {}) | data).items()
            if key not in _OF_DRAWINGS
        }
        | {
            "source": name_of[u],
            "target": name_of[v],
            "direction": "directed" if graph.is_directed() else "",
        }
        for graph in graphs
        for u, v, data in graph.edges(data=True)
    ]
    return replace(edge_records(records), vertices=list(name_of.values()))
