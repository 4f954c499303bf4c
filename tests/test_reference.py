"""The reference has every public name, and the docstrings that it is made of are whole and run."""

import dataclasses
import doctest
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import certify
import hypercert
import hypercert.strategies
import hypercert.testing
from hypercert._examples import write_examples


@pytest.mark.parametrize("package", [certify, hypercert], ids=lambda package: package.__name__)
def test_the_docstring_examples_run(package, tmp_path, monkeypatch):
    write_examples(tmp_path)
    monkeypatch.chdir(tmp_path)
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    results = [
        doctest.testmod(
            importlib.import_module(module.name),
            extraglobs={"certify": certify, "hypercert": hypercert},
            optionflags=doctest.ELLIPSIS,
        )
        for module in found
    ]
    assert sum(result.attempted for result in results) > 0
    assert sum(result.failed for result in results) == 0


def public_objects():
    """Each public function and class, under the first name that it has."""
    found = {}
    for module in (hypercert, hypercert.testing, hypercert.strategies, certify):
        for name in module.__all__:
            found.setdefault(getattr(module, name), f"{module.__name__}.{name}")
    return {name: thing for thing, name in found.items()}


def parameters_of(thing):
    """Those that a user passes. Nobody builds a result or an error."""
    if inspect.isclass(thing) and (dataclasses.is_dataclass(thing) or issubclass(thing, Exception)):
        return []
    return list(inspect.signature(thing).parameters)


def faults(thing):
    """What a docstring lacks."""
    text = inspect.getdoc(thing) if thing.__doc__ else ""
    if inspect.isclass(thing) and "__init__" in vars(thing):
        text += "\n" + inspect.cleandoc(thing.__init__.__doc__ or "")
    lacking = [] if text.strip() else ["a docstring"]
    names = parameters_of(thing)
    lacking += [f"Args: {name}" for name in names if not re.search(rf"^ +\**{name}:", text, re.M)]
    if names or inspect.isfunction(thing):
        sections = ["Raises:"] * bool(names) + ["Examples:", ">>>"]
        lacking += [section for section in sections if section not in text]
    return lacking


def test_every_public_name_is_in_the_reference():
    page = Path(__file__).parent.parent / "docs/reference.md"
    listed = re.findall(r"^::: (\S+)", page.read_text("utf-8"), re.M)
    assert sorted(listed) == sorted(public_objects())


def test_every_public_name_has_its_parameters_its_errors_and_an_example():
    found = {name: faults(thing) for name, thing in public_objects().items()}
    assert {name: lacking for name, lacking in found.items() if lacking} == {}


def test_a_thin_docstring_is_noticed():
    def thin(a, b):
        """Does something.

        Args:
            a: the first.
        """

    assert faults(thin) == ["Args: b", "Raises:", "Examples:", ">>>"]
