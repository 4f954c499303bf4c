"""Mutation testing: ``python -m soundness.mutate [--all] [--proofs] [TEXT]``.

The tests are collected once, from a copy of the project. Each mutant is swapped into a forked
process, which runs the tests that reach the changed function until one fails. A survivor must be
in survivors.txt with a reason. TEXT picks the mutants whose names contain it; ``--all`` runs the
explained ones too. What is mutated is `certify`, or with ``--proofs`` the reader of proof files.
"""

import argparse
import ast
import gc
import inspect
import json
import os
import resource
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property
from importlib import import_module
from itertools import takewhile
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple, TypeAlias

import hypothesis
import pytest

from .mutants import Mutant, mutants, units

Json: TypeAlias = Any  # What a child process reports.

ROOT = Path(__file__).resolve().parent.parent
_COPIED = ("certify", "fixtures", "docs", "tests", "hypercert")


class Target(NamedTuple):
    """What is mutated, which tests must notice, and where the survivors are explained."""

    package: str
    files: tuple[str, ...]
    tests: str
    survivors: str


CERTIFY = Target("certify", ("**/*.py",), "tests/certify", "survivors.txt")
PROOFS = Target(
    "hypercert",
    (
        *(f"_proofs/{name}.py" for name in ("archive", "claims", "data", "parameters", "question")),
        "_verify/verifying.py",
    ),
    "tests/verify",
    "survivors-proofs.txt",
)


def explained(target: Target) -> dict[str, str]:
    """The reason for each known survivor: the last line that starts with "# " above it."""
    reasons, reason = {}, ""
    for line in (ROOT / "soundness" / target.survivors).read_text(encoding="utf-8").splitlines():
        if line.startswith("# ") or not line:
            reason = line[2:]
        elif reason:
            reasons[line] = reason
    return reasons


def module_sources(target: Target) -> dict[str, str]:
    """The text of each module, by its dotted name inside the package."""
    package = ROOT / target.package
    return {
        ".".join(path.relative_to(package).with_suffix("").parts): path.read_text(encoding="utf-8")
        for pattern in target.files
        for path in sorted(package.glob(pattern))
        if path.stem != "__init__"
    }


def install(package: str, module_name: str, unit: str, tree: ast.stmt) -> None:
    """Swap the code in place, so that whatever imported it by name gets the change too."""
    module, fresh = import_module(f"{package}.{module_name}"), dict[str, object]()
    *owner, name = unit.split(".")
    if isinstance(tree, ast.FunctionDef):
        tree.decorator_list = []
    exec(ast.unparse(ast.fix_missing_locations(tree)), vars(module), fresh)
    if not isinstance(tree, ast.FunctionDef):
        before = {key: vars(module)[key] for key in fresh}
        for other in (m for key, m in sys.modules.items() if key.startswith(f"{package}.")):
            shared = [key for key in fresh if vars(other).get(key, fresh) is before[key]]
            vars(other).update({key: fresh[key] for key in shared})
        return
    old = vars(getattr(module, owner[0]) if owner else module)[name]
    old = getattr(old, "__func__", old)
    old = old.func if isinstance(old, cached_property) else getattr(old, "fget", old)
    if inspect.unwrap(old).__closure__:  # It calls super(), so it must be compiled in a class.
        tree.body.insert(0, ast.Expr(ast.Name("__class__")))
        holder = ast.ClassDef("Holder", [], [], [tree], [])
        exec(ast.unparse(ast.fix_missing_locations(holder)), vars(module), fresh)
        fresh[name] = vars(fresh["Holder"])[name]
    for part in ("__code__", "__defaults__", "__kwdefaults__"):
        setattr(inspect.unwrap(old), part, getattr(fresh[name], part))


