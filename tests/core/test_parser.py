"""What the command says to a call that is nearly right."""

import re

import pytest

from hypercert._cli._parser import COMMANDS, parse


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.txt").write_text("cocoa milk\nmilk tea\n")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("slove e.txt", "did you mean solve?"),
        ("page-rank e.txt", "did you mean pagerank?"),
        ("--verison", "did you mean --version?"),
        ("xyz", "use solve, check,"),
        ("e.txt --pair a b", "as in: hypercert solve e.txt"),
        ("solve e.txt --lamda 1", "did you mean --lambda?"),
        ("solve --par a b e.txt", "did you mean --pair?"),
        ("solve e.txt -pair a b", "did you mean --pair?"),
        ("solve e.txt --save_x=x.csv", "did you mean --save-x?"),
        ("solve e.txt --out c.json", "did you mean --output?"),
        ("support e.txt --budgets r.txt", "did you mean --budget?"),
        ("solve e.txt --banana", "unrecognized flag --banana (see"),
        ("pagerank --seeds cocoa missing.txt", "type hypercert pagerank INPUT --seeds ..."),
        ("gate e.txt x.csv", "x.csv; a further file follows one of --demand, --fixed, --x"),
        ("pagerank --alpha 0.5", "required: INPUT"),
        ("\x1b[2J", r"'\x1b[2J'"),
    ],
)
def test_a_near_miss_is_told_what_to_type(cli, call, message):
    done = cli(*call.split())
    assert done.code == 2 and message in done.err


@pytest.mark.parametrize(
    "call",
    [
        "pagerank --seeds cocoa -3 e.txt",
        "pagerank --seeds cocoa -3 e.txt --alpha 0.5",
        "pagerank -oout.csv --seeds cocoa --seeds -3 e.txt",
    ],
)
def test_input_may_follow_a_list_of_vertices(call):
    options = parse(call.split())
    assert (options.input, options.seeds) == ("e.txt", ["cocoa", "-3"])


def test_help_is_also_a_word(capsys):
    with pytest.raises(SystemExit):
        parse(["help", "check"])
    assert capsys.readouterr().out.startswith("usage: hypercert check")


@pytest.mark.parametrize("number", ["-1/3", "-1e-6", "-.5", "-inf"])
def test_a_negative_number_is_not_a_flag(number):
    assert parse(["solve", "e.txt", "--pair", number, "2"]).pair == [number, "2"]


def help_of(capsys, *words):
    with pytest.raises(SystemExit):
        parse([*words, "--help"])
    return capsys.readouterr().out


def test_the_commands_are_listed_by_purpose(capsys):
    text = help_of(capsys)
    assert all(f"\n  {name} " in text for name in COMMANDS)
    places = map(text.index, ("\n  solve ", "test another solver:", "\n  gate ", "\n  convert "))
    assert sorted(order := list(places)) == order


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_own_options_come_before_those_for_reading(capsys, command):
    own, _, reading = help_of(capsys, command).partition("\nreading files:")
    assert "--encoding" not in own and own.splitlines()[0].endswith("[OPTION ...]")
    assert re.findall(r"^\S.*:$", reading.partition("examples:")[0], re.MULTILINE) == []
