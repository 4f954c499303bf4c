"""The benchmark's runs, the most important first."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from ..cases import DATA, DEMANDS, FAMILIES, GENERAL, PLAIN_GRAPHS, REAL
from ..hard_cases import HARD_CASES
from .record import BASELINE, OURS, Job, Record, Result
from .tasks import MANY_COMPONENTS, OBSTACLE_GRID, STRIP, TWENTY_PINS

RTOLS = ("1e-6", "1e-9")
QP_PEERS = ("Clarabel", "PIQP")
SYSTEM_PEERS = ("approx-chol", "PyAMG")

_LIMIT_RATIO = 2  # A peer is stopped once it has clearly lost.
_LONGEST = 300.0  # Seconds, for any run.
_MOST_PINS_FOR_QP = 130_000  # And on the public data up to here, a peer may finish.


@dataclass(frozen=True)
class Scale:
    """How large a benchmark is."""

    public: tuple[str, ...]  # each with every demand
    sizes: tuple[int, ...]  # of the families; the last gets only a dense demand
    applications: tuple[str, ...]  # PageRank runs on each, and heat on the first
    general: tuple[str, ...]
    plain_pins: int
    compiling: tuple[tuple[str, str, int], ...]
    least_limit: float  # seconds for any peer
    patience: float  # seconds for a peer on the smaller public hypergraphs
    hard_share: float = 1
    qp_peers: tuple[str, ...] = QP_PEERS


_SMALL, _GIVES_UP = ("random", "pair", 1000), ("spread", "dense", 50_000)
SCALES = {
    "full": Scale(
        public=tuple(REAL),
        sizes=(50_000, 500_000, 5_000_000),
        applications=("ibm01", "walmart-trips"),
        general=("ibm01", "ibm14"),
        plain_pins=10**6,
        compiling=(_SMALL, _GIVES_UP),
        least_limit=2,
        patience=_LONGEST,
    ),
    "quick": Scale(
        public=tuple(REAL)[:4],
        sizes=(5000, 50_000),
        applications=("contracted_ibm01",),
        general=("contracted_ibm01",),
        plain_pins=10**5,
        compiling=(_SMALL,),
        least_limit=0.4,
        patience=0.4,
        hard_share=0.2,
        qp_peers=QP_PEERS[:1],
    ),
}


def jobs(scale: Scale, parts: Iterable[str]) -> list[Job]:
    """Each of our runs comes before those of its peers, whose limits depend on it."""
    listed = dict.fromkeys(job for part in parts for job in PARTS[part](scale))
    return [job for job in listed if job.source not in REAL or DATA.is_dir()]


def limit(job: Job, record: Record, scale: Scale) -> float | None:
    """The seconds that a job may take, or None if it is not worth running."""
    if job.solver in (OURS, BASELINE):
        return _LONGEST
    ours = record[replace(job, solver=OURS)]
    if job.solver in SYSTEM_PEERS:
        return max(scale.least_limit, 2 * _LIMIT_RATIO * ours.seconds)
    if job.solver in QP_PEERS and job.demand not in GENERAL and ours.pins > _MOST_PINS_FOR_QP:
        return None
    least = scale.patience if may_finish(job, ours) else scale.least_limit
    return max(least, _LIMIT_RATIO * ours.seconds)


def may_finish(job: Job, ours: Result) -> bool:
    """Whether the peers are given time to finish this job."""
    return job.source in REAL and ours.pins <= _MOST_PINS_FOR_QP


def _public(scale: Scale) -> list[Job]:
    return [Job(OURS, "solve", name, demand) for name in scale.public for demand in DEMANDS]


def _families(scale: Scale) -> list[Job]:
    return [
        Job(OURS, "solve", family, demand, size)
        for family in FAMILIES
        for size in scale.sizes[:-1]
        for demand in DEMANDS
    ]


def _with_baseline(ours: Iterable[Job]) -> Iterator[Job]:
    for job in ours:
        yield from (job, replace(job, solver=BASELINE))


def _applications(scale: Scale) -> Iterator[Job]:
    for name in scale.applications:
        for seeds in ("one seed", "all"):
            yield Job(OURS, "pagerank", name, seeds, rtol="")
    yield Job(OURS, "heat", scale.applications[0], rtol="")


def _growth(scale: Scale) -> Iterator[Job]:
    for family in FAMILIES:
        yield from (Job(OURS, "solve", family, "dense", size) for size in scale.sizes)


def _plain_graphs(scale: Scale) -> Iterator[Job]:
    for graph in PLAIN_GRAPHS:
        for solver in (OURS, *SYSTEM_PEERS):
            yield Job(solver, "system", graph, "dense", scale.plain_pins)
        for task in ("gate", "check"):
            yield Job(OURS, task, graph, "dense", scale.plain_pins)


def _against_pdhg(scale: Scale) -> Iterator[Job]:
    for job in (*_public(scale), *_families(scale)):
        for rtol in RTOLS:
            yield from (replace(job, solver=solver, rtol=rtol) for solver in (OURS, "PDHG"))


def _general(scale: Scale) -> Iterator[Job]:
    for name in scale.general:
        yield Job(OURS, "solve", name, "pair")
        for kind in GENERAL:
            yield from (Job(solver, "solve", name, kind) for solver in (OURS, "Clarabel"))


def _hard(scale: Scale) -> Iterator[Job]:
    shapes = [("solve", name, sizes) for name, (_, sizes) in HARD_CASES.items()]
    shapes += [("cluster", STRIP, (10**5, 10**6)), ("responses", MANY_COMPONENTS, (10**5, 10**6))]
    for task, name, sizes in shapes:
        for pins in (int(size * scale.hard_share) for size in sizes):
            if pins <= scale.sizes[-1]:
                yield Job(OURS, task, name, "", pins)
                yield Job(OURS, "solve", "random", "pair", pins)


def _tiny_and_exact(scale: Scale) -> Iterator[Job]:
    yield from (Job(solver, "solve", TWENTY_PINS) for solver in (OURS, "Clarabel"))
    for case in (("random", "dense", 5000), (OBSTACLE_GRID, "", int(17_688 * scale.hard_share))):
        yield Job(OURS, "solve", *case)
        yield from _with_baseline([Job(OURS, "exact", *case)])


def _features(scale: Scale) -> Iterator[Job]:
    for job in (
        Job(OURS, "solve", scale.general[0], "pair", rtol="1e-60"),
        Job(OURS, "solve", "house-committees", "pair", rtol="1e-400"),
        *(Job(OURS, "support", scale.general[0], demand) for demand in DEMANDS[:2]),
    ):
        yield from (replace(job, task="solve", rtol="1e-9"), *_with_baseline([job]))
    for task in ("solve command", "check command"):
        yield Job(OURS, task, scale.general[-1], "pair")


def _against_qp_solvers(scale: Scale) -> Iterator[Job]:
    for job in (*_public(scale), *_families(scale)):
        yield from (replace(job, solver=peer) for peer in scale.qp_peers)


PARTS: dict[str, Callable[[Scale], Iterable[Job]]] = {
    "public": lambda scale: _with_baseline(_public(scale)),
    "applications": lambda scale: _with_baseline(_applications(scale)),
    "compiling": lambda scale: _with_baseline(Job(OURS, "compile", *c) for c in scale.compiling),
    "families": lambda scale: _with_baseline(j for j in _families(scale) if j.demand == "dense"),
    "growth": _growth,
    "plain": _plain_graphs,
    "pdhg": _against_pdhg,
    "general": _general,
    "hard": _hard,
    "tiny-and-exact": _tiny_and_exact,
    "options": _features,
    "qp": _against_qp_solvers,
}
