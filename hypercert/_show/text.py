"""Users' text, made safe to print."""


def printable(text: str, most: int | None = None) -> str:
    r"""Control characters spelled out, and no more than ``most`` characters.

    >>> printable("a\x1b[2J")
    'a\\x1b[2J'
    >>> printable("a long name", 6)
    'a lon…'
    """
    if most is not None:
        text = text[: most + 1]
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
    return text if most is None or len(text) <= most else text[: most - 1] + "…"
