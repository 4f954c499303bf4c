"""JSON other than HIF as a table: lists, dicts, and what pandas, NetworkX and XGI write."""

from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from certify import MalformedError
from certify.internal import as_list, brief, parse_json, require_within

from ..._read_options import PLAIN, Answer
from ..model import COMPLEX_NOTE, Foreign, names_in
from ..sources import Doubt, Source
from ..tables import (
    DECIMAL,
    Table,
    first_lines,
    grid_of,
    looks_numeric,
    pin_table_columns,
    role,
    stem,
    table_of,
    two_ends,
)

_WRAPPERS = ("edges", "hyperedges", "links", "nets")
_ENDS = ("source", "target")
_OF_ATTRIBUTES = ("data", "attrs", "attributes", "properties")  # where a link may keep its weight
_MATRIX: Answer = {"format": "matrix"}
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


def _by_key(top: Foreign) -> Table:
    """An object of records, whose keys are the index."""
    return _records([{"": key} | record for key, record in top.items()])


def _split_frame(top: Foreign) -> Table:
    """A frame or a Series as its ``data``, ``index`` and ``columns`` or ``name``."""
    headings, data = top.get("columns", [top.get("name") or "value"]), as_list(top["data"], "data")
    rows = data if "columns" in top else [[value] for value in data]
    index = as_list(top.get("index", range(len(rows))), "index")
    lists = _all([headings, *rows], list)
    if not lists or len(index) != len(rows) or any(len(row) != len(headings) for row in rows):
        raise MalformedError("data: its rows do not fit its columns and index")
    columns = [(heading, [row[c] for row in rows]) for c, heading in enumerate(headings)]
    return table_of([("", index), *columns], 1)


def json_frame(top: Foreign) -> Table | None:
    """The table, if this is a data frame in one of pandas' orientations."""
    if isinstance(top, list):
        return _records(top) if top and _all(top, dict) else None
    if not isinstance(top, dict) or not top:
        return None
    _require_distinct_keys(top, *top.values())
    if top.keys() == {"schema", "data"}:
        return json_frame(top["data"])
    if top.keys() - {"index"} in ({"columns", "data"}, {"name", "data"}):
        return _split_frame(top)
    if _all(top.values(), dict) and len({tuple(inner) for inner in top.values()}) == 1:
        inner = list(next(iter(top.values())))
        numbered = all(map(str.isdecimal, top)) and not all(map(str.isdecimal, inner))
        headings_inside = all(len(key) > 1 and role(key) for key in inner)
        if numbered or (headings_inside and not any(map(role, top))):
            return _by_key(top)
        columns = ((key, list(cells.values())) for key, cells in top.items())
        return table_of([("", inner), *columns], 1)
    words = [key for key in top if len(key) > 1 and stem(key) is None]
    headed = two_ends(list(top)) or (len(top) > 1 and words and all(map(role, words)))
    if headed and _all(top.values(), list) and len(set(map(len, top.values()))) == 1:
        return table_of(list(top.items()), 1)
    return None


def _names_of(ids: Iterable[object]) -> dict[str, Hashable]:
    """The name for the text of each id, where the keys of JSON have turned some into text."""
    texts = list(dict.fromkeys(map(str, ids)))
    return dict(zip(texts, names_in(texts), strict=True))


def _from_xgi(source: Source, top: Foreign) -> Table:
    """XGI's older format, in which every id has been turned into text."""
    edges, data = top["edge-dict"], top.get("edge-data", {})
    if not (_all((edges, data), dict) and _all(edges.values(), list) and _all(data.values(), dict)):
        raise MalformedError("edge-dict: expected a list of nodes for each edge")
    if top.get("type") == "simplicial-complex":
        source.guess(COMPLEX_NOTE)
    name_of = _names_of(chain(top.get("node-data") or (), *edges.values()))
    members = [[name_of[str(node)] for node in edge] for edge in edges.values()]
    weights = [data.get(edge, {}).get("weight", 1) for edge in edges]
    table = table_of([("edge", list(edges)), ("members", members), ("weight", weights)], 1)
    return replace(table, vertices=list(name_of.values()))


def _node_ids(nodes: object) -> list[Hashable]:
    listed = [] if type(nodes) is int else as_list(nodes, "nodes")
    ids = [node.get("id", node.get("name")) if isinstance(node, dict) else node for node in listed]
    for node in (node for node in ids if type(node) not in (int, str)):
        raise MalformedError(f"nodes: an id is a string or an integer, not {brief(node)}")
    return ids


def _links(links: list[Foreign], ids: list[Hashable], directed: bool) -> Table:
    """D3 and older NetworkX give the ends of a link as positions in the list of nodes."""
    ends, known = [link.get(end) for link in links for end in _ENDS], set(ids)
    if None in ends:
        raise MalformedError(f"link {ends.index(None) // 2 + 1} has no source or no target")
    unknown = ids and [end for end in ends if not isinstance(end, Hashable) or end not in known]
    if unknown and not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        raise MalformedError(f"a link names {brief(unknown[0])}, which is not among the nodes")
    records = []
    for link in links:
        record = link | {end: ids[link[end]] for end in _ENDS if unknown}
        for key in (key for key in _OF_ATTRIBUTES if isinstance(link.get(key), dict)):
            record = record.pop(key) | record
        own = record.get("direction") == "directed"
        directs = record.pop("directed", directed or own) is True
        records.append(record | {"direction": "directed" * directs})
    return edge_records(records)


