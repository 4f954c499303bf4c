"""What pyproject.toml promises."""

import tomllib
import warnings

import pytest
from packaging.requirements import Requirement


@pytest.fixture
def required(fixtures):
    project = tomllib.loads((fixtures.parent / "pyproject.toml").read_text())["project"]
    return {found.name: found.specifier for found in map(Requirement, project["dependencies"])}


def test_pylmcf_stays_on_the_interface_that_we_call(required):
    assert "1.3" in required["pylmcf"] and "2.0" not in required["pylmcf"]


def test_the_large_libraries_are_optional(required):
    assert not required.keys() & {"scipy", "pandas", "matplotlib", "pyarrow", "networkx"}


@pytest.mark.parametrize("module", ["hypercert._show.pictures", "hypercert_solver", "certify"])
@pytest.mark.parametrize("kind", [DeprecationWarning, FutureWarning])
def test_a_deprecated_call_in_our_code_fails_a_test(module, kind):
    with pytest.raises(kind):
        warnings.warn_explicit("old", kind, "ours.py", 1, module)
