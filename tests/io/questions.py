"""Answering a reader's questions as a user would: by typing each option that it suggests."""

import re
import shlex

from hypercert import Directed, InputError

from .small import read

_FLAGS = r"--[a-z-]+(?: (?!--|or\b)(?:\"[^\"]*\"|[^\s;]*[^\s;,]))?"


def suggestions(error):
    """The options of each reading in the first line of an error, as keywords."""
    line = str(error).split("\n")[0].partition("give ")[2]
    found = []
    for flags in re.findall(rf"{_FLAGS}(?: {_FLAGS})*", line):
        options = {}
        for flag in re.findall(_FLAGS, flags):
            name, *value = shlex.split(flag)
            value = value[0] if value else True
            options[name[2:].replace("-", "_")] = (
                int(value) if name in ("--skip-rows", "--footer") else value
            )
        found.append(options)
    return found


def readings(path, **options):
    """The one hypergraph in a file or, if it draws a question, that of each answer."""
    try:
        return [read(path, **options)[0]]
    except InputError as error:
        answers = suggestions(error)
        assert answers, error
        return [read(path, **options | answer)[0] for answer in answers]


def spelled(graph):
    """Such as ``a b *2 | b > c d``, for an edge of weight 2 and a directed edge."""

    def pins(edge):
        if isinstance(edge, Directed):
            return f"{pins(edge.tail)} > {pins(edge.head)}"
        return " ".join(str(graph.names[v]).replace(" ", "_") for v in edge)

    edges = zip(graph.edges, graph.weights, strict=True)
    return " | ".join(pins(edge) + f" *{weight}" * (weight != 1) for edge, weight in edges)
