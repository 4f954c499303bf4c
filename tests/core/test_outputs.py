"""Output that cannot be written is a bad call, in every command, and is noticed before the work."""

import argparse
import os
import re
import subprocess
import sys
from importlib import import_module

import pytest

from hypercert._cli import main
from hypercert._cli._files import WRITTEN
from hypercert._cli._parser import COMMANDS

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")
FULL = "error: standard output: cannot write it: No space left on device\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.txt").write_text("a b c\nc d\n")
    (tmp_path / "x.csv").write_text("name,value\na,1\nb,0\nc,0\nd,-1\n")


def parser_of(command):
    parser = argparse.ArgumentParser()
    import_module(f"hypercert._cli.{command}").add_arguments(parser)
    return parser


def least_call(command):
    """Words that the parser accepts. They need make no sense, since no work may begin."""
    parser, words = parser_of(command), [command]
    firsts = [g._group_actions[0] for g in parser._mutually_exclusive_groups if g.required]
    for action in sorted(parser._actions, key=lambda action: bool(action.option_strings)):
        if (action.required or action in firsts) and not (
            action.option_strings and action.dest in WRITTEN
        ):
            words += [*action.option_strings[-1:], *["1"] * (2 if action.nargs == 2 else 1)]
    return words


OUTPUTS = [
    (command, action.option_strings[-1])
    for command in COMMANDS
    for action in parser_of(command)._actions
    if action.option_strings
    and action.metavar
    and action.type is None
    and (action.dest in WRITTEN or re.match("(also )?(write|save|draw|record) ", action.help or ""))
]


@linux
@pytest.mark.parametrize(("command", "flag"), OUTPUTS)
def test_a_folder_that_takes_no_file_is_noticed_before_the_work(cli, monkeypatch, command, flag):
    monkeypatch.setattr(f"hypercert._cli.{command}.run", lambda _: pytest.fail("it has begun"))
    done = cli(*least_call(command), flag, "/proc/result.png")  # Not even root can write there.
    assert done.code == 2 and "/proc/result.png: cannot write it" in done.err


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        (".", "is a folder"),
        ("new/", "is a folder"),
        ("e.txt/c", "cannot write"),
        ("c" * 300, "long"),
    ],
)
def test_a_name_that_cannot_be_a_file(cli, path, cause):
    done = cli("solve", "missing.txt", "-o", path)
    assert done.code == 2 and cause in done.err and sorted(os.listdir()) == ["e.txt", "x.csv"]


def test_a_trial_leaves_nothing_and_a_stream_needs_none(cli):
    assert (
        cli("solve", "e.txt", "--pair", "a", "d", "-o", os.devnull, "--save-x", "y.csv").code == 0
    )
    assert sorted(os.listdir()) == ["e.txt", "x.csv", "y.csv"]


@linux
@pytest.mark.parametrize("as_json", [[], ["--json"]])
@pytest.mark.parametrize(
    "call",
    [
        "solve e.txt --pair a d",
        "gate e.txt --pair a b --x x.csv",
        "response e.txt --pair a d",
        "pagerank e.txt",
        "info e.txt",
        "convert e.txt -o p.json",
        "examples demo",
        "solve --help",
    ],
)
def test_a_full_standard_output_is_no_verdict(call, as_json, monkeypatch, capsys):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main([*call.split(), *as_json]) == 2
    assert capsys.readouterr().err.endswith(FULL)


@linux
@pytest.mark.parametrize(
    ("rest", "code", "said"),
    [
        ("--json >/dev/full", 2, FULL),
        ("--json >/dev/full 2>&1", 2, ""),
        ("--json >&-", 2, "error: standard output: cannot write it: it is closed\n"),
        ("--format hmetis 2>/dev/full", 2, ""),
    ],
)
def test_the_exit_code_survives_pythons_last_flush(rest, code, said):
    command = f'"{sys.executable}" -m hypercert info e.txt {rest}'
    done = subprocess.run(command, shell=True, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (code, said)
