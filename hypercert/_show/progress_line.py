"""One line of tqdm, redrawn by a thread so that its clock runs through a long step."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

_QUIET_SECONDS, _REDRAW_SECONDS = 1.0, 0.2
_CLOCK = "{desc}: {elapsed}{postfix}"
_TALLY = "{desc}: {n:,} {unit}, {elapsed}{postfix}"
_BAR = "{desc}: {n:,}/{total:,} {unit} |{bar:12}| {elapsed}, {remaining} left{postfix}"


@dataclass(eq=False)
class Count:
    """How far a loop over cases has come. ``done`` includes those that were resumed."""

    unit: str
    total: int | None
    resumed: int
    done: int
    began: float = field(default_factory=lambda: time.monotonic())


class ProgressLine:
    """Shows ``note`` and ``count``, which the working thread sets as it goes.

    A command's line waits until the command proves slow, and is erased at the end: a quick command
    neither shows a line nor loads tqdm. Any other line appears at once, and stays.
    """

    def __init__(self, label: str, command_began: float | None) -> None:
        self.note = ""
        self.count: Count | None = None
        self._label, self._began = label, time.monotonic()
        self._lasting = command_began is None
        self._quiet_until = 0 if command_began is None else command_began + _QUIET_SECONDS
        self._bar: tqdm[NoReturn] | None = None
        self._drawing, self._ended = threading.RLock(), threading.Event()
        self._thread = threading.Thread(target=self._keep_drawing, daemon=True)

    def __enter__(self) -> None:
        if self._lasting:
            self._draw()
        self._thread.start()

    def __exit__(self, *_error: object) -> None:
        self._ended.set()
        self._thread.join()
        if self._lasting:
            self._draw()
        elif self._bar is not None:
            self._bar.set_description_str(self._bar.desc + "  ")  # over the echo of a Ctrl-C
        if self._bar is not None:
            self._bar.close()
            sys.stderr.flush()  # Or a notebook shows the line's end after what is printed next.

    @contextmanager
    def cleared(self) -> Iterator[None]:
        with self._drawing:
            if self._bar is not None:
                self._bar.clear()
                self._bar.desc = ""
            yield

    def _keep_drawing(self) -> None:
        while not self._ended.wait(_REDRAW_SECONDS):
            if time.monotonic() >= self._quiet_until:
                self._draw()

    def _draw(self) -> None:
        # Plain text serves a notebook too. tqdm's widget needs ipywidgets, and warns without it.
        try:
            from tqdm import tqdm
        except ModuleNotFoundError:  # An install that only checks and verifies goes without.
            return

        with self._drawing:
            if self._bar is None:
                self._bar = tqdm(bar_format="{desc}", dynamic_ncols=True, leave=self._lasting)
            count = self.count or Count("", None, 0, 0, self._began)
            resumed = f"{count.resumed:,} resumed" if count.resumed else ""
            text = tqdm.format_meter(
                count.done,
                count.total or 0,
                time.monotonic() - count.began,
                prefix=self._label,
                ascii=self._bar.ascii,
                unit=count.unit,
                bar_format=_BAR if count.total else _TALLY if count.unit else _CLOCK,
                postfix=", ".join(filter(None, [resumed, self.note])),
                initial=count.resumed,  # They do not count towards the speed.
            )
            if text != self._bar.desc:  # A log or a notebook keeps every drawing.
                self._bar.set_description_str(text)
