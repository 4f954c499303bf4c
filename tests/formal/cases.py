"""The questions that both checkers are asked."""

from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from .alterations import alter, displace, file_bytes, loosen
from .barriers import add_bars
from .pairs import KINDS, optimal_pair, sides, small, spread

FIXTURES = Path(__file__).parents[2] / "fixtures"
TOLERANCES = [
    {},
    {"atol": "0"},
    {"atol": "1/10"},
    *({"rtol": rtol} for rtol in ("1e-3", "1/20", "1/4", "1", "4")),
    {"rtol": "1/10", "atol": "1/100"},
]
FATES = {
    "optimal": 10,
    "loosened": 25,
    "altered": 53,
    "damaged problem": 6,
    "damaged certificate": 6,
}


@dataclass
class Case:
    """The files and flags of one run of the command."""

    kind: str
    problem: bytes
    certificate: bytes | None
    tolerance: dict[str, str] = field(default_factory=dict)
    points: dict[str, bytes] = field(default_factory=dict)  # "rival" or "gate"
    sets: dict[str, list[int]] = field(default_factory=dict)  # "cut" or "unbounded"
    is_optimal: bool = False
    at_threshold: bool = False  # Whether to ask again, with a tolerance that is met exactly.


def fixture_cases():
    """Every certificate against every problem, valid or not."""
    folders = ("valid", "invalid", "malformed")
    files = [path for folder in folders for path in sorted((FIXTURES / folder).glob("*.json"))]
    problems = [path for path in files if "problem" in path.name.split(".")]
    for problem in problems:
        for certificate in files:
            if certificate not in problems:
                yield Case("fixtures", problem.read_bytes(), certificate.read_bytes())


def generated_cases(count, seed):
    random = Random(seed)
    for _ in range(count):
        kind = random.choices(list(KINDS), [1 if "long" in KINDS[k] else 6 for k in KINDS])[0]
        features = set(KINDS[kind])
        problem, certificate = optimal_pair(random, KINDS[kind])
        if "unit box" in features:
            yield _cut_case(random, problem, certificate)
        if random.random() < 0.4:
            yield _comparison_case(random, features, problem, certificate)
        yield _pair_case(random, kind, problem, certificate)
        if features & {"directed", "bounds", "linear"} and random.random() < 0.6:
            yield _free_set_case(random, problem)


def _chance_of_bars(features):
    """Counted edges have none under the quadratic cost, which is an error to be compared too."""
    return 0.03 if "counted" in features and "linear" not in features else 0.5


def _pair_case(random, kind, problem, certificate):
    """This one changes the files in place."""
    fate = random.choices(list(FATES), list(FATES.values()))[0]
    tolerance = random.choice(TOLERANCES)
    has_bars = fate != "optimal" and random.random() < _chance_of_bars(KINDS[kind])
    if has_bars:
        add_bars(random, problem, certificate)
        fate = random.choice([fate, fate, "kept"])
    if fate != "optimal" and random.random() < (0.5 if has_bars else 0.02):
        tolerance = tolerance | {"xtol": random.choice(["0", "1/100", "1", "100"])}
    if fate == "loosened":
        loosen(random, problem, certificate)
    elif fate == "altered":
        alter(random, problem, certificate)
    return Case(
        kind,
        file_bytes(random, problem, damaged=fate == "damaged problem"),
        file_bytes(random, certificate, damaged=fate == "damaged certificate"),
        tolerance,
        is_optimal=fate == "optimal",
        at_threshold=random.random() < 0.1,
    )


def _comparison_case(random, features, problem, certificate):
    """A second point: a rival for a worse x, or an x for the gate to judge."""
    certificate, point = deepcopy(certificate), list(certificate["x"])
    flag, tolerance = random.choice(["rival", "gate"]), random.choice(TOLERANCES)
    if flag == "gate" and random.random() < _chance_of_bars(features):
        add_bars(random, problem, certificate)
    if flag == "rival" or random.random() < 0.7:
        loosen(random, problem, certificate)
    if flag == "gate" or random.random() < 0.5:
        displace(random, problem, point)
    if flag == "rival" and random.random() < 0.2:  # Both are poor, so OPT may be far below them.
        displace(random, problem, certificate["x"], by=2 + small(random, 1))
        displace(random, problem, point, by=small(random, 0) / 16)
        tolerance = {"rtol": random.choice(["1", "3/2", "4", "50"])}
    if random.random() < 0.2:
        point[random.randrange(len(point))] += small(random)
    return Case(
        "rivals" if flag == "rival" else "the gate",
        file_bytes(random, problem),
        file_bytes(random, certificate),
        tolerance,
        points={flag: file_bytes(random, point)},
        at_threshold=random.random() < 0.1,
    )


def _cut_case(random, problem, certificate):
    inside = {v for v, value in enumerate(certificate["x"]) if value}
    if random.random() < 0.5:
        inside ^= {random.randrange(len(certificate["x"]))}
    files = file_bytes(random, problem), file_bytes(random, certificate)
    return Case("least cuts", *files, sets={"cut": sorted(inside)})


def _free_set_case(random, problem):
    """Mostly a set that no edge holds back, with demand moved so that it gains by moving."""
    demand, first = problem["demand"], random.randrange(len(problem["demand"]))
    sign, inside = random.choice([1, -1]), {first}
    for edge in problem["edges"] * random.choice([0, 1, 6, 6]):
        source, target = sides(edge)[::sign]
        if inside & set(source):
            inside |= set(target)
    if linear := problem.get("cost") == "linear":
        inside = {v for v in inside if v == first or random.random() < 0.5}
    bound = problem.get("at_most" if sign > 0 else "at_least")
    if bound and random.random() < 0.5:
        kept = [i for i, v in enumerate(bound["vertex"]) if v not in inside]
        bound |= {key: [values[i] for i in kept] for key, values in bound.items()}
    held_back = _resistance(problem, [sign * (v in inside) for v in range(len(demand))]) * linear
    amount = sign * (held_back + small(random, -1)) - sum(demand[v] for v in inside)
    demand[first] += amount
    demand[random.randrange(len(demand))] -= amount
    return Case("free sets", file_bytes(random, problem), None, sets={"unbounded": sorted(inside)})


def _resistance(problem, move):
    weights = problem.get("weights", [1] * len(problem["edges"]))
    splits = [
        problem["splits"][edge["split"]] if "split" in edge else None for edge in problem["edges"]
    ]
    rows = zip(problem["edges"], splits, weights, strict=True)
    return sum(w * spread(*sides(edge), g, move) for edge, g, w in rows)
