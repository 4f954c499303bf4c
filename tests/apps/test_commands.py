import csv
import io
import json
import pickle
import re
import shutil
from fractions import Fraction

import pytest
from matplotlib.figure import Figure

import certify
import hypercert

from . import peers


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch, examples):
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    (tmp_path / "triangle.txt").write_text("a,b\nb,c\na,c\nd,e\n")
    (tmp_path / "edge.txt").write_text("a,b,c\n")
    monkeypatch.chdir(tmp_path)


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def within(row, true):
    return abs(Fraction(row["value"]) - true) <= Fraction(row["error"]) < 1e-6


def test_one_pair_as_json_bounds_the_response(cli):
    run = cli("response", "triangle.txt", "--pair", "a", "b", "--json")
    found = json.loads(run.out)
    assert (run.code, found["status"], found["violations"]) == (0, "certified", [])
    assert Fraction(found["lower"]) <= Fraction(2, 3) <= Fraction(found["upper"])
    assert float(found["gap"]) < 1e-9


@pytest.mark.parametrize("other, value", [("a", "0"), ("d", "inf"), ("b", "2/3")])
def test_exact_responses(cli, other, value):
    found = json.loads(
        cli("response", "triangle.txt", "--pair", "a", other, "--exact", "--json").out
    )
    assert (found["exact"], found["gap"]) == (value, "0")


def test_a_file_of_pairs_with_an_unknown_vertex(cli, tmp_path):
    (tmp_path / "pairs.csv").write_text("source,target\na,b\n=x,b\ne,d\na,d\nb,a\n")
    run = cli("response", "triangle.txt", "--pairs", "pairs.csv")
    rows = table(run.out)
    assert run.code == 2
    assert "pairs.csv: line 3: no vertex is called '=x'" in run.err
    assert [row["u"] for row in rows] == ["a", "'=x", "e", "a", "b"]
    assert [row["status"] for row in rows] == ["certified", "error", *["certified"] * 3]
    values = [float(row["upper"]) for row in rows if row["upper"]]
    assert values == pytest.approx([2 / 3, 1, float("inf"), 2 / 3])


def test_resolvent_from_a_file(cli, tmp_path):
    (tmp_path / "y.csv").write_text("name,value\na,0.5\n")
    run = cli("resolvent", "edge.txt", "--values", "y.csv", "--lambda", 1, "-o", "out.csv")
    rows = table((tmp_path / "out.csv").read_text())
    assert (run.code, run.out.split()[:2]) == (0, ["status", "certified"])
    assert [row["name"] for row in rows] == ["a", "b", "c"]
    assert all(map(within, rows, [Fraction(3, 10), Fraction(1, 10), Fraction(1, 10)]))


def test_resolvent_with_a_ground(cli):
    run = cli("resolvent", "edge.txt", "--at", "a", "--ground", "c", "--lambda", 2, "--exact")
    assert [row["exact"] for row in table(run.out)] == ["2/3", "0", "0"]


def test_heat_by_hand(cli):
    run = cli("heat", "triangle.txt", "--at", "d", "--time", 1, "--steps", 2, "--every", 1)
    rows = [row for row in table(run.out) if row["name"] == "d"]
    assert [row["time"] for row in rows] == ["0.5", "1"]
    assert all(map(within, rows, [Fraction(3, 4), Fraction(5, 8)]))
    assert "in time is not included" in run.err


def test_heats_json_says_what_its_bounds_leave_out(cli):
    found = json.loads(cli("heat", "triangle.txt", "--at", "d", "--time", 1, "--json").out)
    assert found["time_error_included"] is False
    assert "discrete steps" in found["caveat"] and "not for the continuous flow" in found["caveat"]


def test_pagerank_by_hand(cli, tmp_path):
    (tmp_path / "shares.csv").write_text("a,7\n")
    for restart in (["--seeds", "a"], ["--personalization", "shares.csv"]):
        found = json.loads(cli("pagerank", "edge.txt", *restart, "--alpha", 0.5, "--json").out)
        assert all(map(within, found["rows"], [Fraction(3, 5), Fraction(1, 5), Fraction(1, 5)]))
        assert (found["proved_top"], found["proved_ranks"]) == (1, 1)
        assert found["cut"] == {
            "conductance": "1",
            "weight": "1",
            "volume": "1",
            "proved": True,
            "vertices": ["a"],
        }


def test_labels_from_a_file(cli):
    run = cli("label", "recipes.txt", "--labels", "tastes.csv")
    rows = {row["name"]: (row["label"], row["mark"]) for row in table(run.out)}
    assert (run.code, rows["cocoa"]) == (0, ("sweet", "given"))
    assert (rows["vanilla"], rows["leek"]) == (("sweet", "proved"), ("savoury", "proved"))


@pytest.mark.parametrize(
    "text",
    [
        "cocoa;sweet\ngarlic;savoury\nleek;\n",
        "Class,Ingredient\nsweet,cocoa\nsavoury,garlic\n",
        ",name,label,note\n0,cocoa,sweet,\n1,garlic,savoury,strong\n2,leek,,\n",
    ],
)
def test_other_layouts_of_the_labels(cli, tmp_path, text):
    (tmp_path / "other.csv").write_text(text)
    call = "label", "recipes.txt", "--labels"
    assert cli(*call, "other.csv") == cli(*call, "tastes.csv")