def _unwrapped(source: Source, top: Foreign, key: str) -> Table:
    """``{"edges": ..., "nodes": ..., "weights": ...}``, of which NetworkX's node-link is a case."""
    edges, ids = top[key], _node_ids(top.get("nodes", top.get("vertices", [])))
    options, directed = source.options, top.get("directed") is True
    are_records = isinstance(edges, list) and _all(edges, dict)
    if are_records and (not edges or any(edge.keys() >= {*_ENDS} for edge in edges)):
        table = _links(edges, ids, directed)
    elif "weights" in top:
        weights = top["weights"]
        if isinstance(edges, dict):
            weights = [weights.get(e) for e in edges] if isinstance(weights, dict) else weights
            edges = list(edges.values())
        if not isinstance(weights, list) or len(edges) != len(weights):
            raise MalformedError("weights: expected one for each edge")
        table = table_of([("members", edges), ("weight", weights)], 1)
    else:
        table = json_edges(source, edges)
    if directed and not ("direction" in table.roles or options.directed or options.undirected):
        source.ask("it is directed, but names no tails", {"directed": True}, {"undirected": True})
    if unknown := sorted(top.keys() - _BESIDE_EDGES - {key, "multigraph", "graph"}):
        source.note(f"ignored the keys {brief(unknown)}")
    return replace(table, vertices=ids)


def _is_adjacency(top: Mapping[str, Iterable[object]]) -> bool:
    """Whether each key lists its neighbours, and is listed by them."""
    arcs = {(key, str(pin)) for key, pins in top.items() for pin in pins}
    return bool(arcs) and all(u != v and (v, u) in arcs for u, v in arcs)


def _from_neighbours(source: Source, top: Foreign) -> Table:
    """NetworkX's dict of lists, or of dicts. An edge that both its ends list is one edge."""
    name_of = _names_of(chain(top, *top.values()))
    records: dict[Hashable, dict[str, object]] = {}
    for u, neighbours in top.items():
        for v in map(str, neighbours):
            data = neighbours[v] if isinstance(neighbours, dict) else {}
            key = (u, v) if source.options.directed else frozenset((u, v))
            data = data if isinstance(data, dict) else {"weight": data}
            parallel = data if data and _all(data.values(), dict) else {"": data}  # by their keys
            for k, edge in parallel.items():
                record = {**edge, "source": name_of[u], "target": name_of[v]}
                if records.setdefault((key, k), record).get("weight") != edge.get("weight"):
                    why = f"{brief(u)} and {brief(v)} give their edge two weights"
                    raise Doubt(why, {"directed": True})
    source.settle(as_graph=False)
    return replace(edge_records(list(records.values())), vertices=list(name_of.values()))


def _holds_entries(top: Foreign) -> bool:
    """Whether objects hold numbers by name, and are no records with a few last fields left out."""
    keys = list(dict.fromkeys(chain(*top.values())))
    values = [value for inner in top.values() for value in inner.values()]
    numbers = _all(values, Hashable) and 2 * sum(map(looks_numeric, map(str, values))) > len(values)
    headed = (two_ends(keys) or pin_table_columns(keys)) and top.keys().isdisjoint(keys)
    ragged = any(inner.keys() != {*keys[: len(inner)]} for inner in top.values())
    return numbers and ragged and not headed


def _from_entries(source: Source, top: Foreign) -> Table:
    """The weights of each vertex's edges, or a sparse matrix by row and column."""
    if source.options.as_graph:
        return _from_neighbours(source, top)
    if not (source.options.format or source.options.columns):
        graphs: list[Answer] = [{"as_graph": True}, {"as_graph": True, "directed": True}]
        of_vertices = not top.keys().isdisjoint(chain(*top.values()))
        why = "a key may be a vertex with the weights of its edges, or an edge with its pins"
        source.ask(why, *graphs * of_vertices, _MATRIX, {**_MATRIX, "transpose": True})
    return _by_key(top)


def _are_columns(top: Foreign) -> bool:
    """Whether lists of one length, under words, are too unlike edges: they repeat, or are reals."""
    lists = list(top.values())
    long = len(set(map(len, lists))) == 1 and len(lists[0]) >= len(lists) > 1
    if not long or any(stem(key) is not None for key in top):
        return False
    cells = table_of([(key, pins[:-1]) for key, pins in top.items()]).body  # Less any weights.
    kinds = {DECIMAL in cells.columns(c).kinds for c in range(len(lists))}
    return len(kinds) > 1 or sum(len(set(pins)) < len(pins) for pins in lists) > 1


def _from_dict(source: Source, top: Foreign) -> Table:
    if source.options.as_graph:
        return _from_neighbours(source, top)
    if not source.options.format and _is_adjacency(top):
        why = "a key may be a vertex with its neighbours, or an edge with its pins"
        source.ask(why, {"as_graph": True}, PLAIN)
    if not source.options.format and _are_columns(top):
        return table_of(list(top.items()), 1)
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
        return _from_entries(source, top) if _holds_entries(top) else _by_key(top)
    elif isinstance(top, list) and _all(top, list):
        if top and all(len(edge) == 3 and isinstance(edge[2], dict) for edge in top):
            return edge_records([{**data, "source": u, "target": v} for u, v, data in top])
        first = top[0] if len(top) > 1 and _all(top[0], str) else []
        headed = (two_ends(first) or pin_table_columns(first)) and min(map(len, first)) > 1
        return Table(grid_of(enumerate(top, 1), typed=True), header=None if headed else [])
    raise MalformedError(
        "top level: expected a list or a dict of edges, or an object with the key "
        "'incidences' (HIF) or 'format' (a problem file)"
    )


def edge_records(records: list[dict[str, object]]) -> Table:
    """The edges of a graph as a table. As in NetworkX, one that has no weight has weight 1."""
    keys = dict.fromkeys(chain(() if records and "source" not in records[0] else _ENDS, *records))
    default = {key: 1 if role(key) == "weight" else None for key in keys}
    return table_of(
        [(key, [record.get(key, default[key]) for record in records]) for key in keys], 1
    )
