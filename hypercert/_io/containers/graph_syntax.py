"""The nodes and the edges that are written in GML, GraphML, GEXF and Pajek."""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Foreign
from ..sources import Source
from .optional import chosen_part

_GML_TOKEN = re.compile(r'#[^\n]*|("[^"]*"|[\[\]]|[^\s\[\]"]+|")')
_GML_REAL = re.compile(r"[+-]?((\d+\.\d*|\.\d+|\d+(?=e))(e[+-]?\d+)?|inf)", re.IGNORECASE)
_ENTITY = re.compile(r"&#?\w+;")
_PAJEK_CELL = re.compile(r"""\"((?:\\"|[^"])*)"|'([^']*)'(?!\S)|(\S+)""")

Attributes: TypeAlias = dict[str, str | float]


class Edge(NamedTuple):
    ends: list[str]  # the ids of its nodes
    directed: bool
    attributes: Attributes
    section: int = 0


Graph: TypeAlias = tuple[dict[str, Attributes], list[Edge]]  # The nodes are by their ids.


def _gml_list(tokens: Iterator[str], end: str | None) -> list[tuple[str, Foreign]]:
    """The keys and values up to the end of a list."""
    pairs: list[tuple[str, Foreign]] = []
    while (key := next(tokens, None)) != end:
        if key is None or not key.isidentifier() or (value := next(tokens, "]")) in ("]", '"'):
            raise ValueError(f"expected a key and its value, not {brief(key or 'the end')}")
        if value == "[":
            pairs.append((key, _gml_list(tokens, "]")))
        elif _GML_REAL.fullmatch(value):
            pairs.append((key, float(value)))
        else:
            pairs.append((key, _ENTITY.sub(lambda m: html.unescape(m[0]), value.strip('"'))))
    return pairs


def _attributes(pairs: list[tuple[str, Foreign]]) -> Attributes:
    """Less those for drawing. One with several values, as over time, is no number."""
    found: Attributes = {}
    for key, value in pairs:
        if not isinstance(value, list):
            found[key] = f"{found[key]}; {value}" if key in found else value
    return found


def gml(source: Source) -> Graph:
    top = _gml_list(filter(None, _GML_TOKEN.findall(source.text)), None)
    if len(graphs := [value for key, value in top if key == "graph"]) > 1:
        raise MalformedError("it holds several graphs; save one of them")
    directed = _attributes(graphs[0]).get("directed", "0") != "0"
    listed = [_attributes(node) for key, node in graphs[0] if key == "node"]
    nodes = {str(node["id"]): node for node in listed}
    if len(nodes) < len(listed):
        raise MalformedError("two of its nodes have one id")
    edges = [
        Edge([str(edge["source"]), str(edge["target"])], directed, edge)
        for edge in (_attributes(edge) for key, edge in graphs[0] if key == "edge")
    ]
    for end in (end for edge in edges for end in edge.ends if end not in nodes):
        raise MalformedError(f"an edge names {brief(end)}, which is not among the nodes")
    return nodes, edges


def _xml(source: Source) -> Element:
    if "<!ENTITY" in source.text:
        raise MalformedError("its XML defines entities, which no graph needs")
    return ElementTree.fromstring(source.text.lstrip())


def _declared(keys: list[Element], given: list[tuple[str, str]]) -> Attributes:
    """The values that are given for these keys of GraphML or GEXF, and else their defaults."""
    pairs: list[tuple[str, str | float]] = []
    for key in keys:
        name = key.get("attr.name") or key.get("title") or key.attrib["id"]
        texts = [text for of, text in given if of == key.get("id")]
        is_real = key.get("attr.type", key.get("type")) in ("float", "double")
        for text in texts or [default.text or "" for default in key.iterfind("{*}default")]:
            pairs.append((name, float(text) if is_real and text else text.strip()))
    return _attributes(pairs)


def graphml(source: Source) -> Graph:
    """Nested graphs join the outer one."""
    root = _xml(source)
    graphs = root.findall("{*}graph")
    parts = {graph.get("id", ""): graph for graph in graphs}
    if len(parts) < len(graphs):
        parts = {str(number): graph for number, graph in enumerate(graphs, 1)}
    keys = root.findall("{*}key")
    known = {key.get("id") for key in keys}
    nodes: dict[str, Attributes] = {}
    edges: list[Edge] = []

    def add(graph: Element, default: str) -> None:
        default = graph.get("edgedefault", default)
        for part in graph:
            kind = part.tag.rpartition("}")[2]
            given = [(d.attrib["key"], d.text or "") for d in part.findall("{*}data") if not len(d)]
            own = {of for of, _ in given}
            for of in sorted(own - known):
                raise MalformedError(f"no key is declared for the data {brief(of)}")
            apply = [k for k in keys if k.get("for", "all") in (kind, "all") or k.get("id") in own]
            data = _declared(apply, given)
            if kind == "node":
                label = part.findtext("{*}data//{*}NodeLabel")  # as yEd writes it
                nodes[part.attrib["id"]] = ({"label": label} if label else {}) | data
            elif kind == "edge":
                directed = part.get("directed", default) in ("true", "1", "directed")
                edges.append(Edge([part.attrib["source"], part.attrib["target"]], directed, data))
            elif kind == "hyperedge":
                pins = part.findall("{*}endpoint")
                if any(pin.get("type", "undir") != "undir" for pin in pins):
                    raise MalformedError("programs disagree on which way `in` and `out` point")
                edges.append(Edge([pin.attrib["node"] for pin in pins], False, data))
            for inner in part.iterfind("{*}graph"):
                add(inner, default)

    add(graphs[0] if len(graphs) == 1 else chosen_part(source, parts, "graph"), "undirected")
    return nodes, edges


