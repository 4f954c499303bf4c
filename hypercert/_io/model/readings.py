"""What was understood of an input, and how every command says so."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from gmpy2 import mpq

from certify import Bound, Hypergraph, Problem, Vector
from certify.internal import Number

from .names import counted

Facts: TypeAlias = dict[str, Any]  # as --json prints them


def size_facts(graph: Hypergraph) -> Facts:
    return {"vertices": graph.n, "edges": graph.m, "pins": len(graph.pins)}


def size_text(graph: Hypergraph) -> str:
    vertices = counted(graph.n, "vertex", "vertices")
    return f"{vertices}, {counted(graph.m, 'edge')}, {counted(len(graph.pins), 'pin')}"


@dataclass
class Reading:
    """A hypergraph, and how it was read. Only a problem file has a demand, masses or bounds."""

    graph: Hypergraph
    format: str
    notes: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)
    demand: Vector | None = None
    lam: Number = 0
    mass: Vector | None = None
    at_least: Bound | None = None
    at_most: Bound | None = None
    cost: str = "quadratic"
    layout: str = ""  # how the rows were taken, where the format leaves a choice
    remarks: list[str] = field(default_factory=list)  # the conventions that were followed
    source: tuple[Hashable, ...] = ()  # by name, where the file poses a cut
    sink: tuple[Hashable, ...] = ()
    infinity: mpq | None = None  # the weight that stands for an infinite capacity

    def with_problem(self, problem: Problem) -> "Reading":
        """The same, once flags have added to it."""
        parts = ("demand", "lam", "mass", "at_least", "at_most", "cost")
        return replace(
            self, graph=problem.hypergraph, **{name: getattr(problem, name) for name in parts}
        )

    @property
    def summary(self) -> str:
        """One line: the layout, and the counts of vertices, edges and pins."""
        details = "; ".join(filter(None, [self.layout, *self.remarks]))
        how = f"{self.format} ({details})" if details else self.format
        return f"{how}{', directed' * self.graph.directed}: {size_text(self.graph)}"

    @property
    def facts(self) -> Facts:
        """The same for --json."""
        how = {"format": self.format, "layout": self.layout or self.format}
        remarks = {"conventions": self.remarks} if self.remarks else {}
        return how | remarks | {"directed": self.graph.directed} | size_facts(self.graph)
