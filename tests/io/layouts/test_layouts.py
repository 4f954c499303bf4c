"""Tables as people write them. In each text, / stands for the end of a line."""

import random

import pytest

from hypercert import InputError

from ..questions import readings, spelled
from ..small import named_edges, read

READ = {
    "1,2,-1/2,3,4": "1 2 | 2 3 4",
    "1.0 2.0 nan/2.0 3.0 4.0": "1 2 | 2 3 4",
    "ann,bo,missing/bo,cy,di": "ann bo | bo cy di",
    "0,1,2/1,2,3.0/3,4,": "1 2 3 | 3 4",
    "0;1;2/1;2;3,0/3;4;": "1 2 3 | 3 4",
    "X1,X2,X3/ann,bo,cy/cy,di,ed": "ann bo cy | cy di ed",
    "edge,node/x,1/x,NA/x,2": "1 2",
    "id,from,to/1,0,-1/2,1,0": "0 -1 | 1 0",
    "1,2,-1,-1/2,3,4,-1": "1 2 | 2 3 4",
    "group,people/g1,ann bo cy/g2,cy di": "ann bo cy | cy di",
    "edges,e1,e2/nodes,,/a,1,0/b,1,1/c,0,1": "a b | b c",
    "Edges of grid/1 2 3/2 3 4": "1 2 3 | 2 3 4",
    "Edges and nodes/1 2 3/1 3 4": "1 2 3 | 1 3 4",
    "Edges of the grid/a b/b c": "a b | b c",
    "% sym weighted/% 2 3 3/1 2 5 1000/2 3 4 1001": "1 2 *5 | 2 3 *4",
    "S1\thttp:a\tp\tq/S2\thttp:b\tq\tr\ts": "p q | q r s",
    "a1,a2/b1,b2": "a1 a2 | b1 b2",
    "u v/a b": "u v | a b",
    '"V1" "V2" "V3"/"1" "a" "b" "c"/"2" "c" "d" NA': "a b c | c d",
    "from to weight/1 1 2 5/2 2 3 4": "1 2 *5 | 2 3 *4",
    "# source target weight/1 2 5/2 3 4": "1 2 *5 | 2 3 *4",
    "source,target,key,color/a,b,0,red/b,c,0,blue": "a b | b c",
    "source,target,weight/source,a,2/a,target,3": "source a *2 | a target *3",
    "Source,Target,Type/a,b,Directed/b,c,Undirected": "a > b | b c",
    "team,m1,m2,m3/red,ann,bo,cy/blue,cy,di,": "ann bo cy | cy di",
    "person,friend/ann,bo/ann,cy/bo,cy": "ann bo | ann cy | bo cy",
    "Exported,2024//source,target/a,b/b,c": "a b | b c",
    ",,/,from,to/,a,b/,b,c": "a b | b c",
    "| from | to |/|---|---|/| a | b |": "a b",
    "sp|P1|A sp|P2|B": "sp|P1|A sp|P2|B",
    ",a,b,c/a,0,1,0/b,1,0,2/c,0,2,0": "b a | c b *2",
    "node,e1,e2/a,1,0/b,1,1/c,0,1": "a b | b c",
    "0/\"['a', 'b c']\"/\"['b c', 'd']\"": "a b_c | b_c d",
    'edge,nodes/x,"[np.int64(1), np.int64(2)]"/y,"frozenset({2, 3})"': "1 2 | 2 3",
    "id,members,weight/1,[1 2 3],2/2,[3 4],0.5": "1 2 3 *2 | 3 4 *1/2",
    "paper,authors,year/p1,ann; bo; cy,2020/p2,cy; di,2021": "ann bo cy | cy di",
    'edge,vertex/x,"(0, 1)"/x,"(0, 2)"': "(0,_1) (0,_2)",
    "(0, 0) (0, 1)/(0, 1) (1, 1)": "(0,_0) (0,_1) | (0,_1) (1,_1)",
    '["a", "b"]/["b", "c"]': "a b | b c",
    'tail,head/"[1, 2]",[3]/[3],"[4, 5]"': "1 2 > 3 | 3 > 4 5",
    "edge,vertex,direction/x,1,head/x,2,tail/y,2,head": "2 > 1",
    "Ann Lee,Bo Kim/Bo Kim,Cy Wu/Di Wu": "Ann_Lee Bo_Kim | Bo_Kim Cy_Wu | Di_Wu",
}
ASKED = {
    "a b 2/b c 3": "a b *2 | b c *3",
    "1 2 0 0/2 3 4 5": "1 2 | 2 3 4 5",
    "from to/1 2 5/2 3 4": "1 2 *5 | 2 3 *4",
    "from,to,length/a,b,2/b,c,3": "a b *2 | b c *3",
    "left,right,value/1,2,3/2,3,5": "1 2 *3 | 2 3 *5",
    "paper,author,n/p1,ann,2/p1,bo,2/p2,bo,3": "ann bo *2 | bo *3",
    "drink,spice/tea,mint/tea,clove/coffee,clove": "mint clove | clove",
    "0,1,2/e0,1,2.0/e0,2,2.0/e1,2,0.5": "1 2 *2 | 2 *1/2",
    "0,ann,bo/1,bo,cy": "ann bo | bo cy",
    "0,1,2,0.5/1,2,3,2.0": "1 2 *1/2 | 2 3 *2",
    "e1: a b c/e2: c d": "a b c | c d",
    "1 2 0.5 1000/2 3 1.5 1001": "1 2 *1/2 | 2 3 *3/2",
    "a b c/1 1 2 3/2 3 4 5": "1 2 3 | 3 4 5",
    ",p1,p2/1,1,0/2,1,1/3,0,1": "1 2 | 2 3",
    "ann bo/bo cy;x/cy;x di": "ann bo | bo cy;x | cy;x di",
    "Von,Nach,Gewicht/a,b,2/b,c,3": "a b *2 | b c *3",
    "% bip unweighted/1 1/1 2/2 2": "1 2 | 2",
    "a -> b/b -> c": "a b | b c",
    "a,b,2020-01-01/b,c,2020-01-02": "a b | b c",
    "Edge list/1 2/2 3": "1 2 | 2 3",
    "0 2 0/2 0 3/0 3 0": "1 0 *2 | 2 1 *3",
    "author,1,2,3/5,1,0,0/6,1,1,0/7,0,1,1/8,0,0,1": "5 6 | 6 7 | 7 8",
    ",p1,p2/a,1.0,/b,1.0,1.0/c,,1.0": "a b | b c",
    "e1,a;b;c/e2,c;d": "a b c | c d",
    "(1, 2, 0.5)/(2, 3, 1.5)": "1 2 *1/2 | 2 3 *3/2",
    "Smith,J Doe/Doe Roe/Roe Poe": "Smith,J Doe | Doe Roe | Roe Poe",
}
WARNED = {
    "2 1/3 1/4 1": ("2 1 | 3 1 | 4 1", "--weight-column last"),
    "Results/a,b/b,c": ("Results | a b | b c", "--skip-rows 1"),
    "1,2,0/2,3,4": ("1 2 0 | 2 3 4", "--missing 0"),
    "1,2/2,3/The end": ("1 2 | 2 3 | The_end", "line 3 has words"),
    "ZA,NA/NA,BW": ("ZA NA | NA BW", "--missing NA"),
    "4 3/1 2/2 3/3 4": ("4 3 | 1 2 | 2 3 | 3 4", "--skip-rows 1"),
    "ann,bo/Ann,cy": ("ann bo | Ann cy", "look alike"),
    "source,target/source,a/a,target": ("source target | source a | a target", "--skip-rows 1"),
    "p,a/p,b/q,b/q,c/r,c": ("p a | p b | q b | q c | r c", "--columns edge=1,vertex=2"),
}


