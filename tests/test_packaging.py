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


@pytest.mark.parametrize(
    ("extra", "name", "last_without_numpy_2"),
    [
        ("pandas", "pandas", "2.2.1"),
        ("formats", "pyarrow", "15.0.2"),
        ("plot", "matplotlib", "3.8.3"),
    ],
)
def test_no_extra_admits_a_release_that_numpy_2_breaks(fixtures, extra, name, last_without_numpy_2):
    project = tomllib.loads((fixtures.parent / "pyproject.toml").read_text())["project"]
    found = {r.name: r.specifier for r in map(Requirement, project["optional-dependencies"][extra])}
    assert last_without_numpy_2 not in found[name] and "99" in found[name]


def test_the_version(cli, capsys):
    with pytest.raises(SystemExit):
        cli("--version")
    assert capsys.readouterr().out == "hypercert 0.3.0\n"


@pytest.mark.parametrize("module", ["hypercert._show.pictures", "hypercert_solver", "certify"])
@pytest.mark.parametrize("kind", [DeprecationWarning, FutureWarning])
def test_a_deprecated_call_in_our_code_fails_a_test(module, kind):
    with pytest.raises(kind):
        warnings.warn_explicit("old", kind, "ours.py", 1, module)
