"""Plain lists of every usual sort, to measure how often one draws a needless question.

python -m tests.io.plain_lists COUNT prints each that is asked about or misread.
"""

import io
import random
import sys
import warnings

import hypercert

PEOPLE = (
    "ann bo cy di ed flo gus hal ivy jo kim lars mia noah olga piet quinn rosa sam tess uma vik"
)
GOODS = (
    "milk bread eggs butter tea salt pepper rice beans onion garlic apples flour sugar oil cheese "
    "yoghurt coffee lentils basil honey vinegar ham fish lemons soap"
)
TOWNS = "Paris Lyon Nice Lille Köln München Zürich Genève Łódź Porto Roma Oslo Bern Graz Gent Riga"
HEADING_LIKE = "order set term word cell board player course item product key type time day value"
POOLS = {
    "from 0": lambda rng, n: range(n),
    "from 1": lambda rng, n: range(1, n + 1),
    "sparse ids": lambda rng, n: rng.sample(range(10 ** rng.randint(3, 10)), n),
    "letters": lambda rng, n: rng.choice(["abcdefghijklmnopqrstuvwxyz", "ZYXWVUTSRQPO"])[:n],
    "codes": lambda rng, n: map(
        rng.choice(["v{}", "G{}", "n_{:03}", "ENSG{:08}"]).format, range(n)
    ),
    "people": lambda rng, n: PEOPLE.split()[:n],
    "People": lambda rng, n: PEOPLE.title().split()[:n],
    "goods": lambda rng, n: rng.sample(GOODS.split() + HEADING_LIKE.split()[:4], min(n, 30)),
    "towns": lambda rng, n: rng.sample(TOWNS.split(), min(n, 16)),
    "full names": lambda rng, n: [
        f"{first} {rng.choice(TOWNS.split())}" for first in PEOPLE.title().split()[:n]
    ],
    "phrases": lambda rng, n: rng.sample(
        [*GOODS.split(), "salt and pepper", "ice cream", "olive oil", "cream of wheat"], min(n, 30)
    ),
    "made-up words": lambda rng, n: {
        "".join(rng.choices("aeioubdgklmprst", k=rng.randint(5, 9))) for _ in range(n)
    },
}


def plain_list(seed):
    """The text of a list, and its edges."""
    rng = random.Random(seed)
    count = rng.choice([rng.randint(1, 6), rng.randint(4, 15), rng.randint(10, 80)])
    size = rng.choice([rng.randint(5, 12), rng.randint(5, 40), 3 * count + 5])
    pool = sorted(rng.choice(list(POOLS.values()))(rng, size))
    sizes = rng.choice([[2], [2], [3], [2, 3, 4], [2, 3, 4, 5], [1, 2, 3, 4], [4]])
    edges = [rng.sample(pool, rng.choice(sizes)) for _ in range(count)]
    order = rng.choice(["none", "none", "pins", "both"])
    edges = edges if order == "none" else list(map(sorted, edges))
    edges = [list(map(str, edge)) for edge in (sorted(edges) if order == "both" else edges)]
    marks = [",", ",", ";", "\t", ", "] + [" "] * 4 * (" " not in "".join(map(str, pool)))
    mark = rng.choice(marks)
    return "".join(mark.join(edge) + "\n" for edge in edges), edges


def outcome(seed):
    """``right``, ``asked`` or ``misread``."""
    text, edges = plain_list(seed)
    file = io.StringIO(text)
    file.name = "list.txt"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            graph = hypercert.read_hypergraph(file)
        except hypercert.InputError:
            return "asked"
    found = [[str(graph.names[v]) for v in edge] for edge in graph.edges]
    return "right" if found == edges and set(graph.weights) == {1} else "misread"


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        if (found := outcome(seed)) != "right":
            print(seed, found, repr(plain_list(seed)[0][:100]))
