"""What is raised for input that cannot be judged. A wrong certificate raises nothing."""


class InputError(ValueError):
    """Root of every error that the caller's input causes. Commands exit with 2."""


class MalformedError(InputError):
    """The input does not follow its format."""


class InfeasibleError(InputError):
    """The problem has no optimum."""


class LimitError(InputError):
    """The input is past a stated limit."""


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
