"""From a file and options to a problem, for the commands, ``read_problem`` and the gate alike."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from certify import Bound, Hypergraph, MalformedError, Vector, exact
from certify.internal import FilePath, Number, SplitRule, brief

from .._io import (
    Edges,
    Input,
    Reading,
    Snapshot,
    VertexValues,
    find_vertex,
    label,
    read_file,
    read_named_values,
    read_options,
    read_square_matrix,
    read_values,
    snapshot,
    tell,
    vertex_position,
)
from .._read_options import ReadOptions, flag
from .bounds import INFINITIES, PerVertex
from .linear_system import graph_and_mass
from .problem import Problem, pair_demand

_BOUNDS = ("fixed", "at_least", "at_most")
_NUMBER_OR_FILE = ("mass", "at_least", "at_most")


@dataclass(frozen=True)
class ProblemOptions:
    """What is said of a problem besides its file. Each field is a flag of the command line."""

    demand: Input | VertexValues | None = None
    pair: Sequence[str] | None = None  # as typed
    lam: Number | None = None
    balance: bool = False
    reading: ReadOptions = field(default_factory=ReadOptions)
    fixed: Input | VertexValues | None = None
    mass: Input | PerVertex | None = None
    at_least: Input | PerVertex | None = None
    at_most: Input | PerVertex | None = None
    system: bool = False
    snap: bool = False
    cost: str | None = None
    split: SplitRule | None = None

    def __post_init__(self) -> None:
        if self.system and (self.cost not in (None, "quadratic") or self.split is not None):
            raise MalformedError(
                "--cost and --split do not apply with --system: Ax = b has neither"
            )
        if self.snap and not self.system:
            raise MalformedError("--snap applies only to the matrix of a --system")
        if self.system and (self.mass is not None or self.lam is not None):
            raise MalformedError(
                "--mass and --lambda do not apply with --system: add to the matrix's diagonal"
            )

    def files(self) -> dict[str, Input]:
        """The fields that name a file. Text that is a number is never a file's name."""
        found = {}
        for name in ("demand", "fixed", *_NUMBER_OR_FILE):
            given = getattr(self, name)
            if name in _NUMBER_OR_FILE and isinstance(given, str) and _is_number(given, name):
                continue
            if isinstance(given, str | os.PathLike | Snapshot):
                found[name] = given
        return found

    def with_files_read(self) -> Self:
        """A copy that holds the files' bytes, with which posing opens nothing."""
        read: dict[str, Any] = {name: snapshot(file) for name, file in self.files().items()}
        return replace(self, **read)


def _is_number(text: str, name: str) -> bool:
    try:
        exact(text, flag(name))
    except MalformedError:
        if text in INFINITIES:
            return True
        if text != "-" and not os.path.exists(text):
            raise MalformedError(f"{flag(name)} {brief(text)}: not a number, nor a file") from None
        return False
    return True


def load_problem(file: Input, options: ProblemOptions) -> Problem:
    return pose(read_input(file, options), options)


def read_input(file: Input | Edges, options: ProblemOptions) -> Reading:
    """A hypergraph, a problem file or, with ``system``, a matrix."""
    if not options.system:
        return read_file(file, options.reading)
    if not isinstance(file, str | os.PathLike | Snapshot):
        raise MalformedError("system=True reads a file; Problem.from_matrix takes a matrix")
    matrix = read_square_matrix(file, options.reading)
    notes: list[str] = []
    try:
        graph, mass = graph_and_mass(matrix, options.snap, notes.append)
    except MalformedError as error:
        raise MalformedError(f"{label(file)}: {error}") from None
    for note in notes:
        tell(f"{label(file)}: {note}")
    return Reading(graph, "system", notes, mass=mass, layout="a vertex for each row")


def pose(reading: Reading, options: ProblemOptions, demand_optional: bool = False) -> Problem:
    """The problem of a file. What a problem file leaves out may be given, and nothing else."""
    _refuse_restating(reading, options)
    graph, files = reading.graph, options.files()

    def given(name: str) -> Any:
        """From the option's file, or the option itself, or else the problem file."""
        if name not in files:
            value = getattr(options, name)
            return getattr(reading, name, None) if value is None else value
        if name in ("demand", "mass"):
            return read_values(files[name], graph, missing_is_zero=True, options=options.reading)
        no_bound = {"at_least": "-inf", "at_most": "inf"}.get(name)
        return Bound.at(graph.n, *read_named_values(files[name], graph, options.reading, no_bound))

    bounds = {name: given(name) for name in _BOUNDS}
    if options.pair is not None:
        demand = pair_demand(graph, *(find_vertex(graph, text) for text in options.pair))
    elif (demand := given("demand")) is None:
        if not demand_optional and not any(map(_binds, bounds.values())):
            raise MalformedError(
                "a system needs its right-hand side: give --demand FILE"
                if options.system
                else "a hypergraph needs a demand: give --demand FILE, --pair U V or --fixed FILE"
            )
        demand = Vector(np.zeros(graph.n, dtype=int))
    terms = {name: given(name) for name in ("lam", "mass")} | {
        "cost": cost_of(reading, options.cost)
    }
    return Problem(graph, demand, balance=options.balance, split=options.split, **terms, **bounds)


