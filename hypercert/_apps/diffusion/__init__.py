"""Values that spread: the resolvent, and the heat flow and PageRank that are built on it."""

from .heat_flow import Heat, heat
from .page_rank import PageRank, pagerank
from .proximal_step import resolvent
from .reports import heat_report, pagerank_report, resolvent_report

__all__ = [
    "Heat",
    "PageRank",
    "heat",
    "heat_report",
    "pagerank",
    "pagerank_report",
    "resolvent",
    "resolvent_report",
]
