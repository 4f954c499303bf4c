"""A sparse linear system over the rationals, by Dixon's p-adic lifting.

The matrix is block tridiagonal, and is factored once modulo a prime. Each solve with that factor
gives one more digit of the solution in base p, and enough digits give its fractions.
"""

from itertools import pairwise
from typing import NamedTuple

import flint
import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

_FIRST_DIGITS = 4


class Matrix(NamedTuple):
    """Integer entries, row by row. Each lies in its row's own block, or in one beside it."""

    starts: np.ndarray  # of the rows
    column: np.ndarray
    value: np.ndarray
    blocks: list[int]  # the first row of each, and the end

    def times(self, x: np.ndarray) -> np.ndarray:
        return np.add.reduceat(self.value * x[self.column], self.starts[:-1])


def solve(matrix: Matrix, right: np.ndarray) -> list[mpq]:
    """No leading minor may be 0, as in a positive definite matrix whose rows have been scaled."""
    factor, prime = _factored(matrix)
    residual, known, modulus = right, np.zeros(len(right), object), mpz(1)
    count = _FIRST_DIGITS
    while True:
        digits = []
        for _ in range(count):
            digits.append(factor.solve(residual % prime))
            residual = (residual - matrix.times(digits[-1])) // prime
        known = known + modulus * _number(digits, mpz(prime))
        modulus *= mpz(prime) ** count
        if fractions := _fractions(known, modulus):
            tops, bottom = fractions
            if (matrix.times(tops) == right * bottom).all():
                return [mpq(top, bottom) for top in tops]
        count = max(count, modulus.bit_length() // prime.bit_length() // 4)


class _Factor:
    """Block elimination modulo a prime. Raises ZeroDivisionError if it divides a minor."""

    def __init__(self, matrix: Matrix, prime: int) -> None:
        self._prime, self._spans = prime, list(pairwise(matrix.blocks))
        self._inverse: list[flint.nmod_mat] = []  # of each Schur complement
        self._lower: list[flint.nmod_mat] = []
        self._upper: list[flint.nmod_mat] = []  # times that inverse
        for k, span in enumerate(self._spans):
            pivot = self._block(matrix, span, span)
            if k:
                before = self._spans[k - 1]
                self._upper.append(self._inverse[-1] * self._block(matrix, before, span))
                self._lower.append(self._block(matrix, span, before))
                pivot -= self._lower[-1] * self._upper[-1]
            self._inverse.append(pivot.inv())

    def _block(
        self, matrix: Matrix, rows: tuple[int, int], columns: tuple[int, int]
    ) -> flint.nmod_mat:
        block = flint.nmod_mat(rows[1] - rows[0], columns[1] - columns[0], self._prime)
        for row in range(*rows):
            entries = slice(matrix.starts[row], matrix.starts[row + 1])
            for column, value in zip(
                matrix.column[entries].tolist(), matrix.value[entries], strict=True
            ):
                if columns[0] <= column < columns[1]:
                    block[row - rows[0], column - columns[0]] = int(value % self._prime)
        return block

    def solve(self, right: np.ndarray) -> np.ndarray:
        values = right.tolist()
        parts: list[flint.nmod_mat] = []
        for k, (begin, end) in enumerate(self._spans):
            part = flint.nmod_mat(end - begin, 1, values[begin:end], self._prime)
            parts.append(self._inverse[k] * (part - self._lower[k - 1] * parts[-1] if k else part))
        for k in reversed(range(len(parts) - 1)):
            parts[k] -= self._upper[k] * parts[k + 1]
        return np.array([int(entry) for part in parts for entry in part.entries()], object)


def _factored(matrix: Matrix) -> tuple[_Factor, int]:
    prime = 2**62
    while True:
        prime = int(gmpy2.next_prime(prime))
        try:
            return _Factor(matrix, prime), prime
        except ZeroDivisionError:
            continue


def _number(digits: list[np.ndarray], base: mpz) -> np.ndarray:
    """Σ digits[k] · base^k, by halves."""
    if len(digits) == 1:
        return digits[0]
    half = len(digits) // 2
    return _number(digits[:half], base) + _number(digits[half:], base) * base**half


def _fractions(residues: np.ndarray, modulus: mpz) -> tuple[np.ndarray, mpz] | None:
    """Numerators and one denominator, all below the modulus's root, that have these residues."""
    bound, bottom = gmpy2.isqrt(modulus // 2), mpz(1)
    while True:
        tops = []
        for residue in residues:
            top = (residue * bottom + bound) % modulus - bound
            if top > bound:
                break
            tops.append(top)
        else:
            return np.array(tops, object), bottom
        bottom *= _denominator(top, modulus, bound)
        if bottom > bound:
            return None


def _denominator(residue: mpz, modulus: mpz, bound: mpz) -> mpz:
    """Euclid's algorithm, stopped halfway (Wang's rational reconstruction)."""
    larger, smaller, before, multiple = modulus, residue, mpz(0), mpz(1)
    while smaller > bound:
        quotient, rest = divmod(larger, smaller)
        larger, smaller, before, multiple = smaller, rest, multiple, before - quotient * multiple
    return abs(multiple)