def gexf(source: Source) -> Graph:
    (graph,) = _xml(source).findall("{*}graph")
    default, edges = graph.get("defaultedgetype"), []
    keys = {
        kind: graph.findall(f"{{*}}attributes[@class='{kind}']/{{*}}attribute")
        for kind in ("node", "edge")
    }

    def data(part: Element, kind: str) -> Attributes:
        values = part.iterfind("{*}attvalues/{*}attvalue")
        return _declared(keys[kind], [(v.attrib["for"], v.attrib["value"]) for v in values])

    def nodes_in(holder: Element) -> Iterator[tuple[str, Attributes]]:
        for node in holder.iterfind("{*}nodes/{*}node"):
            yield from nodes_in(node)
            yield node.attrib["id"], data(node, "node") | {"label": node.get("label", "")}

    for edge in graph.iterfind(".//{*}edge"):
        ends, kind = [edge.attrib["source"], edge.attrib["target"]], edge.get("type", default)
        weight = {"weight": float(edge.attrib["weight"])} if "weight" in edge.attrib else {}
        both_ways = kind == "mutual" and default == "directed"
        for pins in [ends, ends[::-1]] if both_ways else [ends]:
            edges.append(Edge(pins, both_ways or kind == "directed", data(edge, "edge") | weight))
    return dict(nodes_in(graph)), edges


def _pajek_edges(word: str, rows: list[list[str]], n: int, first_mode: int) -> Iterator[list[str]]:
    """The two ends of each edge in a section, and then any weight."""
    if word in ("*edges", "*arcs"):  # What follows, such as `c Blue` or `[1-3]`, is not used.
        for row in rows:
            yield row[:2] if re.match(r"\[|[a-z]+ ", " ".join(row[2:4])) else row[:3]
    elif word in ("*edgeslist", "*arcslist"):
        yield from ([row[0], v] for row in rows for v in row[1:])
    elif word == "*matrix":  # With two modes, its rows are of the first and its columns the others.
        height, width = first_mode or n, n - first_mode
        if len(cells := [cell for row in rows for cell in row]) != height * width:
            raise MalformedError(f"expected a matrix of {height} rows and {width} columns")
        for i in (i for i, cell in enumerate(cells) if float(cell)):
            yield [str(i // width + 1), str(i % width + first_mode + 1), cells[i]]
    elif word not in ("*network", "*vertices"):
        raise MalformedError(f"the Pajek section {brief(word)} is not read")


def pajek(source: Source) -> Graph:
    labels: dict[str, str] = {}
    edges, first_mode = [], 0
    sections = re.split(r"(?m)^[ \t]*(?=\*)", re.sub(r"(?m)^[ \t]*%.*", "", source.text))
    for number, section in enumerate(sections[1:]):
        lines = filter(None, map(_PAJEK_CELL.findall, section.split("\n")))
        title, *rows = (["".join(cell).replace('\\"', '"') for cell in line] for line in lines)
        if (word := title[0].lower()) == "*vertices":
            if labels:
                raise MalformedError("it holds several networks; save one of them")
            require_within("vertices", n := int(title[1]), " ".join(title))
            labels, first_mode = {v: v for v in map(str, range(1, n + 1))}, int([*title, "0"][2])
            labels |= {row[0]: row[1] for row in rows if row[1:] and row[0].isdecimal()}
            if len(labels) > n:
                raise MalformedError(f"the vertex {list(labels)[n]} is not one of 1 to {n}")
        directed = word.startswith("*arcs") or (word == "*matrix" and not first_mode)
        known = {label: v for v, label in labels.items()} | {v: v for v in labels}
        for row in _pajek_edges(word, rows, len(labels), first_mode):
            if len(ends := [known[end] for end in row[:2] if end in known]) < 2:
                raise MalformedError(f"under {word}, {brief(row)} is no edge of its vertices")
            edges.append(Edge(ends, directed, {"weight": float([*row, "1"][2])}, number))
    return {v: {"label": label} for v, label in labels.items()}, edges
