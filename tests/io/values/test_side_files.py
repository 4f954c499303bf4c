"""Values, labels, pairs and names under the headings and indexes that programs add."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

import hypercert
from hypercert import Hypergraph, InputError
from hypercert._io import (
    find_vertex,
    read_categories,
    read_labels,
    read_named_values,
    read_names,
    read_options,
    read_pairs,
    read_values,
    write_potentials,
)

pytestmark = pytest.mark.filterwarnings("ignore")
FROM_0, FROM_1 = Hypergraph(range(3), []), Hypergraph(range(1, 4), [])


@pytest.fixture
def table(saved):
    return lambda text: saved("a.csv", text.replace("/", "\n") + "\n")


@pytest.mark.parametrize(
    ("graph", "text", "expected"),
    [
        (FROM_0, ",bus,demand/0,2,7", [0, 0, 7]),
        (FROM_0, ",bus,load/1,2,7/2,0,5", [5, 0, 7]),
        (FROM_0, ",demand,error/2,7,0.5", [0, 0, 7]),
        (FROM_0, '"","bus","demand"/"1",2,7', [0, 0, 7]),
        (FROM_0, '"x"/"1" 5/"2" 6/"3" 7', [5, 6, 7]),
        (FROM_1, ",0/0,5/1,6/2,7", [5, 6, 7]),
        (FROM_1, "0/0/6/7", [0, 6, 7]),
        (FROM_1, "Demand of the grid/3 7/1 5", [5, 0, 7]),
        (FROM_1, "Demand vector/1 2/2 3", [2, 3, 0]),
        (FROM_1, "0/6/7", [0, 6, 7]),
        (FROM_1, "3,1,2/7,5,6", [5, 6, 7]),
        (FROM_1, "x,note/5,ok/6,ok/7,ok", [5, 6, 7]),
    ],
)
def test_values(table, graph, text, expected):
    assert read_values(table(text), graph, missing_is_zero=True) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",bus,demand/0,2,7/1,9,5", "no vertex is called '9'"),
        ("0,1/2,-1", "no vertex is called '0'"),
        ('0/5.0/""/7.0', "not a finite number"),
        ("bus,p,q/1,2,3", "--columns value=p or --columns value=q"),
        (",load,Knoten/1,7,2/2,5,1/3,5,2", "--columns value=load or --columns value=Knoten"),
        (",demand,bus/1,7,2", "--columns name=1,value=demand or --columns name=bus,value=demand"),
    ],
)
def test_values_in_doubt(table, text, message):
    with pytest.raises(InputError, match=message):
        read_values(table(text), FROM_1, missing_is_zero=True)


def test_a_first_name_that_is_mistyped_is_no_heading(table):
    graph = Hypergraph(["ground", "Station A"], [])
    for reader, text in (
        (read_named_values, "grond,0/Station A,1"),
        (read_labels, "Ground,a/Station A,b"),
    ):
        with pytest.raises(InputError, match="did you mean 'ground'"):
            reader(table(text), graph)
    assert read_named_values(table("Station,0/Station A,1"), graph)[1] == [1]


def test_columns_of_values_can_be_named(table):
    options = SimpleNamespace(columns="name=bus,value=q", missing=["3"])
    assert read_values(table("p,q,bus/2,3,1"), FROM_1, missing_is_zero=True, options=options) == [
        3,
        0,
        0,
    ]


def test_columns_of_values_can_be_numbered(table):
    options = SimpleNamespace(columns="name=2,value=1")
    assert read_values(table("1,2"), FROM_1, missing_is_zero=True, options=options) == [0, 1, 0]


def test_a_missing_cell_or_the_right_infinity_is_no_bound(table):
    path = table("name,value/1,inf/2,0.5/3,NA")
    vertices, values = read_named_values(path, FROM_1, unbounded="inf")
    assert (list(vertices), values) == ([1], [0.5])
    with pytest.raises(InputError, match="not a finite number"):
        read_named_values(path, FROM_1, unbounded="-inf")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a//b", {1: "a", 3: "b"}),
        ("Classes of 2020/a/NA/b", {1: "a", 3: "b"}),
        ("Classes/node,class/1,a/3,b", {1: "a", 3: "b"}),
        ('"x"/"1" "a"/"2" NA/"3" "b"', {1: "a", 3: "b"}),
        ('"found"/"a"/""/"a"', {1: "a", 3: "a"}),
        ("found/a//a", {1: "a", 3: "a"}),
        ("1,EU/2,NA", {1: "EU", 2: "NA"}),
        ("1,Mild/2,None", {1: "Mild", 2: "None"}),
    ],
)
def test_labels(table, text, expected):
    assert read_labels(table(text), FROM_1) == expected


@pytest.mark.parametrize("text", ["", "a/b", "label/a/b", "1/2/3", "one,a/2,a"])
def test_labels_that_do_not_fit(table, text):
    with pytest.raises(InputError):
        read_labels(table(text), FROM_1)


@pytest.mark.parametrize(
    "text", [",0,1/0,1,3", "0,1/1,3", "Pairs/from,to/1,3", '"V1" "V2"/"1" 1 3']
)
def test_pairs(table, text):
    assert [cells for _, cells in read_pairs(table(text), FROM_1)] == [["1", "3"]]


@pytest.mark.parametrize("title", ["", "Export of the lab/"])
@pytest.mark.parametrize("text", [",0/0,a/1,b/2,c", "name/a/b/c", ",id,title/0,3,c/1,1,a/2,2,b"])
def test_names_below_a_header(table, title, text):
    assert read_names(table(title + text), FROM_1) == {1: "a", 2: "b", 3: "c"}


@pytest.mark.parametrize("text", ['"a"/"b"/"c"', "3,c/1,a/2,b"])
def test_names(table, text):
    assert read_names(table(text), FROM_1) == {1: "a", 2: "b", 3: "c"}


@pytest.mark.parametrize("heading", ["author", "Product_name"])
def test_a_known_heading_shifts_no_name(table, heading):
    assert read_names(table(f"{heading}/a/b/c"), FROM_1) == {1: "a", 2: "b", 3: "c"}


def test_nor_does_a_first_line_that_is_unlike_the_names(table):
    graph, names = Hypergraph(range(1, 13), []), [f"Ann {letter}o" for letter in "BCDFGHJKLMNPR"]
    with pytest.raises(InputError, match="line 1, 'Mitglied', is unlike"):
        read_names(table("/".join(["Mitglied", *names[:12]])), graph)
    with pytest.warns(UserWarning, match="'Ann Bo', is taken for vertex 1"):
        assert read_names(table("/".join(names)), graph)[12] == "Ann Po"


def test_categories_lose_their_title_index_and_missing_cells(table):
    path = table('Survey of 2020/"","hue","kind"/"1","red","a"/"2",NA,NA')
    found = read_categories(path, read_options({}), label_column="kind")
    assert (found.rows, found.labels) == ([("red",), (None,)], {1: "a"})


@pytest.mark.parametrize(("typed", "meant"), [("coco", "cocoa"), ("LEEK", "leek"), ("zzz", None)])
def test_did_you_mean(typed, meant):
    with pytest.raises(InputError) as caught:
        find_vertex(Hypergraph(["leek", "cocoa"], []), typed)
    assert str(caught.value).partition("did you mean ")[2] == (f"{meant!r}?" if meant else "")


def test_a_saved_x_is_returned_as_saved_and_keeps_its_bounds(tmp_path):
    problem = hypercert.Problem([[0, 1], [1, 2]], {}, fixed={0: Fraction(1, 3), 2: 1})
    solution = hypercert.solve(problem)
    saved = write_potentials(tmp_path / "x.csv", hypercert.check(problem, solution.certificate))
    assert read_values(tmp_path / "x.csv", problem.hypergraph, missing_is_zero=False) == saved
    assert saved[0] == Fraction(1, 3)
