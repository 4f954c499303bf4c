"""Values that spread: the resolvent, and the heat flow and PageRank that are built on it."""

from .heat_flow import Heat, HeatQuestion, heat
from .page_rank import PageRankQuestion, pagerank
from .proximal_step import ResolventQuestion, resolvent
from .ranking import PageRank

__all__ = [
    "Heat",
    "HeatQuestion",
    "PageRank",
    "PageRankQuestion",
    "ResolventQuestion",
    "heat",
    "pagerank",
    "resolvent",
]
