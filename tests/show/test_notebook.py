"""The tutorial's notebook is made from its page, and runs."""

import os
import sys

import pytest

nbclient = pytest.importorskip("nbclient")

import nbformat  # noqa: E402

from docs.notebook import NOTEBOOK, PAGE, notebook_of  # noqa: E402


def test_the_notebook_is_the_page():
    saved = nbformat.read(NOTEBOOK, as_version=4)
    assert saved.cells == notebook_of(PAGE.read_text("utf-8")).cells, "run python docs/notebook.py"


def test_the_notebook_runs(cli, tmp_path, monkeypatch):
    assert cli("examples", tmp_path).code == 0
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / ".ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(tmp_path / "tutorial.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=300)

    def outputs(code):
        (cell,) = (c for c in notebook.cells if c.cell_type == "code" and code in c.source)
        return cell.outputs

    def printed(code):
        return "".join(output.get("text", "") for output in outputs(code))

    assert "solve: 00:0" in printed("progress=True") and "Warning" not in printed("progress=True")
    assert sum("image/png" in output.get("data", {}) for output in outputs(".plot()")) == 1
    # A failing shell command does not stop a notebook.
    assert "status    certified" in printed("!hypercert check")
    assert "status    rejected" in printed("--x cliques.txt")
    assert "status    certified" in printed("--x right.txt")
