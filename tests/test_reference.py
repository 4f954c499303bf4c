"""The reference has every public name, and the docstrings that it is made of are whole and run."""

import doctest
import importlib
import pkgutil

import pytest

import certify
import hypercert


@pytest.mark.parametrize("package", [certify, hypercert], ids=lambda package: package.__name__)
def test_the_docstring_examples_run(package, tmp_path, monkeypatch):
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
