"""Python objects to hypergraphs and vectors. No library is imported to know its objects."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import TypeGuard, cast
from weakref import WeakKeyDictionary

import numpy as np

from certify import Hypergraph, MalformedError, Vector
from certify.internal import Number, as_list, brief

from ..model import (
    ByName,
    Draft,
    Edges,
    EdgeWeights,
    Foreign,
    VertexValues,
    exact_values,
    is_integer,
    number_names,
    placed,
    require_one_each,
    starts_of,
    tidy,
    unknown_vertex,
)
from .libraries import from_library, is_from, weights_for

_positions: "WeakKeyDictionary[Hypergraph, dict[Hashable, int]]" = WeakKeyDictionary()


def _by_name(values: object) -> TypeGuard[ByName]:
    return isinstance(values, Mapping) or is_from(values, "pandas", "Series")


def _from_lists(edges: Foreign, weights: EdgeWeights | None) -> Draft:
    if isinstance(edges, str | bytes) or hasattr(edges, "__fspath__"):
        raise MalformedError("edges: expected edges, not text; read_problem() reads a file")
    if isinstance(edges, Set) and weights is not None:
        raise MalformedError("edges: a set has no order for the weights to follow; give a list")
    rows: list[Foreign]
    if _by_name(edges):
        ids, rows = [name for name, _ in edges.items()], [edge for _, edge in edges.items()]
    else:
        rows = list(edges) if isinstance(edges, Set) else as_list(edges, "edges")
        ids = list(range(len(rows)))

    def place(e: int) -> str:
        return f"edges[{brief(ids[e])}]"

    for e, row in enumerate(rows):
        if isinstance(row, Set):  # In an order that is the same in every run.
            rows[e] = sorted(row) if all(map(is_integer, row)) else sorted(row, key=repr)
        elif not isinstance(row, list | tuple):
            rows[e] = as_list(row, place(e))
    pins = list(chain.from_iterable(rows))
    if not set(map(type, pins)) <= {int, str}:
        for e, row in enumerate(rows):
            for name in row:
                _require_name(name, place(e))
    names, positions = number_names(pins)
    starts = starts_of(list(map(len, rows)))
    return Draft(names, starts, positions, weights_for(ids, weights), place, declared=False)


def _require_name(name: Hashable, place: str) -> None:
    try:
        hash(name)
    except TypeError:
        raise MalformedError(f"{place}: {brief(name)} is not hashable, so not a name") from None
    if isinstance(name, str | tuple) or is_integer(name):
        return
    if name is None or isinstance(name, bool | np.bool_) or str(name) in ("nan", "<NA>", "NaT"):
        raise MalformedError(f"{place}: {brief(name)} cannot be the name of a vertex")


def _require_tidy(draft: Draft) -> Hypergraph:
    """Edges typed in Python are taken at their word: only readers tidy up."""
    try:
        return Hypergraph.from_arrays(draft.names, draft.starts, draft.pins, draft.weights)
    except MalformedError:
        for e in range(len(draft.starts) - 1):
            seen = set()
            for v in draft.pins[draft.starts[e] : draft.starts[e + 1]].tolist():
                if v in seen:
                    name = brief(draft.names[v])
                    raise MalformedError(f"{draft.place(e)}: pin {name} is repeated") from None
                seen.add(v)
        raise


def _rename(draft: Draft, names: Sequence[Hashable], hint: str) -> None:
    """Put the draft over these vertices, which must include its own."""
    position = {name: v for v, name in enumerate(names)}
    for v, name in enumerate(draft.names):
        if name not in position:
            edge = np.searchsorted(draft.starts, np.flatnonzero(draft.pins == v)[:1], "right") - 1
            place = draft.place(int(edge[0])) if len(edge) else "edges"
            raise MalformedError(f"{place}: vertex {brief(name)} is {hint}")
    moved = np.array([position[name] for name in draft.names], dtype=np.int64)
    draft.names, draft.pins = names, moved[draft.pins]


def _align(draft: Draft, count: int, place: str) -> None:
    """Make the order of the vertices the one that a list of so many values surely has."""
    integers = isinstance(draft.names, range) or all(map(is_integer, draft.names))
    names = cast(Sequence[int], draft.names)
    remedy = f"give {place} as a dict by name, or their order as vertices=[...]"
    if integers and not draft.declared:
        hint = f"out of range: as {place} is a list of {count}, pins count from 0; or {remedy}"
        _rename(draft, range(count), hint)
    elif not draft.declared or (integers and list(names) != sorted(names)):
        raise MalformedError(f"{place}: a list does not say which vertex has which value; {remedy}")


def _hypergraph(
    edges: Edges,
    weights: EdgeWeights | None,
    vertices: Iterable[Hashable] | None,
    listed: tuple[int, str] | None,
) -> Hypergraph:
    if isinstance(ready := getattr(edges, "hypergraph", edges), Hypergraph):
        if weights is not None or vertices is not None:
            raise MalformedError("a Hypergraph already has its own weights and vertices")
        return ready
    notes: list[str] = []
    foreign = from_library(edges, weights, notes.append)
    draft = foreign or _from_lists(edges, weights)
    if vertices is not None:
        names = Hypergraph(vertices, []).names
        _rename(draft, names, "not among the vertices")
    elif listed:
        _align(draft, *listed)
    draft.declared = True  # From here on, the order is that of ``names``.
    graph = tidy(draft, notes.append)[0] if foreign else _require_tidy(draft)
    for note in notes:
        warnings.warn(note, stacklevel=4)
    return graph


def as_hypergraph(
    edges: Edges, weights: EdgeWeights | None = None, vertices: Iterable[Hashable] | None = None
) -> Hypergraph:
    """A hypergraph from any supported object."""
    return _hypergraph(edges, weights, vertices, None)


def hypergraph_with_values(
    edges: Edges,
    values: VertexValues,
    place: str,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    *,
    missing_is_zero: bool = True,
) -> tuple[Hypergraph, Vector]:
    """A hypergraph and a vector that were given together.

    The caller has not seen the order of the vertices, so a list must leave no doubt about it.
    """
    listed = None
    if not _by_name(values):
        values = _listed(values, place)
        listed = len(values), place
    graph = _hypergraph(edges, weights, vertices, listed)
    return graph, vertex_vector(graph, values, place, missing_is_zero)


def vertex_position(graph: Hypergraph, name: Hashable) -> int:
    """The position of the vertex that has this name."""
    _require_name(name, "vertex")
    if isinstance(graph.names, range):
        if is_integer(name) and int(name) in graph.names:
            return graph.names.index(int(name))
    else:
        if graph not in _positions:
            _positions[graph] = {known: v for v, known in enumerate(graph.names)}
        if name in _positions[graph]:
            return _positions[graph][name]
    raise MalformedError(unknown_vertex(graph, name))


def _listed(values: VertexValues, place: str) -> Vector:
    if is_from(values, "pandas", "DataFrame"):
        raise MalformedError(f"{place}: expected one column of the frame, as a Series by name")
    if isinstance(values, np.ndarray) and values.ndim == 2 and 1 in values.shape:
        values = np.asarray(values).ravel()
    return exact_values(values, place)


def vertex_vector(
    graph: Hypergraph, values: VertexValues, place: str, missing_is_zero: bool
) -> Vector:
    """A list or array in the order of ``graph.names``, or a dict or Series by name.

    Raises:
        NotFiniteError, WrongLengthError, MalformedError: as ``read_values`` does.
    """
    if not _by_name(values):
        return require_one_each(graph, _listed(values, place), f"{place}: ")
    given: dict[int, Number] = {}
    for name, value in values.items():
        try:
            v = vertex_position(graph, name)
        except MalformedError as error:
            raise MalformedError(f"{place}: {error}") from None
        if v in given:
            raise MalformedError(f"{place}: the name {brief(name)} is repeated")
        given[v] = value
    try:
        vector = exact_values(list(given.values()), place)
    except MalformedError:
        for v, value in given.items():  # The same error, with the name as its place.
            try:
                exact_values([value], "")
            except MalformedError as error:
                reason = str(error).partition(": ")[2]
                raise type(error)(f"{place}[{brief(graph.names[v])}]: {reason}") from None
        raise
    return placed(graph, vector, list(given), missing_is_zero, f"{place}: ")
