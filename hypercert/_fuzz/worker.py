"""The process in which a Python function under test runs: problems in, pickled replies out."""

import faulthandler
import importlib
import importlib.util
import numbers
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Set
from dataclasses import replace
from functools import reduce
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import IO, Any

import certify
from certify import InputError
from certify.internal import Number, parse_problem_parts

from .._core import Problem
from .._gate import Dual, Potential, Unusable, as_dual, as_potential, as_value
from .replies import Answer, Failure

READY = "ready"
_Solver = Callable[[Problem], object]


def main(location: str, name: str) -> None:
    # The channel moves off descriptors 0 and 1, so that no print or input() can touch it.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    waiting: queue.SimpleQueue[str] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[requests, waiting], daemon=True).start()

    def send(reply: object) -> None:
        replies.write(pickle.dumps(reply))
        replies.flush()

    try:
        function = _load(location, name)
    except BaseException as error:
        send(_crash(error))
        return
    send(READY)
    while True:
        send(_call(function, waiting.get()))


def _listen(requests: IO[bytes], waiting: "queue.SimpleQueue[str]") -> None:
    try:
        while True:
            waiting.put(pickle.load(requests))
    finally:  # The fuzzer is gone, and a function that hangs must not outlive it.
        if sys.platform != "win32":
            os.killpg(os.getpid(), signal.SIGKILL)
        os._exit(1)


def _load(location: str, name: str) -> _Solver:
    sys.argv = [location]
    sys.path.insert(0, os.getcwd())
    path = Path(location)
    module = _import_file(path.resolve()) if path.is_file() else importlib.import_module(location)
    function = reduce(getattr, name.split("."), module)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function


def _import_file(path: Path) -> ModuleType:
    """Import a file so that it finds its siblings, and its package if it is in one."""
    root, parts = path.parent, [path.stem]
    while (root / "__init__.py").is_file() and root.name.isidentifier():
        root, parts = root.parent, [root.name, *parts]
    if root != path.parent and parts[0] not in sys.modules:
        sys.path.insert(0, str(root))
        sys.path.insert(1, str(path.parent))
        return importlib.import_module(".".join(parts))
    sys.path.insert(0, str(path.parent))
    name = "_solver_under_test" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_loader(name, SourceFileLoader(name, str(path)))
    assert spec and spec.loader
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _call(function: _Solver, text: str) -> Answer | Failure:
    problem, parts = certify.parse_problem(text), parse_problem_parts(text)._asdict()
    theirs = Problem(parts.pop("graph"), **parts)  # A copy, since they may change it.
    try:
        result = function(theirs)
    except BaseException as error:
        return _crash(error)
    x, eta, value = _parts(result)
    try:
        answer = Answer(as_potential(problem, x), None, as_value(value))
    except Exception as error:
        forms = "neither x nor (x, eta) nor (value, x)"
        return Failure("malformed", f"the solver returned {forms}: {error}")
    try:
        return replace(answer, eta=as_dual(problem, eta))
    except (InputError, TypeError, ValueError) as error:
        return replace(answer, eta=Unusable("eta_shape", str(error)))


def _parts(result: Any) -> tuple[Potential, Dual, Number | None]:
    """x, η and the value. A tuple of two numbers is the x of two vertices, and no such pair."""
    match result:
        case tuple([Set() as side, Set()]):  # the two sides of a cut
            return side, None, None
        case tuple([value, x]) if _is_number(value) and _is_collection(x):
            return _parts(x)[0], None, value
        case tuple([Set() as x, value]) if _is_number(value):
            return x, None, value
        case tuple([x, eta]) if x is None or _is_collection(x):
            return x, eta, None
    return result, None, None


def _is_number(item: object) -> bool:
    return isinstance(item, numbers.Number)


def _is_collection(item: object) -> bool:
    return hasattr(item, "__len__") and not isinstance(item, str)


def _crash(error: BaseException) -> Failure:
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename != __file__ and "importlib" not in frame.filename
    ]
    last = traceback.format_exception_only(error)[-1].strip()[:500]
    return Failure(
        "crash", f"the solver raised {last}", "".join(traceback.format_list(frames[-8:]))
    )
