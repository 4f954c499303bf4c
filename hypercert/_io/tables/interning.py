"""The distinct cells of a text, found with no Python object for each cell."""

import numpy as np

_LONGEST = 64  # bytes. Longer cells are few, and each is taken to be distinct.
_ODD = np.uint64(0x9E3779B97F4A7C15)
_MASKS = np.array([2 ** (8 * count) - 1 for count in range(9)], np.uint64)


def _blocks(data: np.ndarray, starts: np.ndarray, lengths: np.ndarray, k: int) -> np.ndarray:
    """Bytes k to k + 8 of each cell, as one integer."""
    at_every_byte = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    return at_every_byte[starts + k] & _MASKS[np.minimum(lengths - k, 8)]


def _first_with_hash(hashes: np.ndarray) -> np.ndarray:
    """Sorting is much faster than finding the order, so each position rides in the low bits."""
    bits = np.uint64(len(hashes).bit_length())
    keys = hashes  # They are used up, to save memory.
    keys >>= bits
    keys <<= bits
    keys |= np.arange(len(keys), dtype=np.uint64)
    keys.sort()
    leads = np.flatnonzero(np.concatenate(([True], (keys[1:] ^ keys[:-1]) >> bits > 0)))
    keys &= (np.uint64(1) << bits) - np.uint64(1)
    first, order = np.empty(len(keys), np.int64), keys.view(np.int64)
    first[order] = np.repeat(order[leads], np.diff(leads, append=len(keys)))
    return first


def interned(data: np.ndarray) -> tuple[list[str], np.ndarray, bool]:
    """Texts in order of appearance, the position of each cell, and whether they surely differ.

    Each cell of the UTF-8 bytes ends in a zero, and eight more zeros follow the last.
    """
    ends = np.flatnonzero(data[:-8] == 0).astype(np.int32 if len(data) < 2**31 else np.int64)
    lengths = np.diff(ends, prepend=np.int32(-1)) - 1
    starts, steps = ends - lengths, range(8, min(lengths.max(), _LONGEST), 8)
    del ends
    head = _blocks(data, starts, lengths, 0)
    hashes = head * _ODD
    for k in steps:
        i = np.flatnonzero(lengths > k)
        hashes[i] = (
            hashes[i] >> np.uint64(29) ^ hashes[i] ^ _blocks(data, starts[i], lengths[i], k)
        ) * _ODD
    first = _first_with_hash(hashes)
    # A hash only proposes. A cell that is not the same, byte for byte, stands for itself.
    differs = (head != head[first]) | (lengths != lengths[first]) | (lengths > _LONGEST)
    del head, hashes
    for k in steps:
        i = np.flatnonzero((lengths > k) & ~differs)
        differs[i] = _blocks(data, starts[i], lengths[i], k) != _blocks(
            data, starts[first[i]], lengths[i], k
        )
    first[differs] = np.flatnonzero(differs)
    is_first = first == np.arange(len(first))
    kept = data[:-8][np.repeat(is_first, lengths + 1)].tobytes().decode(errors="surrogatepass")
    return kept.split("\0")[:-1], (np.cumsum(is_first) - 1)[first], not differs.any()
