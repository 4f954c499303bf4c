"""The types of what users pass from Python. No other library is imported to name its objects."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol, TypeAlias

from certify import Directed, Hypergraph
from certify.internal import Number, Numbers


class ByName(Protocol):
    """A dict or a pandas Series: a number for each name."""

    def items(self) -> Iterable[tuple[Hashable, Number]]: ...


class ByEdge(Protocol):
    """A dict or a pandas Series: the pins of each edge."""

    def items(self) -> Iterable[tuple[Hashable, Iterable[Hashable] | Directed]]: ...


class LibraryGraph(Protocol):
    """A graph or hypergraph of NetworkX, XGI or HyperNetX."""

    @property
    def edges(self) -> object: ...


class Tabular(Protocol):
    """A SciPy matrix or a pandas frame."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Edges: TypeAlias = (
    Iterable[Iterable[Hashable] | Directed] | ByEdge | Hypergraph | LibraryGraph | Tabular
)
VertexValues: TypeAlias = Numbers | ByName  # in the order of the vertices, or by name
EdgeWeights: TypeAlias = Numbers | ByName  # in the order of the edges, or by edge
Foreign: TypeAlias = Any  # an object of another library, once its class has been checked
Note: TypeAlias = Callable[[str], None]  # takes what the user must be told
