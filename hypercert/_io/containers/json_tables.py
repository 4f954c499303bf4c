"""JSON other than HIF as a table: lists, dicts, and what pandas, NetworkX and XGI write."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from certify import MalformedError
from certify.internal import as_list, brief, parse_json, require_within

from ..._read_options import PLAIN
from ..model import COMPLEX_NOTE, Foreign, names_in
from ..sources import Source
from ..tables import Table, first_lines, grid_of, role, stem, table_of, two_ends

_WRAPPERS = ("edges", "hyperedges", "links", "nets")
_BESIDE_EDGES = {"weights", "nodes", "vertices", "name", "description", "metadata", "directed"}


def json_document(source: Source) -> Foreign:
    """The value of a JSON text, or the list of the values in JSON Lines."""
    lines = [line.strip() for line in first_lines(source.text, 2)]
    if (
        len(lines) > 1
        and lines[0][:1] + lines[0][-1:] in ("[]", "{}")
        and lines[1][:1] == lines[0][0]
    ):
        with suppress(MalformedError):
            return parse_json("[" + ",".join(filter(str.strip, source.text.split("\n"))) + "]")
    return parse_json(source.text)


def _all(values: Iterable[object], kind: type) -> bool:
    return all(isinstance(value, kind) for value in values)


def _require_distinct_keys(*objects: object) -> None:
    for key in chain.from_iterable(getattr(value, "repeated", ()) for value in objects):
        raise MalformedError(f"the key {brief(key)} is repeated")


def _records(records: list[Foreign]) -> Table:
    _require_distinct_keys(*records)
    keys = dict.fromkeys(chain.from_iterable(records))
    require_within("pins", len(keys) * len(records) // 4, "its cells")
    return table_of([(key, [record.get(key) for record in records]) for key in keys], 1)


def json_frame(top: Foreign) -> Table | None:
    """The table, if this is a data frame in one of pandas' orientations."""
    if isinstance(top, list):
        return _records(top) if top and _all(top, dict) else None
    if not isinstance(top, dict) or not top:
        return None
    _require_distinct_keys(top, *top.values())
    if top.keys() == {"schema", "data"}:
        return json_frame(top["data"])
    if "data" in top and top.keys() - {"index"} in ({"columns", "data"}, {"name", "data"}):
        headings, data = (
            top.get("columns", [top.get("name") or "value"]),
            as_list(top["data"], "data"),
        )
        rows = data if "columns" in top else [[value] for value in data]
        index = as_list(top.get("index", range(len(rows))), "index")
        if (
            not isinstance(headings, list)
            or len(index) != len(rows)
            or not _all(rows, list)
            or any(len(row) != len(headings) for row in rows)
        ):
            raise MalformedError("data: its rows do not fit its columns and index")
        columns = [(heading, [row[c] for row in rows]) for c, heading in enumerate(headings)]
        return table_of([("", index), *columns], 1)
    if _all(top.values(), dict) and len({tuple(inner) for inner in top.values()}) == 1:
        inner = list(next(iter(top.values())))
        numbered = all(map(str.isdecimal, top)) and not all(map(str.isdecimal, inner))
        if numbered or (
            all(len(key) > 1 and role(key) for key in inner) and not any(map(role, top))
        ):
            return _records([{"": key} | record for key, record in top.items()])
        return table_of(
            [("", inner), *((key, list(cells.values())) for key, cells in top.items())], 1
        )
    words = [key for key in top if len(key) > 1 and stem(key) is None]
    headed = two_ends(list(top)) or (len(top) > 1 and words and all(map(role, words)))
    if headed and _all(top.values(), list) and len(set(map(len, top.values()))) == 1:
        return table_of(list(top.items()), 1)
    return None


def _from_xgi(source: Source, top: Foreign) -> Table:
    """XGI's older format, in which every id has been turned into text."""
    edges, data = top["edge-dict"], top.get("edge-data", {})
    if not (
        isinstance(edges, dict)
        and isinstance(data, dict)
        and _all(edges.values(), list)
        and _all(data.values(), dict)
    ):
        raise MalformedError("edge-dict: expected a list of nodes for each edge")
    if top.get("type") == "simplicial-complex":
        source.guess(COMPLEX_NOTE)
    nodes = list(dict.fromkeys(map(str, chain(top.get("node-data") or (), *edges.values()))))
    name_of = dict(zip(nodes, names_in(nodes), strict=True))
    members = [[name_of[str(node)] for node in edge] for edge in edges.values()]
    weights = [data.get(edge, {}).get("weight", 1) for edge in edges]
    table = table_of([("edge", list(edges)), ("members", members), ("weight", weights)], 1)
    return replace(table, vertices=list(name_of.values()))


def _node_ids(nodes: object) -> list[Hashable]:
    ids = [
        node.get("id", node.get("name")) if isinstance(node, dict) else node
        for node in as_list(nodes, "nodes")
    ]
    for node in (node for node in ids if type(node) not in (int, str)):
        raise MalformedError(f"nodes: an id is a string or an integer, not {brief(node)}")
    return ids


