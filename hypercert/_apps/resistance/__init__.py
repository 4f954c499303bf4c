"""The pairwise response, which on a graph is the effective resistance."""

from .files import read_pairs
from .pairs import Response, response, response_with_scene, responses
from .reports import pairs_report, response_report

__all__ = [
    "Response",
    "pairs_report",
    "read_pairs",
    "response",
    "response_report",
    "response_with_scene",
    "responses",
]
