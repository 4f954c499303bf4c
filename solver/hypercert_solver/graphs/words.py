"""Integers of any length that kernels can add and compare: rows of 64-bit words.

The lowest word comes first, and a negative number is in two's complement.
"""

import numpy as np

from ..kernels import helper, kernel


def words_for(largest: int) -> int:
    """How many words hold this number and its negative."""
    return largest.bit_length() // 64 + 1


def to_words(integers: np.ndarray, words: int) -> np.ndarray:
    if words == 1:
        return integers.astype(np.int64).view(np.uint64).reshape(-1, 1)
    size, used = 8 * words, np.flatnonzero(integers)
    rows = np.zeros(len(integers), f"S{size}")
    data = (v.to_bytes(size, "little", signed=True) for v in integers[used].tolist())
    rows[used] = np.fromiter(data, rows.dtype, len(used))
    return rows.view("<u8").astype(np.uint64, copy=False).reshape(-1, words)


def from_words(rows: np.ndarray, dtype: np.dtype) -> np.ndarray:
    words = rows.shape[1]
    if words == 1:
        return rows[:, 0].view(np.int64).astype(dtype)
    used, integers = np.flatnonzero(rows.any(axis=1)), np.zeros(len(rows), object)
    data = rows[used].astype("<u8", copy=False).view(f"V{8 * words}")[:, 0].tolist()
    numbers = (int.from_bytes(row, "little", signed=True) for row in data)
    integers[used] = np.fromiter(numbers, integers.dtype, len(used))
    return integers


@helper
def sign(rows: np.ndarray, i: int) -> int:
    if np.int64(rows[i, rows.shape[1] - 1]) < 0:
        return -1
    for word in range(rows.shape[1]):
        if rows[i, word]:
            return 1
    return 0


@helper
def roughly(rows: np.ndarray, i: int) -> float:
    """The size of a number, in units of its highest word. Only a guess may depend on it."""
    size, negative = 0.0, np.int64(rows[i, rows.shape[1] - 1]) < 0
    for word in range(rows.shape[1]):
        size = size * 2.0**-64 + float(~rows[i, word] if negative else rows[i, word])
        size += negative and word == 0
    return size


@helper
def copy_smaller(a: np.ndarray, i: int, b: np.ndarray, j: int, into: np.ndarray) -> int:
    """Copy the smaller of two numbers ≥ 0. The result is the sign of a[i] − b[j]."""
    order = 0
    for word in range(len(into) - 1, -1, -1):
        if order == 0:
            order = (a[i, word] > b[j, word]) - (a[i, word] < b[j, word])
        into[word] = b[j, word] if order > 0 else a[i, word]
    return order


@helper
def move(rows: np.ndarray, giver: int, taker: int, amount: np.ndarray) -> None:
    borrow = carry = False
    for word in range(len(amount)):
        had, got = rows[giver, word], rows[taker, word] + amount[word]
        rows[giver, word] = had - amount[word] - np.uint64(borrow)
        rows[taker, word] = got + np.uint64(carry)
        borrow = (had < amount[word]) | ((had == amount[word]) & borrow)
        carry = (got < amount[word]) | (rows[taker, word] < got)


@helper
def negate(rows: np.ndarray, i: int) -> None:
    carry = True
    for word in range(rows.shape[1]):
        rows[i, word] = ~rows[i, word] + np.uint64(carry)
        carry &= rows[i, word] == 0


@kernel
def read_flows(room: np.ndarray, two_way: np.ndarray, flows: np.ndarray) -> None:
    """A one-way link carries its room backward; a two-way link, half its rooms' difference."""
    last, one = room.shape[1] - 1, np.uint64(1)
    for link in range(len(flows)):
        borrow = False
        for word in range(last + 1):
            back, ahead = room[2 * link + 1, word], room[2 * link, word] * np.uint64(two_way[link])
            flows[link, word] = back - ahead - np.uint64(borrow)
            borrow = (back < ahead) | ((back == ahead) & borrow)
        if two_way[link]:
            for word in range(last + 1):
                above = flows[link, word + 1] if word < last else np.uint64(borrow)
                flows[link, word] = flows[link, word] >> one | above << np.uint64(63)
