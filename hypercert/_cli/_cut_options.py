"""Lists of vertices on the command line, and the options that pose a cut."""

import argparse
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certify import Hypergraph


def add_terminal_arguments(parser: argparse._ActionsContainer) -> None:
    for flag, purpose in (("--source", "the set holds"), ("--sink", "it does not hold")):
        text = f"{purpose} these vertices; @FILE has one a line"
        parser.add_argument(flag, nargs="+", action="extend", metavar="V", help=text)


def typed_vertices(
    words: Iterable[str],
    graph: "Hypergraph",
    options: argparse.Namespace,
    find: Callable[[str], Hashable] | None = None,
) -> list[Hashable]:
    """Their names, each once. @FILE is a file of them, unless a vertex has that name."""
    from certify import InputError

    from .._io import find_vertex, label, lookup, read_vertex_set

    names: list[Hashable] = []
    for word in words:
        if word[:1] == "@" and word[1:] and lookup(graph, word) is None:
            if not (listed := read_vertex_set(word[1:], graph, options)):
                raise InputError(f"{label(word[1:])}: it names no vertex")
            names += [graph.names[v] for v in listed]
        else:
            names.append(find(word) if find else graph.names[find_vertex(graph, word)])
    return list(dict.fromkeys(names))