@pytest.mark.parametrize(
    "text, warns",
    [("d e\n", False), (",from,to,note\n0,d,e,near\n", False), ("left,right\nd,e\n", True)],
)
def test_other_layouts_of_the_pairs(cli, tmp_path, text, warns):
    (tmp_path / "other.csv").write_text(text)
    run = cli("response", "triangle.txt", "--pairs", "other.csv")
    assert [(row["u"], row["v"], float(row["upper"])) for row in table(run.out)] == [("d", "e", 1)]
    assert ("taken for a header" in run.err) == warns


def test_labels_in_a_table(cli, tmp_path):
    call = "--table", "--name-column", "Vehicle", "--label-column", "kind"
    named = table(cli("label", "vehicles.csv", *call).out)
    assert [row["label"] for row in named] == ["land"] * 4 + ["boat"] * 4
    assert named[1]["name"] == "scooter"
    body = (tmp_path / "vehicles.csv").read_text().split("\n", 1)[1]
    (tmp_path / "bare.csv").write_text(body.replace(",", ";"))
    call = "label", "bare.csv", "--table", "--ignore-columns", 1, "--label-column", 6
    numbered = table(cli(*call, "--no-header").out)
    assert numbered == [row | {"name": str(v + 1)} for v, row in enumerate(named)]
    assert "--no-header" in cli(*call).err


@pytest.mark.parametrize(
    "call",
    [
        "response --pair cocoa basil",
        "response --pairs pairs.csv",
        "resolvent --at cocoa --lambda 1",
        "heat --at cocoa --time 1 --steps 2",
        "pagerank",
        "cluster --seeds cocoa --size 4",
        "label --labels tastes.csv",
    ],
)
def test_an_answer_short_of_its_tolerance_is_loose(cli, call):
    command, *rest = call.split()
    with peers.spoiled(0.1):
        run = cli(command, "recipes.txt", *rest, "--json")
    assert (run.code, json.loads(run.out)["status"]) == (3, "loose")


def test_the_command_and_python_share_their_defaults(cli):
    graph = hypercert.read_hypergraph("recipes.txt")
    rows = table(cli("pagerank", "recipes.txt").out)
    assert [float(row["value"]) for row in rows] == pytest.approx(hypercert.pagerank(graph).x)


@pytest.mark.parametrize(
    "call, message",
    [
        ("response edge.txt", "--pair"),
        ("response edge.txt --pair a z", "'z'"),
        ("response edge.txt --pair a b --jobs 2", "does not apply"),
        ("response edge.txt --pair a b --lambda 1", "--lambda"),
        ("response edge.txt --pair a b --exact --rtol 1", "exact"),
        ("response edge.txt --pair a b -o edge.txt", "also an input"),
        ("response edge.txt --pair a b -o - --json", "standard output"),
        ("response edge.txt --pair a b -o nowhere/out.csv", "folder"),
        ("response edge.txt --pairs edge.txt", "line 1: expected two"),
        ("response recipes.txt --pairs pairs.csv --plot p.png", "does not apply"),
        ("response recipes.txt --pairs pairs.csv --jobs 0", "--jobs"),
        ("response recipes.txt --pairs pairs.csv --resume pairs.csv", "also an input"),
        ("response recipes.txt --pairs pairs.csv --resume edge.txt", "not a hypercert journal"),
        ("resolvent edge.txt --at a --lambda 0", "positive"),
        ("resolvent edge.txt --at a --lambda 1 --plot p.bmp", ".png"),
        ("heat edge.txt --at a --time soon", "time"),
        ("heat edge.txt --at a --time 1 --exact", "--exact"),
        ("pagerank edge.txt --alpha 1", "alpha"),
        ("pagerank edge.txt --top 0", "--top"),
        ("pagerank edge.txt --names recipes.txt", "not numbers"),
        ("cluster edge.txt --seeds a --size 2 --problem edge.txt", "also an input"),
        ("cluster edge.txt --seeds a --size 2 --problem p --certificate p", "two outputs"),
        ("label edge.txt --labels tastes.csv", "line 2"),
        ("label edge.txt --labels edge.txt", "name,label"),
        ("label recipes.txt --label-column 1", "without --table"),
        ("label vehicles.csv --table --label-column kind --transpose", "with --table"),
        ("label vehicles.csv --table --label-column kind --skip-rows 0 --format hif", "--format"),
        ("label vehicles.csv --table --label-column sort", "no column"),
        ("label vehicles.csv --table --label-column kind --name-column power", "line 4"),
    ],
)
def test_bad_calls(cli, call, message):
    run = cli(*call.split())
    assert run.code == 2
    assert message in run.err