def cost_of(reading: Reading, cost: str | None) -> str:
    """The cost that was asked for, or else the file's. A file's linear cost is never overridden."""
    if reading.cost != "quadratic" and cost not in (None, reading.cost):
        raise MalformedError(f"--cost does not apply: the problem file has the {reading.cost} cost")
    return reading.cost if cost is None else cost


def _binds(bound: object) -> bool:
    return bool(bound.present.any()) if isinstance(bound, Bound) else bound is not None


def _refuse_restating(reading: Reading, options: ProblemOptions) -> None:
    def stated(vector: Vector | None) -> bool:
        return vector is not None and bool(vector.numerators.any())

    if stated(reading.demand) and (options.demand is not None or options.pair is not None):
        raise MalformedError("--demand and --pair do not apply: the problem file has its demand")
    lam = options.lam
    if lam is not None and exact(reading.lam, "lambda") not in (0, exact(lam, "--lambda")):
        raise MalformedError("--lambda does not apply: the problem file has another lambda")
    if stated(reading.mass) and options.mass is not None:
        raise MalformedError("--mass does not apply: the problem file has its masses")
    if _binds(reading.at_least) or _binds(reading.at_most):
        for name in (name for name in _BOUNDS if getattr(options, name) is not None):
            raise MalformedError(f"{flag(name)} does not apply: the problem file has its bounds")


def _named(graph: Hypergraph, name: Hashable) -> int:
    """A vertex by its name or, failing that, by the way the file spells it."""
    try:
        return vertex_position(graph, name)
    except MalformedError:
        return find_vertex(graph, str(name))


def read_problem(
    path: FilePath | Edges,
    demand: FilePath | VertexValues | None = None,
    pair: Sequence[Hashable] | None = None,
    lam: Number | None = None,
    balance: bool = False,
    *,
    fixed: FilePath | VertexValues | None = None,
    mass: FilePath | PerVertex | None = None,
    at_least: FilePath | PerVertex | None = None,
    at_most: FilePath | PerVertex | None = None,
    system: bool = False,
    snap: bool = False,
    cost: str | None = None,
    split: SplitRule | None = None,
    **options: Any,
) -> Problem:
    """Read a problem from files, as the command line does.

    Args:
        path: a problem file, or a hypergraph in any supported format; or a frame or matrix
            that needs the options.
        demand: the path of a file of values, a dict by name, or a list.
        pair: two vertices (u, v), for a demand of +1 at u and −1 at v.
        lam: λ ≥ 0.
        balance: subtract the mean of the demand wherever it must sum to 0.
        fixed: a path, or values as for ``Problem``.
        mass: a path, a number, or values as for ``Problem``.
        at_least: the same, for lower bounds.
        at_most: the same, for upper bounds.
        system: the file is the matrix of Ax = b, and ``demand`` is b.
        snap: as for ``Problem.from_matrix``.
        cost: as for ``Problem``. The default is a problem file's own, or else quadratic.
        split: as for ``Problem``.
        **options: those of ``read_hypergraph``.

    Returns:
        The problem. What a problem file leaves out may be given, and nothing else.

    Raises:
        InputError: if a file is unreadable, malformed, ambiguous, infeasible or past a limit.

    Examples:
        >>> hypercert.read_problem("circuit.hgr", pair=(1, 400)).n
        400
    """
    if demand is not None and pair is not None:
        raise MalformedError("give a demand or a pair, not both")
    if pair is not None and not (isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2):
        raise MalformedError("pair: expected two vertices")
    settings = ProblemOptions(
        demand=demand,
        lam=lam,
        balance=balance,
        reading=read_options(options),
        fixed=fixed,
        mass=mass,
        at_least=at_least,
        at_most=at_most,
        system=system,
        snap=snap,
        cost=cost,
        split=split,
    )
    reading = read_input(path, settings)
    if pair is not None:
        ends = (_named(reading.graph, name) for name in pair)
        settings = replace(settings, demand=pair_demand(reading.graph, *ends))
    return pose(reading, settings)
