"""From a path to a hypergraph: check the options, find the format, read it and tidy up."""

import os
from collections.abc import Mapping
from typing import IO, cast

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import FilePath, brief, parse_problem_parts

from .._read_options import (
    CHOICES,
    DELIMITERS,
    EDGE_ROLES,
    FOR_EVERY_FILE,
    FORMATS,
    OPTION_NAMES,
    SIDE_ROLES,
    ReadOptions,
    flag,
    normalized,
)
from .containers import (
    GRAPH_KINDS,
    array_table,
    json_document,
    json_edges,
    load,
    load_table,
    sparse_draft,
)
from .finishing import finished
from .formats import GRAMMARS, detect_format
from .model import (
    Draft,
    Edges,
    EdgeWeights,
    Matrix,
    Reading,
    array_matrix,
    as_square,
)
from .objects import read_object
from .questions import read_or_ask
from .sources import Input, Snapshot, Source, opened
from .tables import Table

_LAYOUTS = ("edges", "incidence", "matrix")  # As a --format, these say how to take a table.
_OF_EDGES = ("directed", "undirected", "transpose", "as_graph", "weight_column", "both_ways")


def read_options(given: Mapping[str, object]) -> ReadOptions:
    """The options, once each is known to be valid."""
    for name, value in given.items():
        if name not in OPTION_NAMES:
            raise MalformedError(
                f"no option is called {brief(name)}: use {', '.join(OPTION_NAMES)}"
            )
        if name in CHOICES and value not in (None, *CHOICES[name]):
            raise MalformedError(f"{flag(name)} {brief(value)}: use {', '.join(CHOICES[name])}")
    try:
        options = ReadOptions(**normalized(given))
    except (TypeError, ValueError):
        raise MalformedError(
            "columns: expected a dict, or text such as edge=paper,vertex=author"
        ) from None
    if options.delimiter not in (None, *DELIMITERS, *DELIMITERS.values(), ":"):
        raise MalformedError(f"--delimiter {brief(options.delimiter)}: use {', '.join(DELIMITERS)}")
    for name, rows in (("skip_rows", options.skip_rows), ("footer", options.footer)):
        if rows is not None and (type(rows) is not int or not 0 <= rows < 2**31):
            raise MalformedError(f"{flag(name)} {brief(rows)}: expected a count of lines")
    for name, column in options.columns or ():
        if name not in EDGE_ROLES + SIDE_ROLES or not column:
            raise MalformedError(
                f"--columns {brief(name)}: expected ROLE=COLUMN, such as edge=paper,vertex=2; "
                f"the roles are {', '.join(EDGE_ROLES + SIDE_ROLES)}"
            )
    if options.directed and options.undirected:
        raise MalformedError("give --directed or --undirected, not both")
    return options


def _format(source: Source) -> str | None:
    """The format that was given or is found. None is delimited text."""
    given = source.options.format
    if given in _LAYOUTS:
        found = detect_format(source) if source.kind or source.is_json else None
        if found in ("hif", "problem", "dimacs") or (found == "mtx" and given != "matrix"):
            raise MalformedError(
                f"it is in the format {found}, not {given}; --delimiter reads it as plain text"
            )
        return found
    name = given or detect_format(source)
    if name in (*GRAPH_KINDS, "mtx") and not source.container:
        source.kind = name
    elif given and given not in (*GRAMMARS, "problem", "json", source.kind):
        raise MalformedError(f"it is not in the format {given}")
    return name


def _require_applicable(options: ReadOptions, name: str) -> None:
    for option in options.given():
        of_other_files = option == "columns" and not options.stated(EDGE_ROLES)
        if option not in ("format", *FOR_EVERY_FILE, *FORMATS[name]) and not of_other_files:
            raise MalformedError(f"{flag(option)} does not apply to the format {name}")


