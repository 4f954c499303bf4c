"""Writing bytes and tables, whole or not at all."""

import gzip
import re
import sys
from collections.abc import Iterable, Sequence

from certify.internal import FilePath, write_atomically

from ..model import as_cell
from ..sources import plain_name

ONLY_READ = (
    *(".bz2", ".xz", ".zip", ".tar", ".xlsx", ".parquet", ".feather", ".mat", ".npz", ".mtx"),
    *(".patoh", ".graph", ".gml", ".graphml", ".gexf"),
)


def write_file(path: FilePath, data: bytes) -> None:
    """Write a file whole or not at all, packed if it is called .gz; ``-`` is standard output."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    packed = str(path).lower().endswith(".gz")
    write_atomically(path, gzip.compress(data, 6, mtime=0) if packed else data)


def write_cells(path: FilePath, rows: Iterable[Sequence[str]]) -> None:
    """Write cells as they are. One that holds a possible delimiter is quoted."""
    delimiter = "\t" if plain_name(path).endswith(".tsv") else ","
    special = re.compile(r'[,;"\s]').search

    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if special(cell) else cell

    text = "".join(delimiter.join(map(quoted, row)) + "\n" for row in rows)
    write_file(path, text.encode(errors="backslashreplace"))


def write_table(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write CSV in which no cell is a formula. None is an empty cell."""
    cells = (["" if cell is None else as_cell(str(cell)) for cell in row] for row in rows)
    write_cells(path, [header, *cells])
