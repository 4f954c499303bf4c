"""The questions that people ask of the solver, one to a folder, over what ``common`` holds.

Each has a function that gives a result, and a ``Report`` of it for its command. Every error bar
starts from a verdict of ``certify``.
"""

from .clusters import Cluster, cluster, cluster_report
from .common import (
    Diffused,
    Estimate,
    Grounded,
    Report,
    SweepCut,
    View,
    ground,
    summary,
)
from .diffusion import (
    Heat,
    PageRank,
    heat,
    heat_report,
    pagerank,
    pagerank_report,
    resolvent,
    resolvent_report,
)
from .labels import (
    DEFAULT_LAMBDA,
    Labelling,
    Validation,
    from_table,
    label,
    label_report,
)
from .resistance import Response, pairs_report, response, response_report, responses

__all__ = [
    "DEFAULT_LAMBDA",
    "Cluster",
    "Diffused",
    "Estimate",
    "Grounded",
    "Heat",
    "Labelling",
    "PageRank",
    "Report",
    "Response",
    "SweepCut",
    "Validation",
    "View",
    "cluster",
    "cluster_report",
    "from_table",
    "ground",
    "heat",
    "heat_report",
    "label",
    "label_report",
    "pagerank",
    "pagerank_report",
    "pairs_report",
    "resolvent",
    "resolvent_report",
    "response",
    "response_report",
    "responses",
    "summary",
]