def _draft(source: Source, name: str | None) -> tuple[Draft, str]:
    if name in GRAMMARS:
        return GRAMMARS[name](source), name
    found = (
        json_edges(source, json_document(source)) if name == "json" else load(source, of_edges=True)
    )
    if isinstance(found, Matrix):
        if source.options.stated(EDGE_ROLES) or source.options.weight_column:
            raise MalformedError("a sparse matrix has no columns to name")
        return sparse_draft(source, found), name or "matrix"
    from .layouts import table_draft  # Only tables wait for the layouts to load.

    table = found if isinstance(found, Table) else array_table(found, source.first_number)
    draft, layout = table_draft(source, table)
    return draft, name or layout


def _problem_reading(source: Source) -> Reading:
    parts = parse_problem_parts(source.text)
    if source.options.undirected and (graph := parts.graph).directed:
        source.note("dropped the direction of its edges")
        parts = parts._replace(graph=graph.undirected())
    return Reading(format="problem", notes=source.notes, remarks=source.remarks, **parts._asdict())


def _read(source: Source) -> Reading:
    name = _format(source)
    _require_applicable(source.options, name or "edges")
    if name == "problem":
        return _problem_reading(source)
    return finished(source, *_draft(source, name))


def _is_file(given: object) -> bool:
    return isinstance(given, str | bytes | os.PathLike | Snapshot) or hasattr(given, "read")


def read_file(file: Input | IO[str] | IO[bytes] | Edges, options: ReadOptions) -> Reading:
    """The hypergraph in a file or a Python object, with an account of how it was read."""
    if not _is_file(file):
        return read_object(cast(Edges, file), options)
    with opened(cast(Input, file), options, has_input_line=True) as source:
        return read_or_ask(source, _read)


def read_network(
    given: Input | IO[str] | IO[bytes] | Edges,
    options: ReadOptions | None = None,
    weights: EdgeWeights | None = None,
) -> Reading:
    """The same for a cut: what is called ``capacity`` is the weight, if anything is."""
    options = (options or ReadOptions()).for_network()
    if not _is_file(given):
        return read_object(cast(Edges, given), options, weights)
    if weights is not None:
        raise MalformedError("weights: a file has its own")
    return read_file(given, options)


def read_square_matrix(file: Input, options: ReadOptions) -> Matrix:
    """The matrix of a linear system, exactly as its file gives it."""
    with opened(file, options) as source:
        for option in sorted(options.given().keys() & set(_OF_EDGES)):
            raise MalformedError(f"{flag(option)} does not apply with --system")
        name = options.format or (
            detect_format(source) if source.kind or source.suffix in (".hgr", ".graph") else None
        )
        if name in (*GRAMMARS, *GRAPH_KINDS, "problem", "edges", "incidence") or options.stated(
            EDGE_ROLES
        ):
            raise MalformedError(f"--system needs a matrix, not the format {name or 'edges'}")
        found = load_table(source) if source.is_json else load(source)
        if isinstance(found, np.ndarray):
            found = array_matrix(found, source.first_number)
        elif isinstance(found, Table):
            from .layouts import square_table

            found = square_table(source, found)
        return as_square(found)


def read_hypergraph(path: FilePath | IO[str] | IO[bytes] | Edges, **options: object) -> Hypergraph:
    """Read a hypergraph from a file in any supported format, or from a frame or a matrix.

    Whatever is dropped gives a warning. Where the input can be read in several ways,
    the error lists them, each with its options.

    Args:
        path: a path or an open file, or ``"-"`` for standard input; or any object that
            ``Problem`` takes as edges.
        **options: the command line's, with underscores, such as ``format="hmetis"``,
            ``columns={"edge": "paper", "vertex": "author"}``, ``missing=["NA"]``,
            ``sheet="links"``, ``weight_column="last"``, ``transpose=True`` or ``directed=True``.

    Returns:
        The hypergraph, with its vertices under their names in the input.

    Raises:
        InputError: if the input is unreadable, malformed, ambiguous or past a limit.

    Examples:
        >>> import pandas
        >>> frame = pandas.DataFrame({"paper": [1, 1, 2, 2], "author": ["ann", "bo", "bo", "cy"]})
        >>> hypercert.read_hypergraph(frame, columns="edge=paper,vertex=author").names
        ('ann', 'bo', 'cy')
    """
    return read_file(path, read_options(options)).graph
