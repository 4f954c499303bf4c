import io
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from certify import InputError
from hypercert._show import (
    Progress,
    aside,
    counting,
    progress_line,
    report_compiling,
    report_step,
    terminal_progress,
    working,
)


@pytest.fixture
def screen(monkeypatch):
    """Call it to make standard error a terminal, on which all work counts as slow."""

    def attach(terminal=True, quiet_seconds=0):
        stream = io.StringIO()
        stream.isatty = lambda: terminal
        monkeypatch.setattr(progress_line, "_QUIET_SECONDS", quiet_seconds)
        monkeypatch.setattr(progress_line, "_REDRAW_SECONDS", 0.005)
        monkeypatch.setattr(sys, "stderr", stream)
        return stream

    return attach


def wait_for(stream, text):
    deadline = time.monotonic() + 20
    while text not in stream.getvalue():
        assert time.monotonic() < deadline, stream.getvalue()
        time.sleep(0.005)


def left_on(stream):
    """What a terminal would show at the end."""
    rows = []
    for written in stream.getvalue().split("\n"):
        row = ""
        for part in written.split("\r"):
            row = part + row[len(part) :]
        rows.append(row.rstrip())
    return "\n".join(rows)


def one_solve():
    with working("solve"):
        report_step(Progress(1, -3.0))


def test_a_command_shows_each_stage_and_leaves_only_what_it_printed(screen):
    stream = screen()
    with terminal_progress(), working("pagerank"), working("solve"):
        report_compiling()
        wait_for(stream, "compiling")
        with aside():
            print("warning: mind", file=sys.stderr)
        report_step(Progress(7, -4.2))
        wait_for(stream, "step 7, gap about 1e-4")
    assert "pagerank: " in stream.getvalue() and "solve: " not in stream.getvalue()
    assert left_on(stream) == "warning: mind\n"


@pytest.mark.parametrize("terminal, quiet_seconds", [(False, 0), (True, 1000)])
def test_a_command_is_silent_off_a_terminal_or_if_quick(screen, terminal, quiet_seconds):
    stream = screen(terminal, quiet_seconds)
    with terminal_progress(), working("solve"):
        time.sleep(0.1)
    assert stream.getvalue() == ""


def test_resumed_cases_are_shown_but_do_not_count_towards_the_speed(screen, monkeypatch):
    stream = screen(terminal=False)
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(progress_line, "time", clock)
    with working("responses", True), counting("pairs", 200, resumed=149) as advance:
        advance(resumed=True)
        for _ in range(10):
            advance()
        clock.monotonic = lambda: 20
    assert "160/200 pairs" in left_on(stream)
    assert "00:20, 01:20 left, 150 resumed" in left_on(stream)  # Ten in 20 s, and forty to go.


def test_a_callback_hears_the_steps_of_one_solve_or_the_cases_of_a_loop():
    heard = []
    with working("pagerank", heard.append):
        one_solve()
    with working("heat", heard.append), counting("steps", 2) as advance:
        for _ in range(2):
            with counting("inner", 5) as inner:
                one_solve()
                inner()
            advance()
    one_solve()
    assert [(step.iteration, step.total) for step in heard] == [(1, None), (1, 2), (2, 2)]


def test_false_silences_and_a_callback_may_solve():
    heard = []
    with working("outer", lambda step: (heard.append(step), one_solve())):
        one_solve()
        with working("inner", False):
            one_solve()
    assert len(heard) == 1


def test_an_interrupt_ends_the_line(screen):
    stream, before = screen(), set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt), terminal_progress(), working("solve"):
        wait_for(stream, "solve: ")
        raise KeyboardInterrupt
    started = set(threading.enumerate()) - before
    assert left_on(stream) == "" and {type(thread).__name__ for thread in started} <= {"TMonitor"}


def test_anything_else_is_refused():
    with pytest.raises(InputError, match="progress: expected True"), working("solve", "yes"):
        pass
