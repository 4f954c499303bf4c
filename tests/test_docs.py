"""Every example in the README and the manual runs, and prints what the page shows.

A page runs in a folder made by ``hypercert examples``. In the output that it shows, ``...`` stands
for any text. A command exits with 0, unless a comment ``# exit N`` follows it.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from hypercert._cli import main
from hypercert._examples import write_examples

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "proofs_checklist.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def run_command(command):
    """The exit code, and all that a terminal would show. Plain calls of ours save a process."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", buffering=1) as screen:
        if command.startswith("hypercert ") and not re.search(r"[|&;<>*$\\]|fuzz", command):
            with redirect_stdout(screen), redirect_stderr(screen):
                code = main(shlex.split(command, comments=True)[1:])
        else:
            code = subprocess.call(command, shell=True, stdout=screen, stderr=screen)
        screen.seek(0)
        return code, screen.read()


def run_console(block):
    for command, shown in COMMAND.findall(block):
        code, printed = run_command(command)
        expected = re.search(r"# exit (\d+)$", command)
        report = f"$ {command}\n{printed}"
        assert code == (int(expected[1]) if expected else 0), report
        matches = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
        assert matches or not shown, f"{report}\nThe page shows:\n{shown}"


def run_page(text, name):
    namespace = {"__name__": "example"}
    for language, block in BLOCK.findall(text):
        if language == "python":
            exec(compile(block, name, "exec"), namespace)
        elif language == "pycon":
            session, report = doctest.DocTestParser().get_doctest(block, {}, name, name, 0), []
            session.globs = namespace
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            runner.run(session, out=report.append, clear_globs=False)
            assert not report, "".join(report)
        else:
            run_console(block)


@pytest.fixture
def among_the_examples(tmp_path, monkeypatch):
    write_examples(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")


@pytest.mark.usefixtures("among_the_examples")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_the_examples_run(page):
    run_page(page.read_text("utf-8"), page.name)


@pytest.mark.parametrize(
    "block",
    [
        "console\n$ echo 1.5\n1.6\n",
        "console\n$ echo 1; echo 2\n1\n",
        "console\n$ hypercert info absent.hgr\n",
        "console\n$ true  # exit 1\n",
        "pycon\n>>> 1 + 1\n3\n",
    ],
)
def test_a_wrong_page_is_noticed(block):
    with pytest.raises(AssertionError):
        run_page(f"```{block}```", "wrong.md")


def test_the_links_lead_somewhere():
    links = [
        page.parent / target
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    ]
    assert links and [link for link in links if not link.exists()] == []
