"""The questions that people ask of the solver, one to a folder, over what ``common`` holds.

Each is an ``Application``: it poses problems, and turns their verdicts into its answer. So the same
code finds an answer and verifies a proof of it. Every error bar starts from a verdict.
"""

from .clusters import Cluster, ClusterQuestion, cluster
from .common import (
    Diffused,
    Estimate,
    Grounded,
    Showing,
    SweepCut,
    View,
    ground,
    positions_of,
    require_plain,
)
from .cuts import Cut, CutQuestion, Improved, ImproveQuestion, cut_of, improve, min_cut
from .diffusion import (
    Heat,
    HeatQuestion,
    PageRank,
    PageRankQuestion,
    ResolventQuestion,
    heat,
    pagerank,
    resolvent,
)
from .labels import DEFAULT_LAMBDA, Labelling, LabelQuestion, Validation, from_table, label
from .resistance import Response, ResponseQuestion, ResponsesQuestion, response, responses

QUESTIONS = (
    ResponseQuestion,
    ResponsesQuestion,
    ResolventQuestion,
    HeatQuestion,
    PageRankQuestion,
    ClusterQuestion,
    LabelQuestion,
    CutQuestion,
    ImproveQuestion,
)

__all__ = [
    "DEFAULT_LAMBDA",
    "QUESTIONS",
    "Cluster",
    "Cut",
    "Diffused",
    "Estimate",
    "Grounded",
    "Heat",
    "Improved",
    "Labelling",
    "PageRank",
    "Response",
    "Showing",
    "SweepCut",
    "Validation",
    "View",
    "cluster",
    "cut_of",
    "from_table",
    "ground",
    "heat",
    "improve",
    "label",
    "min_cut",
    "pagerank",
    "positions_of",
    "require_plain",
    "resolvent",
    "response",
    "responses",
]