@pytest.fixture
def table(saved):
    return lambda text: saved("a.csv", text.replace("/", "\n") + "\n")


@pytest.mark.parametrize("text", READ)
def test_one_layout_fits(table, text):
    assert spelled(read(table(text))[0]) == READ[text]


@pytest.mark.parametrize("text", ASKED)
def test_a_question_has_the_right_answer_among_options_that_all_work(table, text):
    with pytest.raises(InputError, match="give --"):
        read(table(text))
    assert ASKED[text] in map(spelled, readings(table(text)))


@pytest.mark.parametrize("text", WARNED)
def test_a_legitimate_reading_is_kept_with_a_warning(table, text):
    graph, (warning,) = read(table(text))
    assert spelled(graph) == WARNED[text][0] and WARNED[text][1] in warning


@pytest.mark.parametrize(
    "text",
    [
        "from,to/a,b/from,to/b,c",
        "u,v/1,2/u,v/2,3",
        "1,2/2,3/source,target/3,4",
        "von,nach,weight/a,b,2/von,nach,weight/b,c,1",
    ],
)
def test_joined_files_are_refused(table, text):
    with pytest.raises(InputError, match=r"line 3: .*as if files were joined"):
        read(table(text))


def test_a_question_shows_the_first_rows_without_terminal_codes(table):
    with pytest.raises(InputError) as caught:
        read(table("a,\x1b[31mb,0.5/b,c,2"))
    assert "    b, c, 2\n" in str(caught.value) and "\x1b" not in str(caught.value)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"columns": "edge=lot,vertex=Part No,weight=n"}, "5 6 *2 | 6 *3"),
        ({"columns": {"edge": 2, "node": 1}}, "1 | 1 2"),
        ({"columns": "source=2,target=1", "directed": True}, "5 > 1 | 6 > 1 | 6 > 2"),
        ({"columns": {"pin": ["lot", "n"]}}, "1 2 | 1 2 | 2 3"),
        ({"columns": "weight=n"}, "1 5 *2 | 1 6 *2 | 2 6 *3"),
        ({"columns": "edge=lot,vertex=2", "missing": 5}, "6 | 6"),
    ],
)
def test_it_can_be_said_outright_for_a_file_or_a_frame(table, options, expected):
    path = table("lot,Part No,n/1,5,2/1,6,2/2,6,3")
    for given in (path, pytest.importorskip("pandas").read_csv(path)):
        assert spelled(read(given, **options)[0]) == expected


