"""What the readers of pairs and of labels share."""

from ..._io import Row


def columns_under(rows: list[Row], columns: list[int]) -> list[Row]:
    """These columns of the rows below a header. A row wider than the header is left to fail."""
    width = len(rows[0][1])
    return [
        (line, cells if len(cells) > width else [(cells + [""] * width)[c] for c in columns])
        for line, cells in rows[1:]
    ]
