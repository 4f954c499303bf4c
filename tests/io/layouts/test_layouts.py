"""Tables as people write them. In each text, / stands for the end of a line."""

import re

import numpy as np
import pytest

from hypercert import InputError

from ..plain_lists import outcome
from ..questions import readings, spelled
from ..small import read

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
    "person,friend/Bo Kim,Ann Lee/Cy Wu,Ann Lee": "Bo_Kim Ann_Lee | Cy_Wu Ann_Lee",
    "person;friend/8;9/2;9/2;7": "8 9 | 2 9 | 2 7",
    "a b/b c/1 2": "a b | b c | 1 2",
    'id,items/1,"a, b;x"/2,"a, c"/3,"c, d"': "a b;x | a c | c d",
    "2 1/3 1/4 1": "2 1 | 3 1 | 4 1",
    "1,2,0/2,3,4": "1 2 0 | 2 3 4",
    "ZA,NA/NA,BW": "ZA NA | NA BW",
    "4 3/1 2/2 3/3 4": "4 3 | 1 2 | 2 3 | 3 4",
    "1 2 3 0.5/3 4 2": "1 2 3 *1/2 | 3 4 *2",
    "a b 2.0/b c 3.0": "a b *2 | b c *3",
    "1;2;0,5": "1 2 *1/2",
    "salt and pepper/bread,milk/milk,eggs,tea": "salt_and_pepper | bread milk | milk eggs tea",
    "u v w/w x/x u y": "u v w | w x | x u y",
    "GO:01 GO:02/GO:02 GO:03": "GO:01 GO:02 | GO:02 GO:03",
    "Link,,Data/source,target,weight/a,b,1/b,c,2": "a b | b c *2",
    "from | to/-----+---/a | b/b | c": "a b | b c",
    "ann bo/cy di/di ed/ed cy": "ann bo | cy di | di ed | ed cy",
    "0 1 2/0 2 3/0 3 1/4 2 1/4 3 2/4 1 3": "0 1 2 | 0 2 3 | 0 3 1 | 4 2 1 | 4 3 2 | 4 1 3",
    "1 2 4/1 3 5/2 3 6": "1 2 4 | 1 3 5 | 2 3 6",
    "Nr;Teile;Ort/1;(1, 6);Pau/2;(4, 6, 1);Nice": "1 6 | 4 6 1",
    "année,from,to/2015,a,b/2019,b,c/2015,c,a": "a b | b c | c a",
    "day,u,v/2020-01-01,0,1/2020-01-02,1,2/2020-01-03,2,0/2020-01-04,3,4": "0 1 | 1 2 | 2 0 | 3 4",
    "gus/ed,cy,gus/jo/ivy": "gus | ed cy gus | jo | ivy",
    "Jo Li\tTess Wu/Flo Li\tTess Wu/Olga Li": "Jo_Li Tess_Wu | Flo_Li Tess_Wu | Olga_Li",
    "a,b,c,node/0,2,1,a/2,0,3,b/1,3,0,c": "b a *2 | c a | c b *3",
    "a b c/a 0 2 1/b 2 0 3/c 1 3 0": "b a *2 | c a | c b *3",
    "id,members/1,a b/2,c d": "a b | c d",
    "authors/ann;bo;cy/cy;di": "ann bo cy | cy di",
    "Rezept,Zutaten,weight/1,Ei;Mehl,2/2,Mehl;Salz;Öl,3": "Ei Mehl *2 | Mehl Salz Öl *3",
    "paper,authors,title/p1,ann; bo,The art of war/p2,bo; cy,War and art": "ann bo | bo cy",
    "node1,node2,refs/1,2,11;12/2,3,12;13": "1 2 | 2 3",
    'u,v/"(0, 0)","(0, 1)"/"(0, 1)","(1, 1)"': "(0,_0) (0,_1) | (0,_1) (1,_1)",
    'from,to/"1,4-dioxane",water/water,salt': "1,4-dioxane water | water salt",
    "edge,vertex,Jahr/x,1,2020/x,2,2020/y,2,2021/y,3,2021": "1 2 | 2 3",
}
ASKED = {
    "Origine;Destination/Paris;Lyon/Lyon;Nice/Nice;Lille": "Paris Lyon | Lyon Nice | Nice Lille",
    "Liaisons/Origine;Destination/Pau;Lyon/Lyon;Nice/Nice;Pau": "Pau Lyon | Lyon Nice | Nice Pau",
    "起点,终点/北京,上海/上海,广州/广州,北京": "北京 上海 | 上海 广州 | 广州 北京",
    "von nach/a b/b c/c a": "a b | b c | c a",
    "source,target/Quelle,Ziel/a,b/b,c/c,a/c,d": "a b | b c | c a | c d",
    "source,target/source,a/a,target": "source a | a target",
    "1 2 10/2 3 20/3 4 15/1 4 30/4 5 25": "1 2 *10 | 2 3 *20 | 3 4 *15 | 1 4 *30 | 4 5 *25",
    "1 2 5/2 3 4/1 3 1": "1 2 *5 | 2 3 *4 | 1 3",
    "1 2 3 2019/2 3 4 2020/3 4 5 2020": "1 2 3 | 2 3 4 | 3 4 5",
    "1385982020 1 2 A B/1385982040 2 3 B B/1385982040 1 3 A B": "1 2 | 2 3 | 1 3",
    "1 2 -1/2 3 1/3 4 1/1 4 -1": "1 2 | 2 3 | 3 4 | 1 4",
    "a,b,2 km/b,c,13 km/c,a,4 km": "a b | b c | c a",
    "Human Resources: Ann Bo/Audit: Bo Cy Di": "Ann Bo | Bo Cy Di",
    "Finance:Ann,Bo/Audit:Bo,Cy,Di": "Ann Bo | Bo Cy Di",
    "a: b c/b: a/c: a": "a b | a c",
    "t1,soup/t1,bread/t2,bread/t2,wine": "soup bread | bread wine",
    "t1 1/t1 2/t2 2/t2 3": "1 2 | 2 3",
    "0,1,2/1,1,3/2,2,3": "1 2 | 1 3 | 2 3",
    "4/3/0 1/1 2/2 3": "0 1 | 1 2 | 2 3",
    "4 3/1 2 0.5/2 3 1.5/3 4 2.5": "1 2 *1/2 | 2 3 *3/2 | 3 4 *5/2",
    "1,2/2,3/The end": "1 2 | 2 3",
    "from,to,weight/a,b,1/b,c,2/c,d,4/Summe,alle,7": "a b | b c *2 | c d *4",
    "from,to,weight/a,b,1/b,c,2/,,3": "a b | b c *2",
    "from,to/a,b/b,c/(2 rows)": "a b | b c",
    "from,to/a,NA/a,b": "a | a b",
    "from,to,weight/a,b,1/b,a,1/c,b,2/b,c,2": "a b | b c *2",
    "from,to,ohms/a,b,3/b,c,0.5": "a b *1/3 | b c *2",
    "% asym unweighted/1 2/2 3": "1 > 2 | 2 > 3",
    "user,item,rating/1,1,5/1,2,3/2,1,4/2,3,4": "1 2 | 1 3",
    "a b 2/b c 3": "a b *2 | b c *3",
    "1 2 0 0/2 3 4 5": "1 2 | 2 3 4 5",
    "v1 v2 v3/0 1 2 7/1 2 3 5/2 3 4 9": "0 1 2 *7 | 1 2 3 *5 | 2 3 4 *9",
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
    "1 2 7/1 3 9/2 3 12": "1 2 *7 | 1 3 *9 | 2 3 *12",
    "1 2 3/1 3 2/1 4 5/2 3 1/2 4 5/2 5 3/3 4 2/3 5 1/4 5 2": (
        "1 2 *3 | 1 3 *2 | 1 4 *5 | 2 3 | 2 4 *5 | 2 5 *3 | 3 4 *2 | 3 5 | 4 5 *2"
    ),
    "a,b,True/b,c,False/c,d,True": "a b | b c | c d",
    "x1,1,2/,2,3/ok,3,4": "1 2 | 2 3 | 3 4",
    "1,ann,bo,cy,4/2,cy,di,2/3,di,ann,5": "ann bo cy *4 | cy di *2 | di ann *5",
    "e1,e2,e3,name/1,0,1,ann/1,1,0,bo/0,1,1,cy/0,0,1,di": "ann bo | bo cy | ann cy di",
    "1,0,1,ann/1,1,0,bo/0,1,1,cy/0,0,1,di": "ann bo | bo cy | ann cy di",
    "0,1,2/4,5,NA/5,6,7": "4 5 | 5 6 7",
    "a is b/" * 10 + "b is c/c": "a b | " * 10 + "b c | c",
    "P1,ann bo/P2,ann cy/P3,ann di": "ann bo | ann cy | ann di",
    "1,a;b;c/2,c;d": "a b c | c d",
    "1 4 3 NA 2/8 1 4 3 3/8 6 7 NA 5": "1 4 3 *2 | 8 1 4 3 *3 | 8 6 7 *5",
    "gene1,gene2,pathways/a,b,x;y/b,c,y;z": "a b | b c",
    "1 1 0.5/1 2 0.5/2 2 1.5/2 3 1.5/3 1 2.5/3 3 2.5": "1 2 *1/2 | 2 3 *3/2 | 1 3 *5/2",
    "0 0 1 2 2/1 2 2 3 4": "0 1 | 0 2 | 1 2 | 2 3 | 2 4",
    "1,1,2,3,3/2,3,3,4,5": "1 2 | 1 3 | 2 3 | 3 4 | 3 5",
    "from,to,Preis/a,b,1.5/b,c,n.a./c,d,2": "a b | b c | c d",
    'from,to/ann,"bo, cy"/bo,"cy, di, ann"/di,bo': "ann > bo cy | bo > cy di ann | di > bo",
    "Von Nach Datum/a b 2020-01-01/b c 2020-01-02": "a b | b c",
}
# Nothing in these says which of the readings that are offered comes first.
UNDECIDABLE = ["a b c/1 1 2 3/2 3 4 5", "% bip unweighted/1 1/1 2/2 2"]
REFUSED = [
    "* RC filter/V1 in 0 DC 5/R1 in out 1k/C1 out 0 1u/.end",  # SPICE
    "0/7/3/5/3/a0 s 1/a1 l/p1 l/a1 s 1/a2 l/p2 s 1/a2 l",  # ISPD98
    "ncols 3/nrows 2/xllcorner 0/yllcorner 0/cellsize 1/1 2 3/5 6 7",  # an ESRI raster
    "# a/b/c/# b/c/d",  # LGL
    "# a/b 1.5/c 2.0/# b/c 0.5",
    "net1 = a b c/net2 = c d/net3 = a d",
    "2020-01-01 10:00:01 INFO started worker 1/2020-01-01 10:00:02 WARN disk full",
    "0.12 0.55/0.91 0.33/0.47 0.81/0.05 0.64",
    "1-2/2-3/3-1",
    "source,target/a,b/,c/,d/b,c/,d",
    "id,x,y/1,0.5,0.2/2,0.1,0.9/3,0.4,0.4",
]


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
    found = list(map(spelled, readings(table(text))))
    assert ASKED[text] in (found if text in UNDECIDABLE else found[:1])


