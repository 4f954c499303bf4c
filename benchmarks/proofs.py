"""What a proof costs: PageRank on walmart-trips, without one, with one, and verified.

Run ``python -m benchmarks.proofs``. Each figure is the least of a few runs, taken in turn.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import hypercert

RUNS = 3
DATA = Path(os.environ.get("HYPERCERT_DATA", "../shared/data"))
WALMART = DATA / "benson/walmart-trips/hyperedges-walmart-trips.txt"


def command(*words: object) -> None:
    call = [sys.executable, "-m", "hypercert", *map(str, words)]
    subprocess.run(call, check=True, capture_output=True)


def ranked(proof: Path | None) -> None:
    hypercert.pagerank(hypercert.read_hypergraph(WALMART), [1], proof=proof)


def least_seconds(calls: list[Callable[[], object]]) -> list[float]:
    def seconds(call: Callable[[], object]) -> float:
        began = time.perf_counter()
        call()
        return time.perf_counter() - began

    rounds = [[seconds(call) for call in calls] for _ in range(RUNS)]
    return list(map(min, zip(*rounds, strict=True)))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        proof, table = Path(folder, "proof.zip"), Path(folder, "table.csv")
        first = partial(command, "pagerank", WALMART, "--seeds", 1, "-o", table)
        again = partial(command, "verify", proof, "-o", table)
        ways: dict[str, list[Callable[[], object]]] = {
            "The command": [first, partial(first, "--proof", proof), again],
            "Python": [
                partial(ranked, None),
                partial(ranked, proof),
                lambda: hypercert.verify(proof),
            ],
        }
        print("| | No proof | With a proof | `verify` |\n|---|---|---|---|")
        for way, calls in ways.items():
            print(f"| {way} | " + " | ".join(f"{t:.2f} s" for t in least_seconds(calls)) + " |")
        print(f"\nThe proof has {proof.stat().st_size / 1e6:.1f} MB.")


if __name__ == "__main__":
    main()