def forked(work: Callable[[Callable[[Json], None]], None]) -> tuple[list[Json], int]:
    """What the work reported from a silent child process, and how that process ended."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        code = 1
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
            with open(writing, "w", buffering=1) as pipe:
                work(lambda value: print(json.dumps(value), file=pipe))
            code = 0
        finally:
            os._exit(code)
    os.close(writing)
    with open(reading) as pipe:
        reports = [json.loads(line) for line in pipe]
    return reports, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


class Campaign:
    """A pytest plugin that takes the place of the loop over the tests."""

    def __init__(
        self,
        package: str,
        chosen: list[tuple[str, Mutant]],
        sources: dict[str, str],
        slowest: float,
    ) -> None:
        self.package = package
        self.chosen, self.sources, self.slowest = chosen, sources, slowest
        self.survivors: list[str] = []
        self.stopped: set[str] = set()  # mutants that hung or brought the process down
        self.seconds: list[float] = []
        self.reaching: dict[str, list[int]] = defaultdict(list)

    def pytest_collection(self) -> None:
        phases = [hypothesis.Phase.explicit, hypothesis.Phase.generate]  # No time spent shrinking.
        hypothesis.settings.register_profile("mutation", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutation")

    def passes(self, test: int) -> bool:
        item = self.session.items[test]
        item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        return not self.session.testsfailed

    def survey(self, report: Callable[[Json], None]) -> None:
        """Time each test and note what it calls. As a control, each unit is swapped for itself."""
        called: set[str] = set()

        def note(frame: FrameType, *_: object) -> None:
            if frame.f_code.co_filename == "<string>":
                name = frame.f_code.co_qualname.rsplit(".")[-1]
                called.add(f"{frame.f_globals.get('__name__')}.{name}")

        for module, source in self.sources.items():
            for unit, tree in units(source):
                install(self.package, module, unit, tree)
        for test in range(len(self.session.items)):
            called.clear()
            start = time.process_time()
            sys.settrace(note)
            passed = self.passes(test)
            sys.settrace(None)
            report([passed, time.process_time() - start, sorted(called)])

    def killer(self, module: str, mutant: Mutant, tests: list[int]) -> int | None:
        def attempt(report: Callable[[Json], None]) -> None:
            install(self.package, module, mutant.unit, mutant.tree)
            for test in tests:
                report(test)
                signal.setitimer(signal.ITIMER_PROF, 2 + 5 * self.seconds[test])
                signal.alarm(60)
                if not self.passes(test):
                    return
            report(None)

        reports, code = forked(attempt)
        if not reports and not isinstance(mutant.tree, ast.FunctionDef):
            return -1  # The constant cannot be computed, so no test would get past its import.
        if not reports:
            raise RuntimeError(f"could not install {mutant.name}")
        if code:
            self.stopped.add(mutant.name)
        return reports[-1]

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self.session = session
        gc.freeze()  # Or each child copies every page that the collector touches.
        reports, code = forked(self.survey)
        passing = len(list(takewhile(lambda report: report[0], reports)))
        if code or session.testsfailed or passing < len(session.items):
            failed = [item.nodeid for item in session.items[passing : passing + 1]]
            raise RuntimeError(f"the tests must pass before anything is mutated: {failed}")
        for test, (_, seconds, called) in enumerate(reports):
            self.seconds.append(seconds)
            for name in called:
                self.reaching[name].append(test)
        kills: Counter[tuple[str, int | None]] = Counter()
        for module, mutant in self.chosen:
            name = f"{self.package}.{module}.{mutant.unit.split('.')[-1]}"
            tests = self.reaching[name]
            if not isinstance(mutant.tree, ast.FunctionDef):
                tests = sorted({test for reached in self.reaching.values() for test in reached})
            tests = [test for test in tests if self.seconds[test] <= self.slowest]
            tests = sorted(tests, key=lambda t: (self.seconds[t] + 0.01) / (kills[name, t] + 0.01))
            killer = self.killer(module, mutant, tests)
            kills[name, killer] += 1
            if killer is None:
                self.survivors.append(mutant.name)
                print(f"survived: {mutant.name}", flush=True)
        return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", nargs="*", default=[""])
    parser.add_argument("--all", action="store_true")
    parser.add_argument("--slowest", type=float, default=60, help="skip tests of more seconds")
    parser.add_argument("--proofs", action="store_true")
    options = parser.parse_args()
    target = PROOFS if options.proofs else CERTIFY
    reasons = explained(target)
    with tempfile.TemporaryDirectory() as folder:
        for name in _COPIED:
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        os.chdir(folder)
        sys.path.insert(0, folder)
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        sources = module_sources(target)
        every = [(name, m) for name, source in sources.items() for m in mutants(name, source)]
        picked = [pair for pair in every if any(text in pair[1].name for text in options.text)]
        chosen = [pair for pair in picked if options.all or pair[1].name not in reasons]
        campaign = Campaign(target.package, chosen, sources, options.slowest)
        arguments = [target.tests, "-qq", "--tb=no", "--assert=plain", "--capture=sys"]
        if pytest.main([*arguments, f"--basetemp={folder}/scratch"], [campaign]) != 0:
            return 2
    # One that is explained as merely slow may run out of time on one machine and not on another.
    alive = set(campaign.survivors) | (campaign.stopped & set(reasons))
    unexplained = alive - set(reasons)
    killed = {mutant.name for _, mutant in chosen} - alive
    stale = set(reasons) - ({mutant.name for _, mutant in every} - killed)
    for name in sorted(unexplained):
        print(f"needs a test, or a reason in {target.survivors}: {name}")
    for name in sorted(stale):
        print(f"in {target.survivors}, but gone or killed: {name}")
    print(
        f"{len(picked)} mutants: {len(killed)} killed ({len(killed & campaign.stopped)} by a hang "
        f"or a crash), {len(picked) - len(killed | unexplained)} explained, "
        f"{len(unexplained)} unexplained"
    )
    return int(bool(unexplained or stale))


if __name__ == "__main__":
    sys.exit(main())
