"""A process that runs someone else's code, and that we can always stop."""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

_KEPT_BYTES = 4000


class Child:
    """A process in a group of its own. Only the end of what it prints is kept.

    With ``talks``, its standard input and output are the caller's, and it prints to standard error.
    """

    def __init__(self, command: str | list[str], *, talks: bool = False) -> None:
        self.process = subprocess.Popen(
            command,
            shell=isinstance(command, str),
            stdin=subprocess.PIPE if talks else subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE if talks else subprocess.STDOUT,
            start_new_session=True,
        )
        self.printed = b""
        printing = self.process.stderr if talks else self.process.stdout
        self._listener = threading.Thread(target=self._listen, args=[printing], daemon=True)
        self._listener.start()

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 1 << 16):
                self.printed = (self.printed + chunk)[-_KEPT_BYTES:]

    def stop(self) -> str:
        """Kill the process and all that it started, and give the end of its output."""
        with suppress(OSError):
            if sys.platform == "win32":
                killer = ["taskkill", "/F", "/T", "/PID", str(self.process.pid)]
                subprocess.run(killer, capture_output=True)
            else:
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            with suppress(OSError):
                self.process.stdin.close()
        self._listener.join(1)  # A daemon that left the group may hold the pipe for ever.
        return self.printed.decode(errors="replace")


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Signals that raise ``KeyboardInterrupt`` do so only at the end."""
    caught: list[int] = []
    on_main = threading.current_thread() is threading.main_thread()
    handlers = {number: signal.getsignal(number) for number in signal.Signals if on_main}
    numbers = [number for number in handlers if handlers[number] is signal.default_int_handler]
    for number in numbers:
        signal.signal(number, lambda received, _: caught.append(received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.default_int_handler)
    if caught:
        raise KeyboardInterrupt


def run_command(command: str, seconds: float) -> tuple[int | None, str]:
    """The exit code, or None if the time ran out; and the end of the output."""
    child = code = None
    try:
        with _interrupts_deferred():  # One would lose hold of a process that has just started.
            child = Child(command)
        with suppress(subprocess.TimeoutExpired):
            code = child.process.wait(seconds)
    finally:
        output = child.stop() if child else ""
    return code, output


def ending(code: int) -> str:
    """How a process ended, in words."""
    with suppress(ValueError):
        if code < 0:
            return f"was killed by {signal.Signals(-code).name}"
        if code > 128:  # A shell's way of saying the same.
            return f"exited with code {code} ({signal.Signals(code - 128).name})"
    return f"exited with code {code}"
