"""The problem of a case: what the flags of ``solve`` pose, or a least cut."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields

from certify import Hypergraph, InputError, exact

from ..._core import ProblemOptions, cut_problem, pose, read_input, with_split
from ..._io import (
    Input,
    Reading,
    find_vertex,
    lookup,
    read_network,
    read_values,
    read_vertex_set,
    snapshot,
    vertex_position,
)
from ..._read_options import flag
from ..cuts import Capacities

_OF_A_CUT = ("demand", "reading", "cost", "split")


@dataclass(frozen=True)
class Terminals:
    """--source and --sink as typed, and the contents of the @FILEs among them."""

    source: tuple[str, ...] = ()
    sink: tuple[str, ...] = ()
    files: dict[str, Input] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.source or self.sink)

    @staticmethod
    def typed(source: Sequence[str], sink: Sequence[str]) -> "Terminals":
        words = (w for w in (*source, *sink) if w[:1] == "@" and os.path.exists(w[1:]))
        return Terminals(tuple(source), tuple(sink), {word: snapshot(word[1:]) for word in words})

    def find(self, word: str, graph: Hypergraph, options: ProblemOptions) -> list[int]:
        if word in self.files and lookup(graph, word) is None:
            return read_vertex_set(self.files[word], graph, options.reading)
        return [find_vertex(graph, word)]


def pose_case(
    file: Input, options: ProblemOptions, terminals: Terminals, is_set: bool
) -> tuple[Reading, Capacities]:
    """It is a cut if there are terminals, or if the answer is a set and nothing says otherwise."""
    others = [
        name
        for name in (part.name for part in fields(options))
        if name not in _OF_A_CUT and getattr(options, name) not in (None, False)
    ]
    others += ["cost"] * (options.cost == "quadratic")
    if terminals and others:
        given = {"lam": "--lambda", "cost": "--cost quadratic"}.get(others[0], flag(others[0]))
        raise InputError(f"{given} does not apply: --source and --sink pose a least cut")
    if (terminals or is_set) and not others:
        reading = read_network(file, options.reading)
        if not _has_vertex_terms(reading):
            return _as_cut(reading, options, terminals)
        if terminals:
            raise InputError("--source and --sink do not apply: the problem file has its own terms")
    else:
        reading = read_input(file, options)
        if (reading.source or reading.sink) and not others and options.demand is None:
            return _as_cut(reading, options, terminals)
    return reading, Capacities(pose(reading, options), None)


def _has_vertex_terms(reading: Reading) -> bool:
    bounds = (bound for bound in (reading.at_least, reading.at_most) if bound is not None)
    massive = reading.mass is not None and reading.mass.bits
    return bool(massive or exact(reading.lam) or any(bound.present.any() for bound in bounds))


def _as_cut(
    reading: Reading, options: ProblemOptions, terminals: Terminals
) -> tuple[Reading, Capacities]:
    graph, demand = reading.graph, reading.demand
    if "demand" in (files := options.files()):
        if demand is not None and demand.bits:
            raise InputError("--demand does not apply: the problem file has its demand")
        demand = read_values(files["demand"], graph, missing_is_zero=True, options=options.reading)

    def side(words: tuple[str, ...], own: Sequence[Hashable]) -> list[int]:
        typed = [v for word in words for v in terminals.find(word, graph, options)]
        return typed if words else [vertex_position(graph, name) for name in own]

    source, sink = side(terminals.source, reading.source), side(terminals.sink, reading.sink)
    if not (source or sink or (demand is not None and demand.bits)):
        raise InputError("a cut needs --source and --sink, or --demand")
    problem = cut_problem(with_split(graph, options.split), source, sink, demand)
    return reading, Capacities(problem, reading.infinity)
