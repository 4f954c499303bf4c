"""Many demands on one grid, beside SciPy's ``splu``; and what bounds at every vertex cost.

python -m benchmarks.demands [CASE ...]

Times are the least of a few runs. The first of them also loads the kernels.
"""

import argparse
import os
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import hypercert

_DEMANDS, _PADS = 16, 8
_Result = TypeVar("_Result")


def grid(shape: tuple[int, ...]) -> tuple[sparse.csc_array, np.ndarray]:
    """The matrix of a grid with float weights and a few pads to the ground, and float loads."""
    rng, at = np.random.default_rng(0), np.arange(np.prod(shape)).reshape(shape)
    a, b = (
        np.concatenate([np.delete(at, end, axis).ravel() for axis in range(at.ndim)])
        for end in (-1, 0)
    )
    weight = rng.uniform(0.5, 2, len(a))
    links = sparse.csc_array((weight, (a, b)), shape=(at.size, at.size))
    links += links.T
    diagonal = links.sum(axis=1)
    diagonal[rng.choice(at.size, _PADS, replace=False)] += 1
    loads = rng.uniform(0, 1, (_DEMANDS, at.size)) / at.size
    return sparse.csc_array(sparse.diags_array(diagonal) - links), loads


def timed(work: Callable[[], _Result], runs: int) -> tuple[float, _Result]:
    least = np.inf
    for _ in range(runs):
        began = time.perf_counter()
        result = work()
        least = min(least, time.perf_counter() - began)
    return least, result


def many_demands(shape: tuple[int, ...], runs: int) -> None:
    matrix, loads = grid(shape)

    def direct() -> np.ndarray:
        options = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True}}
        return splu(matrix, **options).solve(loads.T).T

    def one_by_one() -> list[hypercert.Solution]:
        return [hypercert.solve(hypercert.Problem.from_matrix(matrix, b, snap=True)) for b in loads]

    def together(xtol: str | None = None) -> list[hypercert.Solution]:
        first = hypercert.Problem.from_matrix(matrix, loads[0], snap=True)
        return hypercert.solve_many([first.replace(demand=b) for b in loads], xtol=xtol, jobs=1)

    peer, x = timed(direct, runs)
    print(f"{_DEMANDS} demands on a grid of {' x '.join(map(str, shape))}")
    print(f"  splu, with no proof     {peer:6.2f} s")
    for name, work in (
        ("from_matrix and solve", one_by_one),
        ("solve_many", together),
        ("solve_many, xtol=1e-9", partial(together, "1e-9")),
    ):
        seconds, solutions = timed(work, runs)
        assert all(solutions) and np.allclose([each.x for each in solutions], x, rtol=1e-4)
        print(f"  {name:<23} {seconds:6.2f} s  {seconds / peer:5.1f} times splu")


def with_bounds(name: str, problem: hypercert.Problem, xtol: str | None, runs: int) -> None:
    plain, _ = timed(partial(hypercert.solve, problem), runs)
    seconds, solution = timed(partial(hypercert.solve, problem, bars=True, xtol=xtol), runs)
    widths = solution.x_upper - solution.x_lower
    print(
        f"{name}: {plain:.2f} s, and {seconds:.2f} s with {f'xtol={xtol}' if xtol else 'bars'} "
        f"({seconds / plain:.1f} times); {solution.verdict.status}, "
        f"median width {np.median(widths):.1e}, greatest {widths.max():.1e}"
    )


def power_grid(runs: int) -> None:
    rng, at = np.random.default_rng(0), np.arange(500 * 500).reshape(500, 500)
    ends = np.append(at[:-1], at[:, :-1]), np.append(at[1:], at[:, 1:])
    pins, weights = np.column_stack(ends).ravel(), rng.uniform(0.5, 2, len(ends[0]))
    graph = hypercert.Hypergraph.from_arrays(at.size, np.arange(0, len(pins) + 1, 2), pins, weights)
    pads = dict.fromkeys(rng.choice(at.size, _PADS, replace=False).tolist(), 1.8)
    problem = hypercert.Problem(graph, -rng.uniform(0, 1, at.size) / at.size, fixed=pads)
    with_bounds("a power grid of 500 x 500", problem, "1e-10", runs)


def circuit(name: str, runs: int) -> None:
    path = Path(os.environ.get("HYPERCERT_DATA", "../shared/data"), "hmetis", f"{name}.hgr")
    if not path.is_file():
        print(f"{name}: skipped, since there is no {path}; set HYPERCERT_DATA")
        return
    graph = hypercert.read_hypergraph(path)
    fixed = {v: v // 100 % 2 for v in range(100, graph.n + 1, 100)}
    with_bounds(f"{name} with fixed values", hypercert.Problem(graph, fixed=fixed), None, runs)


CASES: dict[str, Callable[[int], None]] = {
    "2d": partial(many_demands, (200, 200)),
    "3d": partial(many_demands, (30, 30, 30)),
    "power-grid": power_grid,
    "ibm01": partial(circuit, "ibm01"),
    "ibm14": partial(circuit, "ibm14"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}")
    parser.add_argument("--runs", type=int, default=2)
    options = parser.parse_args()
    warnings.filterwarnings("ignore", "took .* as 0")
    if unknown := set(options.cases) - CASES.keys():
        parser.error(f"no case is called {min(unknown)}")
    for name in options.cases or CASES:
        CASES[name](options.runs)


if __name__ == "__main__":
    main()
