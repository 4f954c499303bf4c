"""A whole run of the fuzzer: a search, or the replay of one saved problem."""

import os
import secrets
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import certify
from certify import InputError, Problem

from .._gate import Summary
from .._show import counting, working
from .campaign import Campaign, Finding
from .files import problem_text, save_finding
from .shrinking import Scope, require_optimum
from .summary import summarize_run


def search_for_failure(
    campaign: Campaign,
    scope: Scope,
    examples: int,
    seed: int | None,
    out: Path,
    say: Callable[[str], None],
) -> Summary:
    """Try so many drawn problems. The first failure is shrunk, and saved in ``out``."""
    # Hypothesis is slow to load, and every worker imports this folder.
    from ..strategies import problems
    from .search import explore

    _require_folder(out)
    seed = secrets.randbelow(10**9) if seed is None else seed
    strategy, findings = problems(**scope), []

    def visit(problem: Problem) -> float | None:
        if isinstance(result := campaign.attempt(problem), Finding):
            findings.append(result)
            return None
        advance()
        return result

    with _stopping_on_signals(), closing(campaign.target):
        campaign.target.prepare()
        say(f"fuzzing with --seed {seed}")
        with counting("problems", examples) as advance:
            count = explore(strategy, visit, examples, seed)
        facts: Summary = {"seed": seed, "examples": count}
        if not findings:
            return summarize_run(campaign, None, facts)
        say(f"problem {count} fails; shrinking it")
        with working("shrinking"):
            finding, repeats = campaign.minimize(findings[0], scope)
    claimed = None if finding.verdict is None else finding.verdict.claimed
    files = save_finding(out, finding.problem, finding.x, claimed)
    return summarize_run(campaign, finding, facts | {"files": files, "repeats": repeats})


def replay(campaign: Campaign, path: str) -> Summary:
    """Put one saved problem to the target."""
    # By way of our own text, since a target always sees vertices 0, 1, 2 and so on.
    problem = certify.parse_problem(problem_text(certify.load_problem(path)))
    require_optimum(problem)  # With no optimum, it is the file that is at fault.
    with _stopping_on_signals(), closing(campaign.target):
        result = campaign.attempt(problem)
    finding = result if isinstance(result, Finding) else None
    return summarize_run(campaign, finding, {"seed": None, "examples": 1})


def _require_folder(out: Path) -> None:
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        raise InputError(f"--out: {str(nearest)!r} is not a folder that we can write in")


@contextmanager
def _stopping_on_signals() -> Iterator[None]:
    """The solver is in its own process group, so a cancelled CI job would leave it running."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