@pytest.mark.parametrize(
    "call",
    ["pagerank --seeds cocoa", "resolvent --at cocoa --lambda 1", "heat --at cocoa --time 1"],
)
def test_top_gives_the_highest_rows_in_order(cli, call):
    command, *rest = call.split()
    every, top = (cli(command, "recipes.txt", *rest, *more) for more in ([], ["--top", 4]))
    values = sorted((Fraction(row["value"]) for row in table(every.out)), reverse=True)
    assert [Fraction(row["value"]) for row in table(top.out)] == values[:4]
    assert all(row in table(every.out) for row in table(top.out))
    assert re.search(r"highest   \S+ +at cocoa\n", top.err)


def test_a_printed_distance_covers_every_state_that_is_written(cli, tmp_path):
    # Each exact step divides x by 3,000. The first state has the most to lose by rounding.
    (tmp_path / "pair.txt").write_text("a,b\n")
    call = "heat pair.txt --at a --ground b --time 5998 --steps 2 --every 1 --rtol 0 --json"
    found = json.loads(cli(*call.split()).out)
    first = Fraction(found["rows"][0]["value"])
    assert 0 < abs(first - Fraction(1, 3000)) <= Fraction(found["distance"]) < 1e-18


@pytest.mark.parametrize(
    "text",
    [
        "Ann\nLee, Bo\n=Cy\n",
        "name\r\nAnn\r\nLee, Bo\r\n=Cy\r\n",
        'id,title\n3,=Cy\n9,Absent\n1,Ann\n2,"Lee, Bo"\n',
        "1\tAnn\n2\tLee, Bo\n3\t=Cy\n",
    ],
)
def test_names_are_shown_for_numbers_and_may_be_typed(cli, tmp_path, text):
    (tmp_path / "path.txt").write_text("1,2\n2,3\n")
    (tmp_path / "names.txt").write_bytes(text.encode())
    run = cli("pagerank", "path.txt", "--seeds", "Ann", "--names", "names.txt", "--per-degree")
    shown = [(row["name"], row["vertex"]) for row in table(run.out)]
    assert shown == [("Ann", "1"), ("Lee, Bo", "2"), ("'=Cy", "3")]
    assert re.search(r"highest   \S+ +at Ann\n", run.err)


@pytest.mark.parametrize(
    "text, message",
    [("Ann\nBo\n", "2 names"), ("Ann\nBo\nAnn\n", "give a number"), ("1,Ann\n1,Bo\n", "two names")],
)
def test_names_that_do_not_fit(cli, tmp_path, text, message):
    (tmp_path / "path.txt").write_text("1,2\n2,3\n")
    (tmp_path / "names.txt").write_text(text)
    run = cli("pagerank", "path.txt", "--seeds", "Ann", "--names", "names.txt")
    assert run.code == 2
    assert message in run.err


@pytest.mark.parametrize("extra", [{"mass": 1}, {"fixed": {"a": 1}}])
def test_masses_and_bounds_are_never_dropped_in_silence(cli, extra):
    problem = hypercert.Problem([["a", "b"]], {}, **extra)
    hypercert.save(problem, "general.json")
    run = cli("response", "general.json", "--pair", "a", "b")
    assert (run.code, "masses or bounds" in run.err) == (2, True)
    assert cli("convert", "general.json", "-o", "edges.hif.json").code == 0
    assert cli("response", "edges.hif.json", "--pair", "a", "b").code == 0
    for ask in QUESTIONS:
        with pytest.raises(certify.InputError, match="masses or bounds"):
            ask(problem)


QUESTIONS = [
    lambda edges, **more: hypercert.response(edges, "a", "b", **more),
    lambda edges, **more: hypercert.responses(edges, [("a", "b")], **more),
    lambda edges, **more: hypercert.resolvent(edges, {"a": 1}, 1, **more),
    lambda edges, **more: hypercert.heat(edges, {"a": 1}, 1, 2, **more),
    lambda edges, **more: hypercert.pagerank(edges, ["a"], **more),
    lambda edges, **more: hypercert.cluster(edges, ["a"], volume=2, **more),
    lambda edges, **more: hypercert.label(edges, {"a": "<i>", "b": "y"}, **more),
]


@pytest.mark.parametrize("ask", QUESTIONS)
def test_each_result_shows_itself_and_its_progress(ask):
    steps = []
    found = ask([["a", "b", "<i>"], ["<i>", "\x1b[2J"]], progress=steps.append)
    assert steps
    assert len(repr(found)) < 100 and "mpq" not in repr(found)
    assert str(found).startswith("status    certified") and "\x1b" not in str(found)
    assert "<i>" not in found._repr_html_()
    assert len(found.to_pandas()) == len(getattr(found, "names", [0]))
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found)
    if not isinstance(found, list):
        assert found.plot(Figure().add_subplot()).has_data()


@pytest.mark.parametrize("ask", [QUESTIONS[2], QUESTIONS[4]])
def test_bars_that_swamp_the_values_get_a_warning(ask):
    edges = {"edges": [["a", "b"], ["b", "c"], ["c", "d"]], "weights": ["1e-60", "1e60", 1]}
    with peers.spoiled(1e-3):
        assert "widest error bar" in str(ask(**edges))
    assert "warning" not in str(ask(**edges, rtol="1e-200")).replace("warning   the sweep", "")
