"""Cases in local processes of our own.

loky starts them without importing ``__main__``, so the caller's script needs no guard. Its pool is
of no use here: it gives up every case when one worker dies, and needs psutil or pgrep to stop one.
"""

import os
import signal
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import Connection, wait

from .worker import Cases, Outcome, Parcel, work_on

_THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def in_processes(count: int, parcel: Parcel, cases: Cases) -> Iterator[tuple[str, Outcome]]:
    """Outcomes as they arrive. A case that kills two workers fails."""
    workers: dict[Connection, _Worker] = {}
    running: dict[Connection, tuple[str, bytes]] = {}
    tried_twice = set()

    def hire() -> Connection:
        worker = _Worker(parcel)
        workers[worker.pipe] = worker
        return worker.pipe

    try:
        running = {
            hire(): case for case in islice(cases, count)
        }  # All start before we wait on any.
        for pipe, (_, case) in running.items():
            workers[pipe].give(case)
        while running:
            ready = wait(list(running))
            for pipe in [pipe for pipe in running if pipe in ready]:
                name, case = running.pop(pipe)
                try:
                    outcome = pipe.recv()
                except (EOFError, OSError):
                    outcome = Outcome(error=f"its worker failed: {workers.pop(pipe).stop()}")
                    if name not in tried_twice:
                        tried_twice.add(name)
                        outcome = None
                if outcome is not None:
                    yield name, outcome
                for following in [(name, case)] if outcome is None else islice(cases, 1):
                    pipe = pipe if pipe in workers else hire()
                    running[pipe] = following
                    workers[pipe].give(following[1])
    finally:
        for worker in workers.values():
            worker.stop()


class _Worker:
    def __init__(self, parcel: Parcel) -> None:
        from loky.backend import get_context

        context = get_context("loky")
        threads = {name: os.environ.get(name, "1") for name in _THREAD_SETTINGS}
        self._token, self._unsent = parcel.token, [parcel.contents]
        self.pipe, theirs = context.Pipe()
        with theirs:  # With no copy left here, the pipe ends when the worker does.
            self._process = context.Process(target=_serve, args=(theirs,), env=threads, daemon=True)
            self._process.start()

    def give(self, case: bytes) -> None:
        with suppress(OSError):  # It has died, as waiting for its answer will show.
            self.pipe.send((self._token, self._unsent.pop() if self._unsent else None, case))

    def stop(self) -> str:
        """End it at once. Returns how it ended."""
        self._process.terminate()
        self.pipe.close()
        self._process.join()
        code = self._process.exitcode
        return f"it was ended by signal {-code}" if code < 0 else f"it left with code {code}"


def _serve(pipe: Connection) -> None:
    """Until the pipe ends, so that the workers of a killed parent leave by themselves."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send(work_on(*pipe.recv()))
