"""Proof files (docs/proof-format.md): a question, its data, its answer and its certificates.

Start at ``question.py``. Nothing here solves, and nothing in a file is run or unpacked to disk.
"""

from .archive import Evidence, ProofReader, ProofWriter, Refuted, checked, evidence_of
from .claims import (
    Column,
    Report,
    Rule,
    Stored,
    at_least,
    at_most,
    false_claims,
    stored_number,
    summary,
)
from .data import digest, graph_difference, stored_names
from .parameters import UNSTORED, Name, Vertex, decoded, encoded
from .question import ProblemQuestion, Question, read_question
from .words import (
    first_of,
    problem_words,
    short_text,
    split_words,
    tolerance_words,
    vector_words,
    vertices_words,
)

__all__ = [
    "UNSTORED",
    "Column",
    "Evidence",
    "Name",
    "ProblemQuestion",
    "ProofReader",
    "ProofWriter",
    "Question",
    "Refuted",
    "Report",
    "Rule",
    "Stored",
    "Vertex",
    "at_least",
    "at_most",
    "checked",
    "decoded",
    "digest",
    "encoded",
    "evidence_of",
    "false_claims",
    "first_of",
    "graph_difference",
    "problem_words",
    "read_question",
    "short_text",
    "split_words",
    "stored_names",
    "stored_number",
    "summary",
    "tolerance_words",
    "vector_words",
    "vertices_words",
]
