"""The rows of a result: a few of them as HTML, or all of them as a DataFrame."""

import heapq
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpq

from certify.internal import decimal

from .optional import require_library
from .text import printable

if TYPE_CHECKING:
    from pandas import DataFrame

_ROWS_SHOWN, _DIGITS, _LONGEST_CELL = 10, 6, 60

# A bound must still hold once it is shortened. A column's name says which way it may move.
_ROUNDED_DOWN, _ROUNDED_UP = ("lower", "least"), ("upper", "most", "error", "gap")


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length, by name."""

    columns: Mapping[str, Sequence[object] | np.ndarray]
    index: str | None = None  # the column that names the rows of the DataFrame
    largest: str | None = None  # HTML shows the rows that are largest here, not the first ones

    def to_pandas(self) -> "DataFrame":
        require_library("pandas", "to_pandas()")
        import pandas

        columns = dict(self.columns)
        if self.index is None:
            return pandas.DataFrame(columns)
        # A vertex may be named by a tuple, which is one name and not several levels.
        index = pandas.Index(list(columns.pop(self.index)), name=self.index, tupleize_cols=False)
        return pandas.DataFrame(columns, index=index)

    def html(self) -> str:
        count = len(next(iter(self.columns.values()), ()))
        rows, which = list(range(min(count, _ROWS_SHOWN))), "the first"
        if self.largest is not None:
            sizes = np.asarray(self.columns[self.largest], dtype=float).tolist()
            rows, which = heapq.nlargest(_ROWS_SHOWN, range(count), sizes.__getitem__), "the top"
        header = "".join(f"<th>{escape(printable(name))}</th>" for name in self.columns)
        body = "".join(f"<tr>{self._cells(row)}</tr>" for row in rows)
        table = f"<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table>"
        if count > len(rows):
            table += f"<p>{which} {len(rows)} of {count:,} rows; to_pandas() has them all</p>"
        return table

    def _cells(self, row: int) -> str:
        # An error bar would not hold round a shortened value.
        digits = 17 if "error" in self.columns else _DIGITS
        texts = (
            str(column[row]) if name == self.index else _cell_text(name, column[row], digits)
            for name, column in self.columns.items()
        )
        return "".join(f"<td>{escape(printable(text, _LONGEST_CELL))}</td>" for text in texts)


def _cell_text(column: str, value: object, digits: int) -> str:
    if isinstance(value, float) and math.isfinite(value):
        exact = mpq(*value.as_integer_ratio())
    elif isinstance(value, mpq):
        exact = value
    else:
        return "" if value is None else str(value)
    if column.endswith(_ROUNDED_DOWN + _ROUNDED_UP):
        return decimal(exact, _DIGITS, up=column.endswith(_ROUNDED_UP))
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)
