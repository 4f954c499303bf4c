"""The JSON formats, and the printed report."""

from .atomic import write_atomically
from .reading import (
    load_certificate,
    load_problem,
    load_support,
    parse_certificate,
    parse_problem,
    parse_problem_parts,
    parse_support,
)
from .report import (
    EXIT_CODES,
    describe,
    failure,
    interval,
    summary,
    violation_lines,
    violation_object,
)
from .strict_json import Json, JsonObject, NumberText, fields, parse_json
from .writing import dumps, save

__all__ = [
    "EXIT_CODES",
    "Json",
    "JsonObject",
    "NumberText",
    "describe",
    "dumps",
    "failure",
    "fields",
    "interval",
    "load_certificate",
    "load_problem",
    "load_support",
    "parse_certificate",
    "parse_json",
    "parse_problem",
    "parse_problem_parts",
    "parse_support",
    "save",
    "summary",
    "violation_lines",
    "violation_object",
    "write_atomically",
]
