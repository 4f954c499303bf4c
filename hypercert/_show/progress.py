"""Progress of long work.

Who is watching is kept in a context variable. A public function says so once, with ``working``,
and the solves and loops below it report without being handed anything.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Protocol

from certify import InputError
from certify.internal import brief

from .progress_line import Count, ProgressLine


@dataclass(frozen=True)
class Progress:
    """What a ``progress=`` callback is given. It proves nothing.

    Work that is one solve reports each step of the solver. Work that is many cases (pairs,
    classes, steps in time) reports each finished case.

    Attributes:
        iteration: the steps or cases done so far.
        log10_gap: the solver's estimate of log₁₀(gap / |optimum|); NaN when cases are counted.
        total: the number of cases; None for the steps of a solve.

    Examples:
        >>> steps = []
        >>> problem = hypercert.Problem([["a", "b", "c"]], {"a": 1, "c": -1})
        >>> solution = hypercert.solve(problem, progress=steps.append)
        >>> steps[0].iteration
        1
    """

    iteration: int
    log10_gap: float
    total: int | None = None


# True draws a line, False is silent, and None does as the caller does.
ProgressOption = bool | Callable[[Progress], object] | None


class Advance(Protocol):
    def __call__(self, resumed: bool = False) -> None:
        """One more case is done: solved now, or found in a journal."""


@dataclass(frozen=True)
class _Watchers:
    callback: Callable[[Progress], object] | None = None
    line: ProgressLine | None = None
    command_began: float | None = None  # set for a command on a terminal
    in_count: bool = False


_NOBODY = _Watchers()
_watchers = ContextVar("watchers", default=_NOBODY)


@contextmanager
def _watched_by(watchers: _Watchers) -> Iterator[None]:
    token = _watchers.set(watchers)
    try:
        yield
    finally:
        _watchers.reset(token)


def terminal_progress() -> AbstractContextManager[None]:
    """For a command: slow work shows a line while it lasts, if standard error is a terminal."""
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    return _watched_by(_Watchers(command_began=time.monotonic()) if on_terminal else _NOBODY)


@contextmanager
def working(label: str, progress: ProgressOption = None) -> Iterator[None]:
    """Work that may be long, watched as ``progress`` asks. The outermost label is shown."""
    watchers = _watchers.get()
    if progress is False:
        watchers = _NOBODY
    elif callable(progress):
        watchers = _Watchers(callback=progress)
    elif progress is not None and progress is not True:
        raise InputError(f"progress: expected True, False or a function, not {brief(progress)}")
    if watchers.line is None and (progress is True or watchers.command_began is not None):
        line = ProgressLine(label, None if progress is True else watchers.command_began)
        with line, _watched_by(replace(watchers, line=line)):
            yield
    else:
        with _watched_by(watchers):
            yield


@contextmanager
def counting(unit: str, total: int | None, resumed: int = 0) -> Iterator[Advance]:
    """A loop over cases, of which ``resumed`` are done already. Call what it gives after each."""
    with working(unit):
        watchers, count = _watchers.get(), Count(unit, total, resumed, done=resumed)
        if watchers.in_count:  # Only the outermost loop is shown.
            yield lambda resumed=False: None
            return

        def advance(resumed: bool = False) -> None:
            count.done += 1
            count.resumed += resumed
            if watchers.line:
                watchers.line.note = ""
            _call(watchers, Progress(count.done, math.nan, total))

        if watchers.line:
            watchers.line.count, watchers.line.note = count, ""
        # The callback hears of cases alone, whether they are solved here or in other processes.
        with _watched_by(replace(watchers, callback=None, in_count=True)):
            yield advance


def report_step(step: Progress) -> None:
    """The solver has taken a step."""
    watchers = _watchers.get()
    if watchers.line:
        gap = f", gap about 1e{step.log10_gap:.0f}" if math.isfinite(step.log10_gap) else ""
        watchers.line.note = f"step {step.iteration}{gap}"
    _call(watchers, step)


def report_compiling() -> None:
    """The solver has begun to compile one of its loops."""
    if line := _watchers.get().line:
        line.note = "compiling the solver (first run only)"


def aside() -> AbstractContextManager[None]:
    """Clears the line, so that something else can be printed."""
    line = _watchers.get().line
    return line.cleared() if line else nullcontext()


def _call(watchers: _Watchers, progress: Progress) -> None:
    if watchers.callback is not None:
        with _watched_by(_NOBODY):  # The callback may itself call solve.
            watchers.callback(progress)