@pytest.mark.parametrize("text", [*READ, *ASKED, *REFUSED])
def test_format_edges_never_asks(table, text):
    try:
        read(table(text), format="edges")
    except InputError as error:
        assert "give --" not in str(error) or "weight is missing" in str(error)


@pytest.mark.parametrize("text", REFUSED)
def test_text_that_fits_no_layout_is_refused_and_offered_no_reading(table, text):
    with pytest.raises(InputError, match="fits no layout") as caught:
        read(table(text))
    assert "The readings" not in str(caught.value)


def test_only_what_is_dropped_gives_a_warning(table):
    warned = {text: notes for text in READ if (notes := read(table(text))[1])}
    assert all(re.search("ignored|dropped|skipped|end is missing", n[0]) for n in warned.values())
    assert "look alike" in read(table("ann,bo/Ann,cy"))[1][0]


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
        read(table("a,\x1b[31mb,5/b,c,2"))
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


def test_a_plain_list_is_read_as_it_stands():
    found = [outcome(seed) for seed in range(400)]
    assert found.count("right") >= 398 and "misread" not in found


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (",u,v,w/u,0,inf,0/v,1,0,1/w,0,1,0", {}, "line 2: 'inf' is not a finite"),
        ('{"nodes": [1, 2], "links": [{"source": 1, "target": 5}]}', {}, "names 5, which is not"),
        ("a,b/#REF!,c/b,c", {}, "line 2: #REF! is a spreadsheet's error"),
        ("from,to,r/a,b,0", {"columns": "source=1,target=2,resistance=r"}, "line 2: a resistance"),
        ("a b 0.5/b a 1.5", {"both_ways": "once"}, "line 2: this edge has another weight"),
        (",a,b,All/x,1,1,2/y,0,1,1/z,1,0,1/All,2,2,4", {}, "'All' holds the totals"),
        ('id,authors/1,"0 Ann/1 Bo/dtype: object"/2,"0 Bo/dtype: object"', {}, "no whole list"),
    ],
)
def test_refusals(table, text, options, message):
    with pytest.raises(InputError, match=message):
        read(table(text), **options)


