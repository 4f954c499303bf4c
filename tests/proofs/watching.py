"""Runs a test in this process only as far as it takes to see which of some functions it calls."""

import inspect
import itertools
import sys
from contextlib import suppress
from importlib import import_module


class SeenEnough(BaseException):
    """Not an Exception, so that neither Hypothesis nor the code under test takes it for a fault."""


def calls_of(test, request):
    """The keywords of each call that pytest would make of a test function."""
    axes = []
    for mark in getattr(test, "pytestmark", []):
        if mark.name == "parametrize":
            names, rows = mark.args
            one = isinstance(names, str)
            axes.append(
                [{names: row} if one else dict(zip(names, row, strict=True)) for row in rows]
            )
    for parts in itertools.product(*axes):
        given = {name: value for part in parts for name, value in part.items()}
        fixtures = inspect.signature(test).parameters.keys() - given.keys()
        yield given | {name: request.getfixturevalue(name) for name in fixtures}


def called_by(reference, wanted, enough, request):
    """Which of the wanted `path.py::name` the test calls, until `enough(those)` is true.

    A class counts once any of its methods does. Compiled kernels cannot be seen.
    """
    path, name = reference.split("::")
    test = getattr(import_module(path.removesuffix(".py").replace("/", ".")), name)
    places, seen, known = [(item, *item.split("::")) for item in wanted], set(), set()

    def note(frame, *_):
        if (code := frame.f_code) not in known:
            known.add(code)
            for item, file, name in places:
                if code.co_filename.endswith(file) and f"{code.co_qualname}.".startswith(
                    f"{name}."
                ):
                    seen.add(item)
                    if enough(seen):
                        raise SeenEnough

    before = sys.gettrace()
    with suppress(SeenEnough):
        for keywords in calls_of(test, request):
            sys.settrace(note)
            try:
                test(**keywords)
            finally:
                sys.settrace(before)
    return seen
