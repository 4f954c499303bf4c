"""What comes back from one call of the solver under test."""

from dataclasses import dataclass

from .._gate import Answer

__all__ = ["Answer", "Failure", "hang"]


@dataclass(frozen=True)
class Failure:
    """A call that gave no answer. ``kind`` is "crash", "hang" or "malformed"."""

    kind: str
    message: str
    output: str = ""


def hang(seconds: float, output: str) -> Failure:
    return Failure("hang", f"the solver gave no answer in {seconds:g} s (see --timeout)", output)
