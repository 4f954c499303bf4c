"""The solver under test, a Python function or a command, behind one way to call it."""

import os
import pickle
import queue
import re
import shlex
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from contextlib import suppress
from pathlib import Path
from typing import IO, Protocol

from certify import InputError, Problem
from certify.internal import brief

from .._gate import Unusable, as_dual, as_potential, as_set, read_value
from .._show import printable
from .child import Child, ending, run_command
from .files import problem_text
from .replies import Answer, Failure, hang

_IMPORT_SECONDS = 120
_PLACEHOLDER = re.compile(r"""(["']?)\{(problem|x|set|eta|value)\}\1""")
_FILES = {
    "problem": "problem.json",
    "x": "x.csv",
    "set": "set.txt",
    "eta": "eta.csv",
    "value": "value.txt",
}
# The path entry comes last, and only matters where hypercert was never installed.
_START_WORKER = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from hypercert._fuzz.worker import main; main(*sys.argv[2:])"
)


class Target(Protocol):
    def prepare(self) -> None:
        """Do what must not count as the time of a call."""

    def call(self, problem: Problem, seconds: float) -> Answer | Failure: ...

    def close(self) -> None:
        """Stop whatever is running. A later call starts afresh."""


class Function:
    """``FILE.py:FUNC`` or ``MODULE:FUNC``, in a process that is replaced when it dies or hangs."""

    def __init__(self, spec: str) -> None:
        self._location, _, self._name = spec.rpartition(":")
        if not self._location or not all(map(str.isidentifier, self._name.split("."))):
            raise InputError(f"--solver {brief(spec)}: expected FILE.py:FUNC or MODULE:FUNC")
        if self._location.endswith(".py") and not os.path.isfile(self._location):
            raise InputError(f"--solver: there is no file {brief(self._location)}")
        self._child: Child | None = None

    def prepare(self) -> None:
        if self._child is not None:
            return
        root = str(Path(__file__).parents[2])
        python = [sys.executable, "-P", "-B", "-u", "-c", _START_WORKER]
        self._child = Child([*python, root, self._location, self._name], talks=True)
        self._replies: queue.SimpleQueue[Answer | Failure] = queue.SimpleQueue()
        channel = [self._child.process.stdout, self._replies]
        threading.Thread(target=_collect, args=channel, daemon=True).start()
        if isinstance(failure := self._reply(self._child, _IMPORT_SECONDS), Failure):
            lines = [failure.message, *failure.output.splitlines()[-8:]]
            reason = "\n".join(map(printable, lines))
            raise InputError(
                f"cannot load {brief(self._name)} from {brief(self._location)}: {reason}"
            )

    def call(self, problem: Problem, seconds: float) -> Answer | Failure:
        self.prepare()
        assert self._child and self._child.process.stdin
        self._child.printed = b""
        with suppress(OSError):  # If it has just died, the wait for its reply says how.
            self._child.process.stdin.write(pickle.dumps(problem_text(problem)))
            self._child.process.stdin.flush()
        return self._reply(self._child, seconds)

    def _reply(self, child: Child, seconds: float) -> Answer | Failure:
        deadline = time.monotonic() + seconds
        while True:
            code = child.process.poll()  # Polled, since a forked helper may hold the pipe open.
            with suppress(queue.Empty):
                return self._replies.get(timeout=0.02)
            if code is not None or time.monotonic() > deadline:
                break
        self._child, output = None, child.stop()
        if code is None:
            return hang(seconds, output)
        return Failure("crash", f"the solver's process {ending(code)}", output)

    def close(self) -> None:
        if self._child is not None:
            self._child.stop()
            self._child = None


def _collect(pipe: IO[bytes], replies: "queue.SimpleQueue[Answer | Failure]") -> None:
    with pipe, suppress(Exception):  # A reply may be cut short anywhere.
        while True:
            replies.put(pickle.load(pipe))


class Command:
    """A shell command that reads ``{problem}`` and writes ``{x}`` or ``{set}``.

    It may also write ``{eta}`` and ``{value}``.
    """

    def __init__(self, template: str) -> None:
        self._answer = "set" if "{set}" in template and "{x}" not in template else "x"
        for name in ("{problem}", f"{{{self._answer}}}"):
            if name not in template:
                raise InputError(f"--command must contain {name}, which stands for a file's path")
        self._template, self._has_run = template, False

    def prepare(self) -> None:
        pass

    def close(self) -> None:
        pass

    def call(self, problem: Problem, seconds: float) -> Answer | Failure:
        with tempfile.TemporaryDirectory(prefix="hypercert-", ignore_cleanup_errors=True) as folder:
            paths = {role: Path(folder, name) for role, name in _FILES.items()}
            paths["problem"].write_text(problem_text(problem))
            command = _PLACEHOLDER.sub(lambda m: quoted(str(paths[m[2]])), self._template)
            code, output = run_command(command, seconds)
            if code in (126, 127) and not self._has_run:
                raise InputError(f"--command cannot be run: {printable(output.strip())}")
            self._has_run = True
            if code is None:
                return hang(seconds, output)
            if code != 0:
                return Failure("crash", f"the command {ending(code)}", output)
            written = {role: _written(path) for role, path in paths.items()}
            return _read_answer(problem, written, self._answer, output)


def quoted(word: str) -> str:
    """One word for this system's shell."""
    return subprocess.list2cmdline([word]) if sys.platform == "win32" else shlex.quote(word)


def _written(path: Path) -> Path | None:
    """The file that the command wrote. ``numpy.save`` adds a suffix of its own."""
    return next((p for p in (path, Path(f"{path}.npy")) if p.is_file()), None)


def _read_answer(
    problem: Problem, written: dict[str, Path | None], role: str, output: str
) -> Answer | Failure:
    if (x := written[role]) is None:
        return Failure("malformed", f"the command succeeded, and wrote no {{{role}}}", output)

    def reason(error: object) -> str:  # Without the scratch folder, which is gone by then.
        return str(error).replace(f"{x.parent}{os.sep}", "")

    with warnings.catch_warnings(action="ignore"):
        try:
            potential = as_set(problem, x) if role == "set" else as_potential(problem, x)
            role = "value"
            value = written["value"] and read_value(written["value"])
        except InputError as error:
            return Failure("malformed", f"its {role} cannot be read: {reason(error)}", output)
        if isinstance(potential, Unusable):
            potential = Unusable(potential.condition, reason(potential.reason))
        if isinstance(value, Unusable):
            value = Unusable(value.condition, reason(value.reason))
        try:
            return Answer(potential, as_dual(problem, written["eta"]), value)
        except InputError as error:
            return Answer(potential, Unusable("eta_shape", reason(error)), value)
