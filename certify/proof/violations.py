"""How a false condition is reported."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq, mpz

from ..model import Integers, Positions, short

_LISTED_BITS, _FREELY_LISTED_BITS = 2**20, 512


@dataclass(frozen=True)
class Violation:
    """A condition that is false, and where.

    Attributes:
        condition: its name, as docs/certificates.md lists it.
        residual: the exact amount by which it is off.
        edge: the position of the edge, if the condition is about one.
        vertex: the position of the vertex, likewise.

    Examples:
        >>> certify.Violation("balance", certify.exact("1/3"), vertex=2)
        <Violation balance at vertex 2, off by 1/3>
    """

    condition: str
    residual: mpq
    edge: int | None = None
    vertex: int | None = None

    def __str__(self) -> str:
        places = (("edge", self.edge), ("vertex", self.vertex))
        place = "".join(f" at {name} {at}" for name, at in places if at is not None)
        return f"{self.condition}{place}, off by {short(self.residual)}"

    def __repr__(self) -> str:
        return f"<Violation {self}>"


def nonzero_at(
    condition: str,
    residuals: Integers,
    over: mpz | Integers,
    *,
    edge: Positions | range | None = None,
    vertex: Positions | range | None = None,
) -> Iterator[Violation]:
    """A violation for each residual that is not 0, with the edge and vertex at the same index.

    The first is always given. A list of long residuals is cut short, which changes no status.
    """
    room = _LISTED_BITS
    for i in np.flatnonzero(residuals):
        bottom = over[i] if isinstance(over, np.ndarray) else over
        yield Violation(
            condition,
            mpq(residuals[i], bottom),
            None if edge is None else int(edge[i]),
            None if vertex is None else int(vertex[i]),
        )
        room -= max(0, residuals[i].bit_length() + bottom.bit_length() - _FREELY_LISTED_BITS)
        if room < 0:
            return
