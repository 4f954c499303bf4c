"""What the real libraries write comes back the same, or as the first reading that is offered.

HYPERCERT_ROUND_TRIPS sets the number of seeds. The draws leave out only the cases that
docs/formats.md lists as the same bytes for two inputs.
"""

import os
import random
import warnings
from collections import Counter
from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import pytest

from hypercert import Hypergraph, InputError
from hypercert._io import read_labels, read_values

from . import library_writers as writers
from .questions import readings, suggestions

SEEDS = range(int(os.environ.get("HYPERCERT_ROUND_TRIPS", 5)))
WORDS = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal", "ivy", "jo", "kim", "Zoë"]
NAMES = {
    "from 0": lambda n: list(range(n)),
    "from 1": lambda n: list(range(1, n + 1)),
    "words": lambda n: WORDS[:n],
    "codes": lambda n: [f"g{v}" for v in range(n)],
}


def draw(writer, rng):
    """Names, and connected edges with weights, of a kind that the writer can hold."""
    names = NAMES[rng.choice(writer.names or list(NAMES))](rng.randint(5, 12))
    sizes = [2] if writer.graph else rng.choice([[2], [3], [2, 3, 4], [2, 3, 4]])
    order, edges = rng.sample(names, len(names)), {}
    for i in [*range(1, len(names)), *rng.choices(range(1, len(names)), k=rng.randint(1, 5))]:
        others = [name for name in names if name not in order[i - 1 : i + 1]]
        edge = [*order[i - 1 : i + 1], *rng.sample(others, rng.choice(sizes) - 2)]
        edges[frozenset(edge)] = rng.sample(edge, len(edge))
    choices = rng.choice([[0.5, 1.25, 2.0, 3.0], [1.0, 2.0, 3.0], [1, 2, 5]])
    weights = [rng.choice(choices) if writer.weighted else 1 for _ in edges]
    return names, list(edges.values()), weights


def content(edges, weights):
    pins = (frozenset(map(str, edge)) for edge in edges)
    return Counter(zip(pins, map(Fraction, weights), strict=True))


@pytest.mark.parametrize("writer", writers.OF_EDGES, ids=lambda writer: writer.__name__)
def test_hypergraphs(tmp_path, writer):
    for seed in SEEDS:
        rng = random.Random(f"{writer.__name__} {seed}")
        names, edges, weights = draw(writer, rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            path = writer(rng, tmp_path / str(seed), names, edges, weights)
        if path is None:
            continue
        found = [
            content(([g.names[v] for v in edge] for edge in g.edges), map(str, g.weights))
            for g in readings(path)
        ]
        allowed = found if writer.undecidable else found[:1]
        assert content(edges, weights) in allowed, (seed, path.name, path.read_bytes()[:300])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", writers.OF_VALUES, ids=lambda writer: writer.__name__)
def test_values(tmp_path, writer):
    for seed in SEEDS:
        rng = random.Random(f"{writer.__name__} {seed}")
        names = NAMES[rng.choice(list(NAMES))](rng.randint(3, 9))
        choices = rng.choice([[0, 0, 1, -1, 2], [0.0, 1.0, -1.0], [0.0, 0.5, -1.25, 1024.0, 3.0]])
        values = rng.choices(choices, k=len(names))
        path = writer(rng, tmp_path / str(seed), names, values)
        read = partial(read_values, path, Hypergraph(names, []), missing_is_zero=False)
        try:
            found = read()
        except InputError as error:
            found = read(options=SimpleNamespace(**suggestions(error)[0]))
        assert found == values, (seed, path.read_bytes()[:300])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("writer", writers.OF_LABELS, ids=lambda writer: writer.__name__)
def test_labels(tmp_path, writer):
    for seed in SEEDS:
        rng = random.Random(f"labels {writer.__name__} {seed}")
        names = NAMES[rng.choice(list(NAMES))](rng.randint(5, 9))
        classes = rng.choice([["red", "blue"], ["a", "b"], [0, 1], [1, 2]])
        labels = [
            *classes * 2,
            *rng.choices([*classes, *[None] * 3 * (classes[0] == "red")], k=len(names) - 4),
        ]
        rng.shuffle(labels)
        path = writer(rng, tmp_path / str(seed), names, labels)
        expected = {v: str(kind) for v, kind in zip(names, labels, strict=True) if kind is not None}
        assert read_labels(path, Hypergraph(names, [])) == expected, (seed, path.read_bytes()[:300])
