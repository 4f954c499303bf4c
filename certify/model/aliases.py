"""Names for the types that recur."""

import os
from collections.abc import Iterable
from decimal import Decimal
from numbers import Rational
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

# As users pass them. Rational covers Fraction, and gmpy2's mpz and mpq.
Number: TypeAlias = int | float | str | Decimal | Rational | np.integer | np.floating
Numbers: TypeAlias = Iterable[Number]  # in order: a list, an array, a Series or a Vector
FilePath: TypeAlias = str | os.PathLike[str]

# As they are held.
Integers: TypeAlias = NDArray[np.object_]  # of any length: each is an int or an mpz
Words: TypeAlias = np.ndarray  # Integers, or int64: to compare or subtract once, or see `with_room`
Positions: TypeAlias = NDArray[np.int64]  # of vertices, edges or pins, from 0
Mask: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.float64]
