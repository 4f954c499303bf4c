"""Small files that ask for much work: each must get its answer or refusal in 5 s and 1 GB.

Every case is tried with ever shorter numbers until the limits let it through, since the dearest
input is the one just inside them.
"""

import io
import json
import os
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import gmpy2

from certify.__main__ import main as check_files
from certify.files import Json

SECONDS, MEGABYTES = 5, 1024
Case = tuple[dict[str, Json], dict[str, Json], list[str]]


def long(digits: int) -> str:
    return "1" + "".join(random.choices("0123456789", k=digits - 1))


def star(count: int) -> Case:
    """Vertex 0 joined to each other vertex, with a feasible dual, and λ > 0."""
    leaves = range(1, count + 1)
    problem = {"vertices": count + 1, "edges": [[0, v] for v in leaves], "lambda": 1}
    problem["demand"] = [-count] + [1] * count
    eta = {"edge": [v - 1 for v in leaves] * 2, "vertex": [0] * count + list(leaves)}
    eta["value"] = [-2] * count + [2] * count
    return problem, {"x": [1] * (count + 1), "eta": eta}, []


def one_long_potential(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    answer["x"] = {"over": long(digits), "values": [long(digits), *answer["x"][1:]]}
    return problem, answer, flags


def long_overs(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["weights"] = list(range(1, count + 1))
    for owner, key in (
        (problem, "weights"),
        (problem, "demand"),
        (answer, "x"),
        (answer["eta"], "value"),
    ):
        owner[key] = {"over": f"{long(digits)}/{long(digits)}", "values": owner[key]}
    return problem, answer, flags


def long_dual_and_demand(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["weights"] = list(range(1, count + 1))
    problem["demand"] = {"over": long(digits), "values": problem["demand"]}
    answer["eta"]["value"] = {"over": long(digits), "values": answer["eta"]["value"]}
    return problem, answer, flags


def many_long_residuals(count: int, digits: int) -> Case:
    problem, answer, flags = long_dual_and_demand(count, digits)
    return problem | {"lambda": 0}, answer, flags


def long_name(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["vertices"] = [long(digits), *range(count)]
    problem["edges"] = [[v] for v in range(1, count + 1)]
    problem["demand"][0] = 0
    return problem, answer, flags


def long_scalars(count: int, digits: int) -> Case:
    problem, answer, _ = star(count)
    lam, rtol, atol = (f"{long(digits // 2)}/{long(digits // 2)}" for _ in range(3))
    answer["x"] = {"over": 1000, "values": answer["x"]}
    problem["demand"][0] = count
    return problem | {"lambda": lam}, answer, ["--rtol", rtol, "--atol", atol]


def exponents(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    numbers = [f"{k + 1}e{(-1) ** k * min(digits, 100_000)}" for k in range(count + 1)]
    answer["x"], problem["weights"], problem["demand"] = numbers, numbers[1:], numbers
    return problem, answer, flags


def exponents_after_zeros(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    answer["x"] = [0] * 250_000 + ["1e100000"] * count if digits > 500_000 else answer["x"]
    return problem, answer, flags


def distinct_denominators(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["weights"] = [f"1/{long(digits // count + 3)}" for _ in range(count)]
    return problem, answer, flags


def exact_sum(count: int, digits: int) -> Case:
    """Distinct weights, and a tolerance too near the gap for any enclosure to decide."""
    problem, answer, _ = star(count)
    weights = [gmpy2.mpz(long(digits // count + 5)) for _ in range(count)]
    problem |= {"lambda": 0, "weights": [str(w) for w in weights]}
    answer["x"], answer["eta"]["value"] = [0] * (count + 1), [-1] * count + [1] * count
    unit = gmpy2.mpz(10) ** (digits // count + 3000)
    gap = sum(unit // (2 * w) for w in weights)
    return problem, answer, ["--atol", f"{gap + count // 2}/{unit}"]


def one_hash(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    colliding = [k * sys.hash_info.modulus for k in range(1, count + 2)]
    return problem | {"vertices": colliding, "weights": colliding[1:]}, answer, flags


def long_support(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)

    def vector(length: int) -> dict[str, Json]:
        return {"over": long(digits), "values": [(-1) ** k * (k + 1) for k in range(length)]}

    edges, arcs = 2 * count + 1, [dict(answer["eta"], value=vector(2 * count)) for _ in "+-"]
    answer["support"] = {
        "budget": vector(edges),
        "potential": {"vertex": vector(count + 2), "plus": vector(edges), "minus": vector(edges)},
        "flow": {"mass": vector(edges), "plus": arcs[0], "minus": arcs[1]},
    }
    return problem, answer, flags


def bounded(problem: dict[str, Json], digits: int, sign: int) -> dict[str, Json]:
    """Directed edges, and bounds over long denominators: round x = 1 for sign 1, else below it."""
    vertices = list(range(problem["vertices"]))
    problem["edges"] = [{"tail": [leaf], "head": [hub]} for hub, leaf in problem["edges"]]
    for key, value in (("at_least", -9), ("at_most", sign)):
        over = f"{long(digits // 2)}/{long(digits // 2 + 1)}"  # between 1/20 and 1/5
        scaled = {"over": over, "values": [value] * len(vertices)}
        problem[key] = {"vertex": vertices, "value": scaled}
    return problem | {"version": 2}


def long_bounds_and_masses(count: int, digits: int) -> Case:
    problem, answer, flags = long_dual_and_demand(count, digits)
    problem["mass"] = {"over": long(digits), "values": list(range(count + 1))}
    problem["lambda"] = f"{long(digits // 2)}/{long(digits // 2)}"
    return bounded(problem, digits, 1), answer, flags


def many_long_crossings(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    return bounded(problem, digits, -1), answer, flags


def one_long_fixed_value(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    answer["x"][0] = value = f"{long(digits // 2)}/{long(digits // 2)}"
    fixed = {"vertex": [0], "value": [value]}
    return problem | {"version": 2, "at_least": fixed, "at_most": fixed}, answer, flags


def distinct_masses(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    masses = [long(digits // count + 3) for _ in range(count + 1)]
    return problem | {"version": 2, "mass": masses}, answer, [*flags, "--rtol", "0"]


def distinct_splits(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["edges"] = [{"pins": pins, "split": e} for e, pins in enumerate(problem["edges"])]
    length = digits // count + 3
    splits = [[f"{long(length)}/{long(length)}"] for _ in range(count)]
    return problem | {"version": 3, "splits": splits}, answer, flags


def one_long_split(count: int, digits: int) -> Case:
    """One edge of all the vertices, which carries more than its capacity."""
    problem, answer, flags = long_dual_and_demand(count, digits)
    split = {"over": f"{long(digits // 2)}/{long(digits // 2)}", "values": [1] * count}
    problem |= {"edges": [{"pins": list(range(count + 1)), "split": 0}], "weights": [1]}
    answer["x"] = list(range(count + 1))
    answer["eta"] = {"edge": [0] * (count + 1), "vertex": answer["x"], "value": problem["demand"]}
    return problem | {"version": 3, "splits": [split], "cost": "linear"}, answer, flags


def long_barriers(count: int, digits: int) -> Case:
    problem, answer, flags = star(count)
    problem["weights"], answer["bars"] = list(range(1, count + 1)), {}
    for side, sign in (("below", -1), ("above", 1)):
        u = {"over": f"{long(digits // 2)}/{long(digits // 2 + 5)}", "values": [sign] * (count + 1)}
        eta = answer["eta"] | {"value": {"over": long(digits), "values": answer["eta"]["value"]}}
        answer["bars"][side] = {"u": u, "eta": eta}
    return problem, answer | {"version": 2}, [*flags, "--xtol", "1"]


CASES = (
    one_long_potential,
    long_overs,
    long_dual_and_demand,
    many_long_residuals,
    long_name,
    long_scalars,
    exponents,
    exponents_after_zeros,
    distinct_denominators,
    exact_sum,
    one_hash,
    long_support,
    long_bounds_and_masses,
    many_long_crossings,
    one_long_fixed_value,
    distinct_masses,
    distinct_splits,
    one_long_split,
    long_barriers,
)


def measure(case: Case, folder: Path) -> tuple[int, float, float]:
    """The exit code, CPU seconds and peak megabytes of a check in a process of its own."""
    paths = [folder / "problem.json", folder / "certificate.json"]
    for path, body in zip(paths, case[:2], strict=True):
        path.write_text(json.dumps({"format": f"hypercert-{path.stem}", "version": 1} | body))
    if (child := os.fork()) == 0:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            os._exit(check_files([*map(str, paths), "--json", *case[2]]))
    _, status, usage = os.wait4(child, 0)
    seconds = usage.ru_utime + usage.ru_stime
    return os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss / 1024


def descend(
    build: Callable[[int, int], Case], count: int, folder: Path
) -> Iterator[tuple[int, int, float, float]]:
    digits = 999_000
    while digits:
        code, seconds, megabytes = measure(build(count, digits), folder)
        yield digits, code, seconds, megabytes
        digits = digits * 2 // 3 if code == 2 else 0


def main(chosen: list[str]) -> int:
    random.seed(0)
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        for build in (case for case in CASES if not chosen or case.__name__ in chosen):
            for count in (10, 500, 20_000):
                lengths, codes, times, sizes = zip(
                    *descend(build, count, Path(folder)), strict=True
                )
                good = codes[-1] in (0, 1, 3) and max(times) < SECONDS and max(sizes) < MEGABYTES
                failed |= not good
                print(
                    f"{build.__name__:22} {count:6} edges, accepted at {lengths[-1]:6} digits; "
                    f"at most {max(times):4.1f} s, {max(sizes):4.0f} MB {'' if good else 'FAILED'}",
                    flush=True,
                )
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