def test_the_weight_column_does_not_make_pins_of_attributes(table):
    path = table("Source,Target,Id,size/a,b,0,2/b,c,1,3")
    assert spelled(read(path, weight_column="last")[0]) == "a b *2 | b c *3"


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("edge=a,vertex=9", "no column is called '9'"),
        ("edge=1,vertex=1", "two roles"),
        ("vertex=1", "takes edge and vertex"),
        ("egde=1", "the roles are"),
    ],
)
def test_bad_columns(table, columns, message):
    with pytest.raises(InputError, match=message):
        read(table("a,b/1,2"), columns=columns)


def test_a_plain_edge_list_gets_no_question(saved):
    rng = random.Random(0)
    people = ["ann", "bo", "cy", "di", "ed", "flo", "gus", "hal"]
    pools = [range(8), range(1, 9), range(5, 900, 70), "stuvwxyz", people]
    pools += [[f"v{v}" for v in range(8)], [f"{name} lee" for name in people]]
    for _ in range(300):
        pool = list(map(str, rng.choice(pools)))
        sizes = rng.choice([[2], [3], [2, 3, 4]])
        edges = [rng.sample(pool, rng.choice(sizes)) for _ in range(rng.randint(8, 12))]
        mark = rng.choice(",;\t" + " " * (" " not in pool[0]))
        graph, _ = read(saved("a.txt", "".join(mark.join(edge) + "\n" for edge in edges)))
        assert [list(map(str, edge)) for edge in named_edges(graph)] == edges
