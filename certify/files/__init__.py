"""Problems and certificates, read strictly from their JSON formats."""

from .reading import (
    load_certificate,
    load_problem,
    load_support,
    parse_certificate,
    parse_problem,
    parse_problem_parts,
    parse_support,
)
from .strict_json import Json, JsonObject, NumberText, fields, parse_json

__all__ = [
    "Json",
    "JsonObject",
    "NumberText",
    "fields",
    "load_certificate",
    "load_problem",
    "load_support",
    "parse_certificate",
    "parse_json",
    "parse_problem",
    "parse_problem_parts",
    "parse_support",
]
