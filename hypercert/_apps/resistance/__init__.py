"""The pairwise response, which on a graph is the effective resistance."""

from .files import read_pairs
from .pairs import response, responses
from .reports import pairs_report, response_report
from .results import Response

__all__ = ["Response", "pairs_report", "read_pairs", "response", "response_report", "responses"]
