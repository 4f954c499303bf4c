"""Time and memory of reading, against the size of a file and against solving ibm14.

    python -m benchmarks.reading [--edges 12000] [--formats hmetis hif] [--no-solve]

Each file is read in a process of its own. Times are processor seconds, the best of three.
"""

import argparse
import os
import tempfile
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import hypercert
from hypercert._io import write_hypergraph, write_problem

PINS_AN_EDGE = 4
FILE_NAMES = {
    "hmetis": "a.hgr",
    "edges": "a.txt",
    "names": "names.csv",
    "weighted-ends": "ends.csv",
    "floats": "floats.txt",
    "incidence": "a.csv",
    "weighted-pins": "pins.csv",
    "real-mtx": "real.mtx",
    "mtx": "a.mtx",
    "hif": "a.hif.json",
    "problem": "a.json",
}


def write_sample(kind: str, path: Path, m: int) -> None:
    """A random hypergraph of m edges on m vertices. More digits make its file grow by over 10."""
    steps = np.random.default_rng(0).integers(1, m // PINS_AN_EDGE, (m, PINS_AN_EDGE))
    pins = (np.arange(m)[:, None] + steps.cumsum(axis=1)) % m
    pairs = np.column_stack((np.repeat(np.arange(m), PINS_AN_EDGE), pins.ravel())) + 1
    graph = hypercert.Hypergraph.from_arrays(m, np.arange(m + 1) * PINS_AN_EDGE, pins.ravel())
    if kind in ("hmetis", "hif"):
        named = hypercert.Hypergraph.from_arrays(range(1, m + 1), graph.starts, graph.pins)
        write_hypergraph(path, named, kind)
    elif kind == "problem":
        write_problem(path, hypercert.Problem(graph, {}))
    elif kind == "incidence":
        np.savetxt(path, pairs, "%d", ",", header="edge,vertex", comments="")
    elif kind.startswith("weighted"):  # names, and weights with all 17 digits
        ends = kind == "weighted-ends"
        weights = np.random.default_rng(1).lognormal(size=2 * m if ends else m)
        cells = (pins.reshape(-1, 2), weights) if ends else (pairs, weights.repeat(PINS_AN_EDGE))
        header = "source,target,weight" if ends else "edge,vertex,weight"
        np.savetxt(path, np.column_stack(cells), "n%d,n%d,%.17g", header=header, comments="")
    elif kind == "floats":  # NumPy's default, which spells the ids with 19 digits too
        weights = np.random.default_rng(1).lognormal(size=2 * m)
        np.savetxt(path, np.column_stack((pins.reshape(-1, 2), weights)))
    elif kind == "real-mtx":
        banner = f"%%MatrixMarket matrix coordinate real general\n{m} {m} {pins.size}"
        np.savetxt(path, pairs, "%d %d 1.0000000000000000e+00", header=banner, comments="")
    elif kind == "mtx":
        banner = f"%%MatrixMarket matrix coordinate pattern general\n{m} {m} {pins.size}"
        np.savetxt(path, pairs, "%d", header=banner, comments="")
    else:
        np.savetxt(path, pins, "v%d" if kind == "names" else "%d", ",")


def best_time(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


def peak_megabytes() -> float:
    """Linux's count for this process alone; getrusage would include the parent's peak."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def measure(path: Path) -> tuple[float, float]:
    """Seconds to read the file, and by how much that raised the peak of resident memory."""
    warnings.simplefilter("ignore")
    read, before = hypercert.read_hypergraph, peak_megabytes()
    read(path)
    megabytes = peak_megabytes() - before
    return best_time(lambda: read(path)), megabytes


def scaling_row(kind: str, m: int, folder: Path) -> str:
    path, figures = folder / FILE_NAMES[kind], []
    for edges in (m, 10 * m):
        write_sample(kind, path, edges)
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            figures.append((path.stat().st_size / 1e6, *process.submit(measure, path).result()))
    cells = [f"{a:.3g} → {b:.3g} (×{b / a:.1f})" for a, b in zip(*figures, strict=True)]
    return f"| {kind} | " + " | ".join(cells) + " |"


def against_solving(path: Path) -> str:
    reading = best_time(lambda: hypercert.read_problem(path, pair=(1, 147605)))
    problem = hypercert.read_problem(path, pair=(1, 147605))
    solving = best_time(lambda: hypercert.solve(problem))
    return f"ibm14: read in {reading:.3f} s, solved in {solving:.2f} s: {reading / solving:.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description="Time and memory of reading.")
    parser.add_argument("--edges", type=int, default=12_000, help="of the smaller files")
    parser.add_argument("--formats", nargs="*", choices=FILE_NAMES, default=list(FILE_NAMES))
    parser.add_argument("--no-solve", action="store_true", help="leave out ibm14")
    options = parser.parse_args()
    print("| Format | File, MB | Seconds | Peak memory, MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for kind in options.formats:
            print(scaling_row(kind, options.edges, Path(folder)), flush=True)
    if not options.no_solve:
        ibm14 = Path(os.environ.get("HYPERCERT_DATA", "../shared/data")) / "hmetis" / "ibm14.hgr"
        print(against_solving(ibm14) if ibm14.exists() else f"no {ibm14}: set HYPERCERT_DATA")


if __name__ == "__main__":
    main()
