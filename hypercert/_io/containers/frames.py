"""Data frames as tables: those of pandas, and Parquet and Feather files."""

from collections.abc import Iterable
from importlib import import_module

import numpy as np

from certify.internal import require_within

from ..model import Foreign
from ..sources import Source, blaming_the_file, require_unpacked
from ..tables import Table, table_of
from .optional import library


def frame_table(frame: Foreign) -> Table:
    """The columns of a pandas frame, after its index unless that only numbers the rows."""
    index, columns = frame.index, []
    if index.names != [None] or not np.array_equal(index, np.arange(len(frame))):
        for level, name in enumerate(index.names):
            columns.append(("" if name is None else name, index.get_level_values(level).tolist()))
    columns += [(name, frame.iloc[:, c].tolist()) for c, name in enumerate(frame.columns)]
    return table_of(columns)


def _batches(source: Source) -> tuple[Foreign, Iterable[Foreign]]:
    """The schema, and the rows a few at a time, so that a limit can stop the reading."""
    arrow = library("pyarrow", f"a {source.kind} file")
    data = arrow.BufferReader(source.data)
    if source.kind == "parquet":
        file = import_module("pyarrow.parquet").ParquetFile(data)
        groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
        require_unpacked(sum(group.total_byte_size for group in groups), len(source.data))
        require_within("pins", file.metadata.num_rows, "its rows")
        return file.schema_arrow, file.iter_batches(1024, use_threads=False)
    if source.data.startswith(b"ARROW1"):
        file = arrow.ipc.open_file(data)
        return file.schema, map(file.get_batch, range(file.num_record_batches))
    if source.data.startswith(b"FEA1"):
        whole = import_module("pyarrow.feather").read_table(data)
        return whole.schema, whole.to_batches()
    stream = arrow.ipc.open_stream(data)
    return stream.schema, stream


def arrow_table(source: Source) -> Table:
    with blaming_the_file(f"not a valid {source.kind} file"):
        schema, batches = _batches(source)
        columns: list[tuple[object, list[object]]] = [(name, []) for name in schema.names]
        size = 0
        for batch in batches:
            size += batch.nbytes
            require_unpacked(size, len(source.data))
            for (_, values), column in zip(columns, batch.columns, strict=True):
                values += column.to_pylist()
        indexes = (schema.pandas_metadata or {}).get("index_columns", [])
        for index in reversed(indexes):  # pandas saves its index last, or only as a range.
            if isinstance(index, str):
                name, values = columns.pop([name for name, _ in columns].index(index))
                columns.insert(0, ("" if index.startswith("__index_level") else name, values))
            elif index["name"] is not None or (index["start"], index["step"]) != (0, 1):
                numbers = range(index["start"], index["stop"], index["step"])
                if len(numbers) == len(columns[0][1]):
                    columns.insert(0, (index["name"] or "", list(numbers)))
    return table_of(columns, first=1)
