"""The public surface as lines of text: every name, parameter, attribute and flag.

At a release, record it with ``python -m tests.public_surface > fixtures/public-surface.txt``.
"""

import argparse
import dataclasses
import inspect
from importlib import import_module
from unittest import mock

import certify
import hypercert
from hypercert._cli import main
from hypercert._cli._parser import COMMANDS

MODULES = ("certify", "hypercert", "hypercert.strategies", "hypercert.testing")
PROTOCOLS = ("__bool__", "__len__", "__iter__", "__getitem__", "__float__", "__contains__")
REQUIRED = " is required"


def samples():
    """An object of each class that sets its attributes in ``__init__``."""
    problem = hypercert.Problem([[0, 1]], [1, -1])
    folder = "fixtures/valid"
    certificate = certify.load_certificate(f"{folder}/path.support.certificate.json")
    found = [
        problem,
        problem.hypergraph,
        problem.demand,
        certify.Problem([[0, 1]], [1, -1]),
        certificate,
        certificate.eta,
        certificate.support,
        certify.load_support(f"{folder}/path.query.json"),
    ]
    return {type(sample): sample for sample in found}


def parameters(name, function):
    try:
        signature = inspect.signature(function)
    except ValueError:  # An exception that has the built-in constructor.
        return
    yield f"{name}()"
    given = [p for p in signature.parameters.values() if p.name != "self"]
    for position, p in enumerate(given):
        if p.name.startswith("_"):
            continue
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            yield f"{name}({'*' if p.kind is p.VAR_POSITIONAL else '**'})"
            continue
        yield f"{name}({p.name})" + (" by keyword" if p.kind is not p.POSITIONAL_ONLY else "")
        if p.kind is not p.KEYWORD_ONLY:
            yield f"{name}({p.name}) at {position}"
        if p.default is p.empty:
            yield f"{name}({p.name}){REQUIRED}"
        else:
            yield f"{name}({p.name}) = {p.default!r}"


def members(name, kind, sample):
    for base in kind.__mro__[1:-1]:
        if base.__module__ == "builtins" or base.__name__ in certify.__all__ + hypercert.__all__:
            yield f"{name} is a {base.__name__}"
    names = {*dir(kind), *(vars(sample) if sample is not None else ())}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    for member in names - set(dir(Exception)) - set(dir(tuple) if issubclass(kind, tuple) else ()):
        if member in PROTOCOLS or not member.startswith("_"):
            yield f"{name}.{member}"
            value = getattr(kind, member, None)
            if member not in PROTOCOLS and inspect.isroutine(value) and callable(value):
                yield from parameters(f"{name}.{member}", value)


def python_surface():
    known = samples()
    for module in map(import_module, MODULES):
        for member in module.__all__:
            name, value = f"{module.__name__}.{member}", getattr(module, member)
            yield name
            if callable(value):
                yield from parameters(name, value)
            if inspect.isclass(value):
                yield from members(name, value, known.get(value))


def parser_of(*words):
    with mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help:
        try:
            main([*words, "--help"])
        except SystemExit:
            return print_help.call_args.args[0]


def command_surface():
    for command in COMMANDS:
        yield f"hypercert {command}()"
        for action in parser_of(command)._actions:
            for flag in action.option_strings or [action.metavar]:
                name = f"hypercert {command}({flag})"
                yield f"{name} takes {action.nargs if action.nargs is not None else 1}"
                yield from (f"{name} may be {choice}" for choice in action.choices or ())
                if action.required:
                    yield f"{name}{REQUIRED}"


def surface():
    return {*python_surface(), *command_surface()}


def breaks(recorded, present):
    """What a program written against the recorded surface could miss."""
    lost = {line for line in recorded - present if not line.endswith(REQUIRED)}
    demanded = {
        line
        for line in present - recorded
        if line.endswith(REQUIRED) and line[: line.index("(")] + "()" in recorded
    }
    return sorted(lost | demanded)


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
