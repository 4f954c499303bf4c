"""Memory that the stages of a step use in turn: fresh pages cost more than the arithmetic."""

import weakref

import numpy as np
from numpy.typing import DTypeLike

_WORTH_KEEPING = 2**19  # Entries. The allocator itself keeps smaller blocks.
_LINE = 64  # Bytes.


class Workspace:
    """It lends large arrays from one block, as from a stack, and takes back those that have died.

    An array that does not fit is an ordinary one. The block grows when all have come back.
    """

    def __init__(self) -> None:
        self.release()

    def release(self) -> None:
        """Free the block, as soon as no array is left in it."""
        self._block, self._wanted = np.empty(0, np.uint8), 0
        self._loans: list[tuple[weakref.ref[np.ndarray], int]] = []  # with the end of each

    def empty(self, count: int, dtype: DTypeLike = float) -> np.ndarray:
        if count < _WORTH_KEEPING:
            return np.empty(count, dtype)
        while self._loans and self._loans[-1][0]() is None:
            self._loans.pop()
        if not self._loans and self._wanted > len(self._block):
            self._block = np.empty(self._wanted, np.uint8)
        begin, size = self._loans[-1][1] if self._loans else 0, count * np.dtype(dtype).itemsize
        end = begin + size + -size % _LINE
        self._wanted = max(self._wanted, end)
        if end <= len(self._block):
            # Through a memoryview, so that its views refer to it, and not to the block.
            array = np.frombuffer(self._block.data, dtype, count, begin)
        else:
            array = np.empty(count, dtype)
        self._loans.append((weakref.ref(array), end))
        return array
