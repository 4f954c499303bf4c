"""The pairwise response, which on a graph is the effective resistance."""

from .pairs import response, responses
from .reports import pairs_report, response_report
from .results import Response

__all__ = ["Response", "pairs_report", "response", "response_report", "responses"]
