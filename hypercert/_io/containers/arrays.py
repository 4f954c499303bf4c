"""The arrays in NumPy's .npy and .npz files, and in MATLAB's .mat."""

import io
import math
import pickle
import sys
import zlib
from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Foreign, Matrix, array_matrix, require_shape
from ..sources import Source, blaming_the_file, require_unpacked
from ..tables import Table, grid_of
from .optional import chosen_part, library

_SPARSE_KEYS = {"format", "shape", "data"}  # of SciPy's save_npz
_LOAD_MAT = (
    "import io, pickle, sys, scipy.io;"
    "pickle.dump(scipy.io.loadmat(io.BytesIO(sys.stdin.buffer.read())), sys.stdout.buffer)"
)
_COMPRESSED = 15  # the type of a packed variable in a .mat file


def _from_npy(data: bytes) -> np.ndarray:
    """By hand, since np.load allocates whatever the header claims."""
    file, npy = io.BytesIO(data), np.lib.format
    with blaming_the_file("not a valid .npy file"):
        first = npy.read_magic(file) == (1, 0)
        header = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
    shape, by_columns, dtype = header
    if dtype.kind not in "bfiuSU" or not dtype.itemsize:
        raise MalformedError(f"expected real numbers, not {dtype} of shape {shape}")
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - file.tell():
        raise MalformedError(f"its size does not fit the shape {shape} that its header claims")
    require_within("pins", max(shape, default=0), "its shape")
    flat = np.frombuffer(data, dtype, math.prod(shape), file.tell())
    return flat.reshape(shape, order="F" if by_columns else "C")


def _from_npz(source: Source) -> Foreign:
    import zipfile

    with (
        blaming_the_file("not a valid .npz file"),
        zipfile.ZipFile(io.BytesIO(source.data)) as archive,
    ):
        arrays = {name[:-4]: _from_npy(archive.read(name)) for name in archive.namelist()}
        if not arrays.keys() >= _SPARSE_KEYS:
            return chosen_part(source, arrays, "array")
        require_shape((*arrays["shape"].tolist(), 1)[:2], "the matrix")
        return library("scipy.sparse", "a sparse .npz file").load_npz(io.BytesIO(source.data))


def _require_small_variables(data: bytes) -> None:
    """Hold a .mat file to the limits before SciPy unpacks it."""
    order: Literal["little", "big"] = "little" if data[126:128] == b"IM" else "big"
    at, size = 128, 0
    while data.startswith(b"MATLAB") and at + 8 <= len(data):
        kind, length = (int.from_bytes(data[i : i + 4], order) for i in (at, at + 4))
        packed, stream = data[at + 8 : at + 8 + length], zlib.decompressobj()
        while kind == _COMPRESSED and packed and not stream.eof:
            size += len(stream.decompress(packed, 1 << 20))
            require_unpacked(size, len(data))
            packed = stream.unconsumed_tail
        at += 8 + length


def _variables(found: Mapping[str, Foreign], prefix: str = "") -> Iterator[tuple[str, Foreign]]:
    """Those that can be data, the fields of a struct included, such as SuiteSparse's Problem.A."""
    for name, value in found.items():
        if name.startswith("__") or not hasattr(value, "dtype"):
            continue
        if value.dtype.names and value.shape == (1, 1):
            members = {key: value[0, 0][key] for key in value.dtype.names}
            yield from _variables(members, f"{prefix}{name}.")
        elif value.dtype.kind in "bfiucO" and math.prod(value.shape) > 1:
            yield prefix + name, value


def _from_mat(source: Source) -> Foreign:
    """SciPy reads it in a process of its own, since a damaged file can crash its reader."""
    import subprocess

    library("scipy.io", "a .mat file")
    with blaming_the_file("not a valid .mat file"):
        _require_small_variables(source.data)
    command = [sys.executable, "-P", "-c", _LOAD_MAT]
    child = subprocess.run(command, input=source.data, capture_output=True)
    if child.returncode:
        reason = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise MalformedError(f"not a valid .mat file: {brief(reason or 'its reader crashed')}")
    return chosen_part(source, dict(_variables(pickle.loads(child.stdout))), "variable")


def array_table(array: np.ndarray, first: int = 0) -> Table:
    """The rows of a dense array, or of a MATLAB cell array. A vector is one column."""
    if array.dtype == object and all(isinstance(cell, np.ndarray) for cell in array.flat):
        rows = [cell.ravel().tolist() for cell in array.flat]
    elif array.ndim in (1, 2) and array.dtype.kind in "bfiuUO":
        require_within("pins", array.size // 4, "its cells")
        numbers = array.astype(np.int8) if array.dtype == bool else array
        rows = (numbers[:, None] if array.ndim == 1 else numbers).tolist()
    else:
        raise MalformedError(f"expected real numbers, not {array.dtype} of shape {array.shape}")
    return Table(grid_of(enumerate(rows, first), typed=True), header=[])


def stored_array(source: Source) -> Matrix | np.ndarray:
    """A sparse matrix, or a dense array. MATLAB counts from 1, and NumPy from 0."""
    if source.kind == "npy":
        return _from_npy(source.data)
    array = _from_mat(source) if source.kind == "mat" else _from_npz(source)
    if isinstance(array, np.ndarray):
        return array
    with blaming_the_file("not a valid sparse matrix"):
        if hasattr(array, "check_format"):  # SciPy's routines trust the positions.
            array.check_format(full_check=True)
        return array_matrix(array.reshape(-1, 1) if array.ndim == 1 else array, source.first_number)
