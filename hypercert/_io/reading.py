"""From a path to a hypergraph: check the options, find the format, read it and tidy up."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from certify import Hypergraph, MalformedError
from certify.internal import FilePath, brief, parse_problem_parts

from .._read_options import (
    CHOICES,
    DELIMITERS,
    FOR_EVERY_FILE,
    FORMATS,
    OPTION_NAMES,
    ReadOptions,
    flag,
)
from .formats import (
    detect_format,
    read_edge_list,
    read_hif,
    read_hmetis,
    read_incidence,
    read_matrix_market,
    read_nverts,
    read_patoh,
)
from .model import Draft, Reading, direct, tidy
from .sources import Input, Source, opened

_READERS: dict[str, Callable[[Source], Draft]] = {
    "hmetis": read_hmetis,
    "patoh": read_patoh,
    "hif": read_hif,
    "edges": read_edge_list,
    "incidence": read_incidence,
    "nverts": read_nverts,
    "mtx": read_matrix_market,
}


def read_options(given: dict[str, Any]) -> ReadOptions:
    """The options, once each is known to be valid."""
    for name, value in given.items():
        if name not in OPTION_NAMES:
            raise MalformedError(
                f"no option is called {brief(name)}: use {', '.join(OPTION_NAMES)}"
            )
        if name in CHOICES and value not in (None, *CHOICES[name]):
            raise MalformedError(f"{flag(name)} {brief(value)}: use {', '.join(CHOICES[name])}")
    options = ReadOptions(**given)
    if options.delimiter not in (None, *DELIMITERS, *DELIMITERS.values(), ":"):
        raise MalformedError(f"--delimiter {brief(options.delimiter)}: use {', '.join(DELIMITERS)}")
    rows = options.skip_rows
    if rows is not None and (type(rows) is not int or not 0 <= rows < 2**31):
        raise MalformedError(f"--skip-rows {brief(rows)}: expected a count of lines")
    return options


def read_file(path: Input, options: ReadOptions) -> Reading:
    with opened(path, options) as source:
        name = options.format or detect_format(source)
        for option in options.given():
            if option not in ("format", *FOR_EVERY_FILE, *FORMATS[name]):
                raise MalformedError(f"{flag(option)} does not apply to the format {name}")
        if name == "problem":
            graph, *parts = parse_problem_parts(source.text)
            return Reading(graph, name, source.notes, {}, *parts)
        draft = _READERS[name](source)
        del source.text
        direct(draft, replace(options, undirected=False), source.note)
        graph, dropped = tidy(draft, source.note)
        return Reading(graph, name, source.notes, dropped)


def read_hypergraph(path: FilePath, **options: object) -> Hypergraph:
    """Read a hypergraph in any supported format; ``"-"`` is standard input.

    The options are the command line's, with underscores: ``format="hmetis"``,
    ``weight_column="last"`` and so on. Whatever is dropped or assumed gives a warning.

    Raises:
        InputError: if the file is unreadable, malformed, ambiguous or past a limit.
    """
    return read_file(path, read_options(options)).graph
