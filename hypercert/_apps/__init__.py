"""What people use the solver for. Every error bar here starts from a verdict of ``certify``."""

from .common import Accuracy
from .estimate import Diffused, Estimate, distance_of
from .grounding import Grounded, ground
from .heat import Heat, heat
from .label import DEFAULT_LAMBDA, Labelling, label
from .pagerank import PageRank, pagerank
from .resolvent import resolvent
from .response import RESPONSE_RTOL, Network, Response, response, responses
from .rounding import as_text, exact_text, shown_bar, to_float
from .sweep import SweepCut
from .table import MISSING, from_table

__all__ = [
    "DEFAULT_LAMBDA",
    "MISSING",
    "RESPONSE_RTOL",
    "Accuracy",
    "Diffused",
    "Estimate",
    "Grounded",
    "Heat",
    "Labelling",
    "Network",
    "PageRank",
    "Response",
    "SweepCut",
    "as_text",
    "distance_of",
    "exact_text",
    "from_table",
    "ground",
    "heat",
    "label",
    "pagerank",
    "resolvent",
    "response",
    "responses",
    "shown_bar",
    "to_float",
]