def test_both_ways_once_keeps_parallel_edges_and_those_listed_one_way(table):
    graph, warned = read(table("a b/b a/a b/b a/c b/a b c"), both_ways="once")
    assert (spelled(graph), warned) == ("a b | a b | c b | a b c", [])


def test_a_question_shows_what_each_option_gives_in_quotes_that_cmd_takes(table):
    with pytest.raises(InputError) as caught:
        read(table("Lot No,Part No,n/7,1,2/7,2,2/8,2,3/8,3,3/8,4,3"))
    assert re.search(
        r'\n    --columns "edge=Lot No,vertex=Part No,weight=n" +\(a row for each pin, weighted: '
        r"4 vertices, 2 edges, 5 pins; the first edge is 1, 2, of weight 2\)\n",
        str(caught.value),
    )


def test_readings_that_differ_only_in_the_scale_of_the_weights_are_both_offered(table):
    found = readings(table('from,to,weight/a,b,"1,241"/b,c,"2,603"'))
    assert list(map(spelled, found)) == ["a b *1241 | b c *2603", "a b *1241/1000 | b c *2603/1000"]


def test_weights_that_the_user_states_draw_no_question(table):
    path = table("1 4 0.5/1 5 0.5/2 5 1.5/2 6 1.5/3 4 2.5/3 6 2.5")
    assert read(path, weight_column="last")[0].m == 6