def _by_id(links: list[Foreign], nodes: object) -> list[Foreign]:
    """D3 and older NetworkX give the ends of a link as positions in the list of nodes."""
    ids = [] if type(nodes) is int else _node_ids(nodes)
    ends = [link[end] for link in links for end in ("source", "target")]
    known = set(ids)
    unknown = [end for end in ends if not isinstance(end, Hashable) or end not in known]
    if not (ids and unknown):
        return links
    if not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        raise MalformedError(f"a link names {brief(unknown[0])}, which is not among the nodes")
    return [link | {end: ids[link[end]] for end in ("source", "target")} for link in links]


def _unwrapped(source: Source, top: Foreign, key: str) -> Table:
    """``{"edges": ..., "nodes": ..., "weights": ...}``, of which NetworkX's node-link is a case."""
    edges, nodes = top[key], top.get("nodes", top.get("vertices", []))
    direction = "directed" if top.get("directed") is True else ""
    if (
        isinstance(edges, list)
        and _all(edges, dict)
        and all({"source", "target"} <= e.keys() for e in edges)
    ):
        table = edge_records([{**edge, "direction": direction} for edge in _by_id(edges, nodes)])
    elif "weights" in top:
        weights = top["weights"]
        if isinstance(edges, dict):
            weights = [weights.get(e) for e in edges] if isinstance(weights, dict) else weights
            edges = list(edges.values())
        if not (
            isinstance(edges, list) and isinstance(weights, list) and len(edges) == len(weights)
        ):
            raise MalformedError("weights: expected one for each edge")
        table = table_of([("members", edges), ("weight", weights)], 1)
    else:
        table = json_edges(source, edges)
    if (
        direction
        and "direction" not in table.roles
        and not source.options.directed
        and not source.options.undirected
    ):
        source.ask("it is directed, but names no tails", {"directed": True}, {"undirected": True})
    if unknown := sorted(top.keys() - _BESIDE_EDGES - {key, "multigraph", "graph"}):
        source.note(f"ignored the keys {brief(unknown)}")
    return replace(table, vertices=() if type(nodes) is int else _node_ids(nodes))


def _is_adjacency(top: Mapping[str, Iterable[object]]) -> bool:
    """Whether each key lists its neighbours, and is listed by them."""
    arcs = {(key, str(pin)) for key, pins in top.items() for pin in pins}
    return bool(arcs) and all(u != v and (v, u) in arcs for u, v in arcs)


def _from_neighbours(source: Source, top: Foreign) -> Table:
    """NetworkX's dict of lists, or of dicts. An edge that both its ends list is one edge."""
    nodes = list(dict.fromkeys(map(str, chain(top, *top.values()))))
    name_of = dict(zip(nodes, names_in(nodes), strict=True))
    records: dict[Hashable, dict[str, object]] = {}
    for u, neighbours in top.items():
        for v in map(str, neighbours):
            data = neighbours[v] if isinstance(neighbours, dict) else {}
            key = (u, v) if source.options.directed else frozenset((u, v))
            records.setdefault(key, {**data, "source": name_of[u], "target": name_of[v]})
    source.settle(as_graph=False)
    return replace(edge_records(list(records.values())), vertices=list(name_of.values()))


def _from_dict(source: Source, top: Foreign) -> Table:
    if source.options.as_graph:
        return _from_neighbours(source, top)
    if not source.options.format and _is_adjacency(top):
        why = "a key may be a vertex with its neighbours, or an edge with its pins"
        source.ask(why, {"as_graph": True}, PLAIN)
    return table_of([("edge", list(top)), ("members", list(top.values()))], 1)


def json_edges(source: Source, top: Foreign) -> Table:
    """The edges in a JSON value, as a table for the layouts to judge."""
    if isinstance(top, dict):
        _require_distinct_keys(top)
        if "edge-dict" in top:
            return _from_xgi(source, top)
        for key in _WRAPPERS:
            inner = top.get(key)
            rows = list(inner.values()) if isinstance(inner, dict) else inner
            if isinstance(rows, list) and all(isinstance(row, list | dict) for row in rows):
                return _unwrapped(source, top, key)
        nested = _all(top.values(), dict) and all(_all(v.values(), dict) for v in top.values())
        if nested and (source.options.as_graph or _is_adjacency(top)):
            return _from_neighbours(source, top)
    if table := json_frame(top):
        return table
    if isinstance(top, dict) and top and _all(top.values(), list):
        if all(_all(pins, Hashable) for pins in top.values()):
            return _from_dict(source, top)
    elif isinstance(top, dict) and top and _all(top.values(), dict) and not nested:
        return _records([{"": key} | record for key, record in top.items()])
    elif isinstance(top, list) and _all(top, list):
        if top and all(len(edge) == 3 and isinstance(edge[2], dict) for edge in top):
            return edge_records([{**data, "source": u, "target": v} for u, v, data in top])
        return Table(grid_of(enumerate(top, 1), typed=True), header=[])
    raise MalformedError(
        "top level: expected a list or a dict of edges, or an object with the key "
        "'incidences' (HIF) or 'format' (a problem file)"
    )


def edge_records(records: list[dict[str, object]]) -> Table:
    """The edges of a graph as a table. As in NetworkX, one that has no weight has weight 1."""
    keys = dict.fromkeys(chain(("source", "target"), *records))
    default = {key: 1 if role(key) == "weight" else None for key in keys}
    return table_of(
        [(key, [record.get(key, default[key]) for record in records]) for key in keys], 1
    )
