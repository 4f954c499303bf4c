"""Drives our own solver through fuzzed problems: ``make fuzz-long``.

Every problem must be certified, by a certificate that also holds once written and read back.
"""

import argparse
import faulthandler
import importlib
import math
import sys
from collections import Counter
from pathlib import Path

from hypothesis import strategies as st

import certify
import hypercert
from hypercert._batch.running import run_batch
from hypercert._fuzz.files import problem_text
from hypercert._fuzz.search import explore
from hypercert.strategies import problems

FULL_RANGE = st.one_of(
    problems(min_edges=0),
    problems(max_scale=1, max_spread=2, min_edge_size=3),  # Ties everywhere.
    problems(max_scale="1e200", max_spread="1e18"),
    problems(max_scale="1e400", max_spread="1e24", dyadic=False),
    problems(max_vertices=30, min_edges=10, max_edges=40, max_edge_size=6, max_spread="1e12"),
    problems(max_vertices=20, min_edges=5, max_edges=25, connected=True, dyadic=False),
)
MODES = [{}] * 6 + [{"rtol": "1e-30"}, {"support": True}, {"support": True}, {"exact": True}]
_HANG_SECONDS = 300
_CHUNK = 500


def _draw_some(count, seed):
    texts = []
    explore(FULL_RANGE, lambda p: texts.append(problem_text(p)) or 0.0, count, seed, steer=False)
    return texts


def draw(count, seed, jobs=1):
    """Distinct problems as text, each with the keywords of ``solve`` to try it under."""
    texts, start = {}, seed * 10**6
    while missing := max(0, count - len(texts)):
        size = min(count, _CHUNK)
        seeds = range(start, start + math.ceil(missing / size))
        start = seeds.stop
        for outcome in run_batch(_draw_some, size, {str(s): s for s in seeds}, jobs=jobs).values():
            if outcome.error:
                raise RuntimeError(outcome.error)
            texts |= dict.fromkeys(outcome.value)
    return [(text, MODES[i % len(MODES)]) for i, text in enumerate(list(texts)[:count])]


def fault(text, mode):
    """What is wrong with our answer, or None."""
    solution = hypercert.solve(certify.parse_problem(text), **mode)
    certificate = certify.parse_certificate(certify.dumps(solution.certificate))
    rtol = 0 if mode.get("exact") else mode.get("rtol")
    verdict = certify.check(certify.parse_problem(text), certificate, rtol)
    if not (solution and verdict):
        return f"solve says {solution.verdict.status}, and check says {verdict.status}"
    if mode.get("support") and not verdict.support:
        return "no support flow"
    return None


def _task(_, case):
    faulthandler.dump_traceback_later(_HANG_SECONDS, exit=True)  # Even inside compiled code.
    try:
        return fault(*case)
    finally:
        faulthandler.cancel_dump_traceback_later()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--out", type=Path, default=Path("fuzz-findings"))
    options = parser.parse_args()
    cases = {
        str(i): case for i, case in enumerate(draw(options.examples, options.seed, options.jobs))
    }
    modes = Counter(", ".join(mode) or "default" for _, mode in cases.values())
    print(f"solving {len(cases)} distinct problems: {dict(modes)}", flush=True)
    failed = 0
    for name, outcome in run_batch(_task, None, cases, jobs=options.jobs).items():
        if reason := outcome.error or outcome.value:
            failed += 1
            options.out.mkdir(parents=True, exist_ok=True)
            path = options.out / f"own-{options.seed}-{name}.json"
            path.write_text(cases[name][0])
            print(f"{path} {cases[name][1]}: {reason}")
    print(f"{len(cases) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    # Workers get the functions of __main__ by value, and strategies cannot be pickled.
    sys.exit(importlib.import_module(__spec__.name).main())
