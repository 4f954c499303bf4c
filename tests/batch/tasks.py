"""Tasks for the batch tests, in a module that workers can import."""

import os
import signal
import time
import warnings
from contextlib import nullcontext
from itertools import accumulate
from pathlib import Path

import certify


def scale(factor, case):
    if case == "bad":
        raise certify.MalformedError("not a number")
    if case == "bug":
        raise KeyError("oops")
    if case == "fatal":
        os.kill(os.getpid(), signal.SIGKILL)
    if case == "endless":
        time.sleep(600)
    if case == "warn":
        warnings.warn("from a worker", stacklevel=1)
        return None
    if case == "limit":
        return certify.current_limits()["pins"]
    return factor * case


def logged(shared, case):
    """Notes each call in a file, and kills its process or interrupts where a flag file says so."""
    folder = Path(shared["folder"])
    with (folder / "calls").open("a") as log:
        log.write(f"{case}\n")
    if (flag := folder / f"kill-{case}").exists():
        flag.unlink()
        os.kill(os.getpid(), signal.SIGKILL)
    if (flag := folder / f"interrupt-{case}").exists():
        flag.unlink()
        raise KeyboardInterrupt
    return shared["factor"] * case


def size(_shared, case):
    return len(case)


def most_loaded_ahead(run_batch, case_bytes, **where):
    """The most cases of a batch that were ever loaded and not yet finished."""
    steps = []
    found = run_batch(
        size,
        None,
        {str(i): case_bytes for i in range(8)},
        load=lambda count: steps.append(1) or bytes(count),
        watch=lambda _: nullcontext(lambda resumed: steps.append(-1)),
        **where,
    )
    assert [outcome.value for outcome in found.values()] == [case_bytes] * 8
    return max(accumulate(steps))


class Counted:
    """Notes in a file each time that it is unpickled."""

    def __init__(self, path):
        self.path = path

    def __setstate__(self, state):
        self.path = state["path"]
        with open(self.path, "a") as log:
            log.write(f"{os.getpid()}\n")


def process_id(_shared, _case):
    return os.getpid()
