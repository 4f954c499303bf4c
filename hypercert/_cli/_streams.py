"""Standard output and error that may be full or closed. Neither may pass for a verdict."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import IO, Any


class OutputError(Exception):
    """Standard output cannot be written. It is no OSError, which argparse would swallow."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"standard output: cannot write it: {cause.strerror or cause}")
        self.reader_left = isinstance(cause, BrokenPipeError)


class _Guarded:
    """A stream whose failure is an ``OutputError`` or, if it is not essential, nothing."""

    def __init__(self, stream: IO[Any], essential: bool) -> None:
        self._stream, self._essential = stream, essential

    def write(self, data: str | bytes) -> int:
        with self._failure_handled():
            self._stream.write(data)
        return len(data)

    def flush(self) -> None:
        with self._failure_handled():
            self._stream.flush()

    def __getattr__(self, name: str) -> object:
        found = getattr(self._stream, name)
        return _Guarded(found, self._essential) if name == "buffer" else found

    @contextmanager
    def _failure_handled(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            # Python flushes once more as it leaves, and a failure then would change the exit code.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if self._essential:
                raise OutputError(error) from None


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A failure of standard output raises ``OutputError``. Lost messages change nothing."""
    if hasattr(sys.stdout, "reconfigure"):  # A name must not crash a narrow terminal encoding.
        sys.stdout.reconfigure(errors="backslashreplace")
    with open(os.devnull, "w") as nowhere:
        out = sys.stdout and _Guarded(sys.stdout, essential=True)
        err = _Guarded(sys.stderr or nowhere, essential=False)
        with redirect_stdout(out), redirect_stderr(err):
            yield


def flush_output() -> None:
    if sys.stdout is None:
        raise OutputError(OSError(errno.EBADF, "it is closed"))
    sys.stdout.flush()
