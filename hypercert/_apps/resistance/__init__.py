"""The pairwise response, which on a graph is the effective resistance."""

from .pairs import response, responses
from .questions import ResponseQuestion, ResponsesQuestion
from .results import Response

__all__ = ["Response", "ResponseQuestion", "ResponsesQuestion", "response", "responses"]
