"""How a result shows itself: at a prompt, in ``print`` and in a notebook."""

import re
from html import escape

from .tables import Table
from .text import printable

_LONGEST_HEADLINE = 160
_LABEL_WIDTH = 10  # as in "status    certified"
_LEFT = 'style="text-align: left; white-space: pre-wrap"'


class Displayed:
    """Gives ``repr``, ``str`` and HTML to a class that describes itself in plain text."""

    def _headline(self) -> str:
        """A few words, for ``repr``."""
        raise NotImplementedError

    def _lines(self) -> list[str]:
        """The summary that the command prints."""
        raise NotImplementedError

    def _table(self) -> Table | None:
        return None

    def _lines_beside_table(self) -> list[str]:
        """The summary, with any caveat on the values that the table shows."""
        return self._lines()

    def __init_subclass__(cls) -> None:
        # @dataclass writes a repr of every field, unless the class itself already has one.
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {printable(self._headline(), _LONGEST_HEADLINE)}>"

    def __str__(self) -> str:
        return "\n".join(map(printable, self._lines()))

    def _repr_html_(self) -> str:
        summary = "".join(_html_row(printable(line)) for line in self._lines_beside_table())
        table = self._table()
        # The classes keep a notebook from reading a name such as $x$ as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><b>{escape(type(self).__name__)}</b>'
            f"<table>{summary}</table>{table.html() if table else ''}</div>"
        )


def _html_row(line: str) -> str:
    label, fact = line[:_LABEL_WIDTH], line[_LABEL_WIDTH:]
    if not re.fullmatch(r"\S+ |.*  ", label):
        return f'<tr><td colspan="2" {_LEFT}>{escape(line)}</td></tr>'
    return f"<tr><th {_LEFT}>{escape(label.strip())}</th><td {_LEFT}>{escape(fact)}</td></tr>"