def test_a_first_edge_that_may_be_a_heading_is_named_on_the_input_line(cli, table):
    result = cli("info", table("von nach/ann bobo/bobo cyd/cyd ann/cyd dana"))
    assert "line 1 is an edge, though" in result.out.split("\n")[0] and not result.err


@pytest.mark.parametrize("words", ["paper,author,count", "author,paper,year", "Teil,Los,Zahl"])
def test_no_heading_changes_which_reading_comes_first(table, words):
    path = table(f"{words}/p,ann,2/p,bo,2/q,bo,3/q,cy,3/r,ann,5/r,cy,5")
    assert [len(edge) for edge in readings(path)[0].edges] == [2, 2, 2]
    assert list(readings(path)[0].names) == ["ann", "bo", "cy"]


def test_a_dense_array_that_may_be_a_graph_says_so_as_a_sparse_one_does(tmp_path):
    np.save(path := tmp_path / "a.npy", np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]))
    assert "--as-graph" in read(path)[1][0]


def test_edges_may_be_the_columns_of_an_array_or_of_a_sheet(table, tmp_path):
    np.save(path := tmp_path / "a.npy", np.array([[0, 0, 1, 2, 2], [1, 2, 2, 3, 4]]))
    assert spelled(readings(path)[0]) == "0 1 | 0 2 | 1 2 | 2 3 | 2 4"
    path = table("Audit,Finance,Legal/ann,bo,cy/bo,di,ann/flo,,ed/gus,,")
    graph, _ = read(path, format="edges", transpose=True, header="yes")
    assert spelled(graph) == "ann bo flo gus | bo di | cy ann ed"


def test_a_lone_offer_says_what_stands_in_the_way_of_another(table):
    with pytest.raises(InputError, match=r"Another reading fails: line 3: 'n\.a\.' is not a"):
        read(table("from,to,Preis/a,b,1.5/b,c,n.a./c,d,2"))


def test_names_with_commas_are_no_lists_of_ends(table):
    path = table('from,to/"Lee, Ann","Kim, Lee"/"Kim, Lee","Doe, Kim"/"Doe, Kim","Lee, Ann"')
    assert read(path)[0].n == 3


def test_tables_side_by_side_are_refused(table):
    with pytest.raises(InputError, match="side by side"):
        read(table("source,target,,source,target/1,2,,3,4/2,3,,4,1"))


def test_the_attributes_in_an_edge_list_of_networkx_are_not_dropped_in_silence(table):
    graph, notes = read(table("1 2 {'length': 3, 'weight': 2}/2 3 {'length': 5}"))
    assert spelled(graph) == "1 2 *2 | 2 3" and "attributes ['length']" in notes[0]


def test_a_matrix_beside_remarks_is_not_taken_for_pins(table):
    with pytest.raises(InputError) as caught:
        read(table("node,e1,e2,e3,Remarks/ann,1,0,1,ok/bo,1,1,0,ok/cy,0,1,1,new/di,0,0,1,ok"))
    assert "pin=" not in str(caught.value)
