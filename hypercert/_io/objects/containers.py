"""Python objects to hypergraphs and vectors. No library is imported to know its objects."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import cast
from weakref import WeakKeyDictionary

import numpy as np

from certify import Hypergraph, MalformedError, Vector
from certify.internal import Number, as_list, brief

from ..._read_options import ReadOptions
from ..containers import frame_table, sparse_draft
from ..finishing import finished, settle_direction
from ..model import (
    Draft,
    Edges,
    EdgeWeights,
    Foreign,
    Reading,
    VertexValues,
    array_matrix,
    exact_items,
    exact_values,
    is_integer,
    placed,
    require_one_each,
    unknown_vertex,
)
from ..questions import read_or_ask
from ..sources import Source, tell
from ..tables import Table, grid_of
from .libraries import from_library
from .lists import from_lists, is_by_name, is_from, require_name, require_tidy, weights_for

_FLAG = r"--(?:(transpose|as-graph|directed|undirected)|([a-z-]+) (\"[^\"]*\"|[^\s;]+))"
_positions: "WeakKeyDictionary[Hypergraph, dict[Hashable, int]]" = WeakKeyDictionary()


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


def _keywords(flags: re.Match[str]) -> str:
    pairs = re.findall(_FLAG, flags[0])
    names = [(switch or name).replace("-", "_") for switch, name, _ in pairs]
    values = [repr(value.strip('"')) if value else "True" for _, _, value in pairs]
    return ", ".join(map("{}={}".format, names, values))


def _in_python(message: str) -> str:
    """A message that names flags, with the calls that give them to an object."""
    found = dict.fromkeys(map(_keywords, re.finditer(rf"{_FLAG}(?: {_FLAG})*", message)))
    calls = [f"hypercert.read_hypergraph(edges, {keywords})" for keywords in found]
    if "\n" in message:
        return "\n    ".join([f"{message}\n  In Python:", *calls])
    return f"{message} (in Python: {calls[0]})" if calls else message


def _is_tabular(edges: Foreign, options: ReadOptions) -> bool:
    """Whether it is a frame or a matrix. A list or a dense array is one only by an option."""
    if isinstance(edges, np.ndarray | list | tuple):
        return bool(options.given().keys() - {"directed", "undirected"})
    sparse = any(is_from(edges, "scipy.sparse", name) for name in ("sparray", "spmatrix"))
    return sparse or is_from(edges, "pandas", "DataFrame")


def _tabular_draft(
    edges: Foreign, source: Source, weights: EdgeWeights | None, count: int | None
) -> Draft:
    from ..layouts import table_draft  # Only tables wait for the layouts to load.

    if hasattr(edges, "tocoo") and not is_from(edges, "pandas", "DataFrame"):
        m, n = (matrix := array_matrix(edges)).shape
        settled = m != n and count == n
        settled |= weights is not None and (m != n or matrix.is_symmetric())
        draft = sparse_draft(source, matrix, settled)
    elif isinstance(edges, np.ndarray | list | tuple):
        rows = (as_list(row, f"edges[{e}]") for e, row in enumerate(edges))
        draft = table_draft(source, Table(grid_of(enumerate(rows), typed=True), header=[]))[0]
    else:
        if weights is not None and not source.options.weight_column:
            source.settle(weight_column="none")
        draft = table_draft(source, source.once("frame", lambda: frame_table(edges)))[0]
    if weights is not None:
        draft.weights = weights_for(draft.ids or range(len(draft.starts) - 1), weights)
    return draft


def read_object(
    edges: Edges,
    options: ReadOptions,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    listed: tuple[int, str] | None = None,
) -> Reading:
    """The hypergraph of any supported object. ``listed``: the length and name of a list."""
    if isinstance(ready := getattr(edges, "hypergraph", edges), Hypergraph):
        if weights is not None or vertices is not None or options.given():
            raise MalformedError("a Hypergraph already has its own weights and vertices")
        return Reading(ready, "python")

    def read(source: Source) -> Reading:
        foreign: Draft | None
        if tabular:
            foreign = _tabular_draft(edges, source, weights, listed and listed[0])
        else:
            foreign = from_library(edges, weights, source)
        draft = foreign or from_lists(edges, weights, source.guess)
        if vertices is not None:
            _rename(draft, names, "not among the vertices")
        elif listed:
            _align(draft, *listed)
        draft.declared = True  # From here on, the order is that of ``names``.
        if foreign or options.directed:
            return finished(source, draft, "python")
        settle_direction(source, draft)
        return Reading(require_tidy(draft), "python", source.notes)

    if options.header:
        raise MalformedError("header= applies to files only; a frame's columns are its header")
    tabular = _is_tabular(edges, options)
    for option in () if tabular else sorted(options.given().keys() - {"directed", "undirected"}):
        raise MalformedError(f"{option}= applies to frames, matrices and lists of rows only")
    names = () if vertices is None else Hypergraph(vertices, []).names
    try:
        reading = read_or_ask(source := Source(None, options), read)
    except MalformedError as error:
        if not tabular:
            raise
        raise MalformedError(f"edges: {_in_python(str(error))}") from None
    reading.notes[:] = map(_in_python, reading.notes)
    for note in (*reading.notes, *map(_in_python, source.guesses)):
        tell(note)
    return reading


def as_hypergraph(
    edges: Edges, weights: EdgeWeights | None = None, vertices: Iterable[Hashable] | None = None
) -> Hypergraph:
    """A hypergraph from any supported object."""
    return read_object(edges, ReadOptions(), weights, vertices).graph


def reading_with_values(
    edges: Edges,
    options: ReadOptions,
    values: VertexValues,
    place: str,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
) -> tuple[Reading, Vector]:
    """A hypergraph and a vector that were given together. A vertex that is left out has 0.

    The caller has not seen the order of the vertices, so a list must leave no doubt about it.
    """
    listed = None
    if not is_by_name(values):
        values = _listed(values, place)
        listed = len(values), place
    reading = read_object(edges, options, weights, vertices, listed)
    return reading, vertex_vector(reading.graph, values, place, missing_is_zero=True)


def hypergraph_with_values(
    edges: Edges,
    values: VertexValues,
    place: str,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    options: ReadOptions | None = None,
) -> tuple[Hypergraph, Vector]:
    options = options or ReadOptions()
    reading, vector = reading_with_values(edges, options, values, place, weights, vertices)
    return reading.graph, vector


def vertex_position(graph: Hypergraph, name: Hashable) -> int:
    """The position of the vertex that has this name."""
    require_name(name, "vertex")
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
    if hasattr(values, "toarray") and hasattr(values, "shape"):  # A vector of SciPy's.
        if sum(size != 1 for size in values.shape) > 1:
            raise MalformedError(
                f"{place}: expected a vector, not a matrix of shape {values.shape}"
            )
        return array_matrix(cast(Foreign, values).reshape(1, -1)).flat()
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
    if not is_by_name(values):
        vector = _listed(values, place)
        require_one_each(graph, len(vector), f"{place}: ")
        return vector
    given: dict[int, Number] = {}
    for name, value in values.items():
        try:
            v = vertex_position(graph, name)
        except MalformedError as error:
            raise MalformedError(f"{place}: {error}") from None
        if v in given:
            raise MalformedError(f"{place}: the name {brief(name)} is repeated")
        given[v] = value
    names = [graph.names[v] for v in given]
    vector = exact_items(list(given.values()), lambda i: f"{place}[{brief(names[i])}]")
    return placed(graph, vector, list(given), missing_is_zero, f"{place}: ")
