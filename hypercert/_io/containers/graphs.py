"""Graphs as tables of two ends with attributes: GML, GraphML, GEXF and Pajek, by NetworkX."""

import io
import re
import shlex
import warnings
from collections import Counter
from dataclasses import replace
from types import ModuleType
from xml.etree import ElementTree

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Foreign, names_in
from ..sources import Source, blaming_the_file
from ..tables import Table
from .json_tables import edge_records
from .optional import chosen_part, library

_SECTION = re.compile(r"(?m)^(?=[ \t]*\*)")
_COUNTER = re.compile(r"[nv]?[0-9]+(\.0)?")
_OF_DRAWINGS = ("x", "y", "id", "key", "source", "target", "direction", "networkx_key")


def _pajek_vertices(source: Source, lines: list[str], n: int) -> list[str]:
    """A line for each vertex. They go by their numbers, unless their labels tell them apart."""
    listed = {line.split()[0]: line for line in lines if len(line.split()) > 1}
    lines = [listed.get(str(v), f"{v} {v}") for v in range(1, n + 1)]
    for label, times in Counter(shlex.split(line)[1] for line in listed.values()).most_common(1):
        if times > 1:
            source.remark(f"vertices by number, since {times} have the label {brief(label)}")
            return [f"{v} {v}" for v in range(1, n + 1)]
    return lines


def _two_mode_edges(lines: list[str], first: int, n: int) -> list[str]:
    """The rows of a two-mode matrix are the first vertices, and its columns the others."""
    rows = [line.split() for line in lines]
    if len(rows) != first or any(len(row) != n - first for row in rows):
        raise MalformedError(f"expected a matrix of {first} rows and {n - first} columns")
    entries = ((u, v, w) for u, row in enumerate(rows, 1) for v, w in enumerate(row, first + 1))
    return [f"{u} {v} {weight}" for u, v, weight in entries if float(weight)]


def _pajek_graphs(networkx: ModuleType, source: Source) -> list[Foreign]:
    """A graph for each section. NetworkX would take arcs and edges alike as the first kind."""
    text = re.sub(r"(?m)^[ \t]*%.*", "", source.text)
    sections = [
        [line.strip() for line in part.split("\n") if line.strip()] for part in _SECTION.split(text)
    ]
    graphs: list[Foreign] = []
    vertices, first_mode = [], 0
    for title, *lines in filter(None, sections):
        word, *rest = title.lower().split()
        if word == "*vertices":
            if graphs:
                raise MalformedError("it holds several networks; save one of them")
            require_within("vertices", n := int(rest[0]), title)
            vertices, first_mode = _pajek_vertices(source, lines, n), int([*rest, 0][1])
            lines, title = [], "*edges"
        elif word in ("*edgeslist", "*arcslist"):
            lines = [f"{line.split()[0]} {v}" for line in lines for v in line.split()[1:]]
            title = word.removesuffix("list")
        elif word == "*matrix" and first_mode:
            lines, title = _two_mode_edges(lines, first_mode, len(vertices)), "*edges"
        elif word == "*network":
            continue
        elif word not in ("*edges", "*arcs", "*matrix"):
            raise MalformedError(f"the Pajek section {brief(word)} is not read")
        graph = networkx.parse_pajek([f"*vertices {len(vertices)}", *vertices, title, *lines])
        if len(graph) != len(vertices):
            raise MalformedError(f"a line under {brief(word)} names an unknown vertex")
        if word != "*matrix" and graph.number_of_edges() != len(lines):
            raise MalformedError(f"a line under {brief(word)} is no edge")
        graphs.append(graph)
    return graphs


def _flat_graphml(source: Source, xml: bytes) -> bytes:
    """One graph with no nesting. NetworkX would lose the rest, and a default that is for all."""
    root = ElementTree.fromstring(xml)
    for key in root.iterfind("{*}key"):
        if key.get("for", "all") == "all":
            key.set("for", "edge")
    graphs = root.findall("{*}graph")
    parts = {graph.get("id", ""): graph for graph in graphs}
    if len(parts) < len(graphs):
        parts = {str(number): graph for number, graph in enumerate(graphs, 1)}
    top = chosen_part(source, parts, "graph") if len(graphs) > 1 else graphs[0]
    for graph in graphs:
        root.remove(graph)
    root.append(top)
    for holder in top.findall(".//{*}graph/.."):
        for inner in (
            () if holder.get("yfiles.foldertype") == "group" else holder.findall("{*}graph")
        ):
            for edge in inner.iterfind("{*}edge"):
                edge.attrib.setdefault(
                    "directed",
                    str(inner.get("edgedefault", top.get("edgedefault")) == "directed").lower(),
                )
            top.extend(
                [
                    *inner.iterfind("{*}node"),
                    *inner.iterfind("{*}edge"),
                    *inner.iterfind("{*}hyperedge"),
                ]
            )
            holder.remove(inner)
    return ElementTree.tostring(root)


def _names(source: Source, graph: Foreign) -> list[str]:
    """Ids that only count the vertices give way to igraph's names, or to Gephi's labels."""
    ids = list(map(str, graph))
    for key in ("name", "label") if all(map(_COUNTER.fullmatch, ids)) else ():
        found = [name for _, name in graph.nodes(data=key)]
        words = all(isinstance(name, str) and name for name in found)
        if words and len(set(found)) == len(ids) and not all(map(_COUNTER.fullmatch, found)):
            source.remark(f"vertices by their {key}")
            return found
    return ids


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
        return _pajek_graphs(networkx, source)
    if source.kind == "gml":
        return [_gml_graph(networkx, text)]
    if "<!ENTITY" in text:
        raise MalformedError("its XML defines entities, which no graph needs")
    xml = re.sub(r"^\s*<\?xml.*?\?>", "", text).encode()  # It is UTF-8 now.
    if source.kind == "gexf":
        return [networkx.read_gexf(io.BytesIO(xml))]
    return [networkx.read_graphml(io.BytesIO(_flat_graphml(source, xml)))]


def graph_table(source: Source) -> Table:
    with blaming_the_file(f"not a valid {source.kind} file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graphs = _graphs(source)
    nodes = list(graphs[0]) if graphs else []
    names = names_in(_names(source, graphs[0]) if graphs else [])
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
