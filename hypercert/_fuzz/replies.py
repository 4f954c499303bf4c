"""What comes back from one call of the solver under test."""

from dataclasses import dataclass

from certify import PinVector, Vector

from .._gate import Unusable


@dataclass(frozen=True)
class Answer:
    x: Vector | Unusable
    eta: PinVector | Unusable | None = None


@dataclass(frozen=True)
class Failure:
    """A call that gave no answer. ``kind`` is "crash", "hang" or "malformed"."""

    kind: str
    message: str
    output: str = ""


def hang(seconds: float, output: str) -> Failure:
    return Failure("hang", f"the solver gave no answer in {seconds:g} s (see --timeout)", output)
