"""From a file and options to a problem, for the commands, ``read_problem`` and the gate alike."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from certify import Hypergraph, MalformedError, Vector, exact
from certify.internal import FilePath, Number

from .._io import (
    Reading,
    VertexValues,
    find_vertex,
    read_file,
    read_options,
    read_values,
    vertex_position,
    vertex_vector,
)
from .._read_options import ReadOptions
from .problem import Problem, pair_demand


@dataclass(frozen=True)
class ProblemOptions:
    """What is said of a problem besides its file. Each field is a flag of the command line."""

    demand: FilePath | VertexValues | None = None
    pair: tuple[str, str] | None = None  # as typed
    lam: Number | None = None
    balance: bool = False
    reading: ReadOptions = field(default_factory=ReadOptions)


def load_problem(path: FilePath, options: ProblemOptions) -> Problem:
    return pose(read_file(path, options.reading), options)


def pose(reading: Reading, options: ProblemOptions) -> Problem:
    """The problem of a file. What a problem file leaves at 0 may be given, and nothing else."""
    demand, lam = _demand(reading.graph, options), options.lam
    if demand is not None and reading.demand is not None and reading.demand.numerators.any():
        raise MalformedError("--demand and --pair do not apply: the problem file has its demand")
    if lam is not None and exact(reading.lam, "lambda") not in (0, exact(lam, "--lambda")):
        raise MalformedError("--lambda does not apply: the problem file has another lambda")
    demand = reading.demand if demand is None else demand
    if demand is None:
        raise MalformedError("a hypergraph needs a demand: give --demand FILE or --pair U V")
    lam = reading.lam if lam is None else lam
    return Problem(reading.graph, demand, lam=lam, balance=options.balance)


def _demand(graph: Hypergraph, options: ProblemOptions) -> Vector | None:
    if options.pair is not None:
        return pair_demand(graph, *(find_vertex(graph, text) for text in options.pair))
    if isinstance(options.demand, str | os.PathLike):
        return read_values(options.demand, graph, missing_is_zero=True, options=options.reading)
    if options.demand is not None:
        return vertex_vector(graph, options.demand, "demand", missing_is_zero=True)
    return None


def _named(graph: Hypergraph, name: Hashable) -> int:
    """A vertex by its name or, failing that, by the way the file spells it."""
    try:
        return vertex_position(graph, name)
    except MalformedError:
        return find_vertex(graph, str(name))


def read_problem(
    path: FilePath,
    demand: FilePath | VertexValues | None = None,
    pair: Sequence[Hashable] | None = None,
    lam: Number | None = None,
    balance: bool = False,
    **options: Any,
) -> Problem:
    """Read a problem file, or a hypergraph with a demand, as the command line does.

    ``demand`` is a path, a dict by name or a list. ``pair=(u, v)`` puts +1 at u and −1 at v.
    The options are those of ``read_hypergraph``.

    Raises:
        InputError: if a file is unreadable, malformed, ambiguous, infeasible or past a limit.
    """
    if demand is not None and pair is not None:
        raise MalformedError("give a demand or a pair, not both")
    if pair is not None and not (isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2):
        raise MalformedError("pair: expected two vertices")
    settings = read_options(options)
    reading = read_file(path, settings)
    if pair is not None:
        demand = pair_demand(reading.graph, *(_named(reading.graph, name) for name in pair))
    return pose(reading, ProblemOptions(demand, None, lam, balance, settings))
