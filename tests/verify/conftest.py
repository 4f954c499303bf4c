import shutil

import pytest

from .samples import members


@pytest.fixture(autouse=True)
def among_the_examples(tmp_path, monkeypatch, examples):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def frozen(fixtures):
    """The members of a frozen proof, by the name of its call."""
    return lambda name: members(fixtures / "proofs" / "version-1" / f"{name}.zip")
