"""Tasks for the batch tests, in a module that workers can import."""

import os
import signal
import warnings
from pathlib import Path

import certify


def scale(factor, case):
    if case == "bad":
        raise certify.MalformedError("not a number")
    if case == "bug":
        raise KeyError("oops")
    if case == "fatal":
        os.kill(os.getpid(), signal.SIGKILL)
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


def read(_shared, path):
    return path.read_text()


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
