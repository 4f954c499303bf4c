"""Stated limits, so that a small file cannot demand an unbounded amount of work."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import LimitError, MalformedError, brief

_DEFAULTS = {
    "file_bytes": 2**29,  # after decompression
    "vertices": 50_000_000,
    "edges": 50_000_000,
    "pins": 200_000_000,
    "nesting": 200,
    "digits": 1_000_000,  # of one number
    "exponent": 100_000,
    "total_bits": 2**30,  # of long exact numbers, over all the places where they are used
    "sum_bits": 2**23,  # of the denominators in the exact sum of D(η)
    "exact_pins": 20_000,  # for the exact optimum
    "exact_bits": 400_000,  # likewise: the edges times the bits of a weight
}
_in_force: ContextVar[dict[str, int]] = ContextVar("limits")

SHORT_BITS = 2048  # A number this short costs a constant, which the limits on counts bound.
GROWTH_COST = 8  # Bits that a file does not spell out count this often towards total_bits.


def current_limits() -> dict[str, int]:
    """The limits on the size of input that are in force.

    Returns:
        Each limit by its name.

    Examples:
        >>> certify.current_limits()["pins"]
        200000000
    """
    return dict(_in_force.get(_DEFAULTS))


@contextmanager
def limits(**changes: int) -> Iterator[None]:
    """Change the limits on the size of input, inside a ``with`` block.

    Args:
        **changes: positive integers, by the names that ``current_limits`` gives.

    Returns:
        A context manager.

    Raises:
        MalformedError: for an unknown name, or a value that is not a positive integer.

    Examples:
        >>> with certify.limits(pins=10**9):
        ...     certify.current_limits()["pins"]
        1000000000
    """
    for name, value in changes.items():
        if name not in _DEFAULTS:
            raise MalformedError(f"no limit is called {brief(name)}: use {', '.join(_DEFAULTS)}")
        if type(value) is not int or not 0 < value < 2**63:
            raise MalformedError(f"the limit {name} must be a positive integer below 2^63")
    token = _in_force.set(current_limits() | changes)
    try:
        yield
    finally:
        _in_force.reset(token)


def require_within(name: str, amount: int, place: str) -> None:
    """Refuse an amount past the limit of that name."""
    limit = _in_force.get(_DEFAULTS)[name]
    if amount > limit:
        raise LimitError(
            f"{place}: past the limit {name}={limit}; raise it with --limit {name}=N "
            f"(in Python, `with limits({name}=N)`)"
        )


def require_room(count: int, place: str, *lengths: int) -> None:
    """Refuse to work, so many times, on the product of numbers of these lengths in bits."""
    require_within("total_bits", count * sum(max(0, b - SHORT_BITS) for b in lengths), place)


def parse_limits(settings: list[str]) -> dict[str, int]:
    """The changes that ``--limit NAME=N`` flags ask for."""
    changes = {}
    for setting in settings:
        name, _, value = setting.partition("=")
        if not (value.isascii() and value.isdigit() and len(value) < 20):
            raise MalformedError(f"--limit {brief(setting)}: expected NAME=N, with N an integer")
        changes[name.replace("-", "_")] = int(value)
    return changes
