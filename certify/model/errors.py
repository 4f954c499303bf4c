"""What is raised for input that cannot be judged. A wrong certificate raises nothing."""

from collections.abc import Iterable
from typing import SupportsInt


class InputError(ValueError):
    """The root of every error that the caller's input causes. Commands exit with 2.

    Examples:
        >>> issubclass(certify.LimitError, certify.InputError)
        True
    """


class MalformedError(InputError):
    """The input does not follow its format. The message names the place.

    Examples:
        >>> certify.Problem([[0, 0]], [0])
        Traceback (most recent call last):
        certify.model.errors.MalformedError: edges[0]: pin 0 is repeated
    """


class InfeasibleError(InputError):
    """The problem has no optimum.

    Attributes:
        vertices: the positions of a set on which x can rise or fall for ever, lowering P.

    Examples:
        >>> try:
        ...     certify.Problem([[0, 1], [2, 3]], [0, 0, 1, 1])
        ... except certify.InfeasibleError as error:
        ...     error.vertices
        (2, 3)
    """

    vertices: tuple[int, ...] = ()


def no_optimum(message: str, vertices: Iterable[SupportsInt]) -> InfeasibleError:
    error = InfeasibleError(message)
    error.vertices = tuple(map(int, vertices))
    return error


class LimitError(InputError):
    """The input is past a stated limit. The message says how to raise it.

    Examples:
        >>> certify.exact("1e999999")
        Traceback (most recent call last):
        certify.model.errors.LimitError: value: past the limit exponent=100000; raise it with ...
    """


def brief(value: object) -> str:
    """A value as an error message may show it: quoted, escaped and short."""
    try:
        text = repr(value)
    except (ValueError, RecursionError):  # Python will not print a very long integer.
        return "a very long value"
    return text if len(text) <= 60 else text[:57] + "..."


def require_type(value: object, kind: type, place: str) -> None:
    if not isinstance(value, kind):
        raise MalformedError(f"{place}: expected a {kind.__name__}, not {type(value).__name__}")
