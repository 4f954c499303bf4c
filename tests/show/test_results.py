import re
import sys
from dataclasses import dataclass

import numpy as np
import pytest
from gmpy2 import mpq

from hypercert._show import Displayed, Table


@dataclass(frozen=True)
class Ranking(Displayed):
    names: list

    def _headline(self):
        return f"led by {self.names[-1]}"

    def _lines(self):
        return ["status    certified", f"top       {self.names[-1]}", f"see {self.names[-1]}"]

    def _table(self):
        columns = {"name": self.names, "value": np.arange(len(self.names)) / 3}
        return Table(columns, index="name", largest="value")


@dataclass(frozen=True)
class LongerRanking(Ranking):
    more: str = "x" * 1000


def cells(html):
    return re.findall(r"<td>(.*?)</td>", html)


def test_a_dataclass_keeps_the_short_repr():
    assert repr(Ranking(["a", "b"])) == "<Ranking led by b>"
    assert repr(LongerRanking(["a"])) == "<LongerRanking led by a>"
    assert len(repr(Ranking(["a" * 10_000]))) < 200
    assert str(Ranking(["a"])) == "status    certified\ntop       a\nsee a"


def test_names_stay_text():
    result = Ranking(["<script>\x1b[2J\n"])
    assert "\x1b" not in repr(result) + str(result) and len(str(result).splitlines()) == 3
    assert "<script>" not in result._repr_html_()
    assert result._repr_html_().count("&lt;script&gt;\\x1b[2J\\n") == 3


def test_html_has_the_top_rows_and_counts_the_rest():
    html = Ranking(list(range(2000)))._repr_html_()
    assert cells(html)[:4] == ["1999", "666.333", "1998", "666"] and len(cells(html)) == 20
    assert "the top 10 of 2,000 rows" in html


def test_a_shortened_bound_still_holds():
    columns = {"lower": [2 / 3], "upper": [mpq(1, 3)], "error": [1 / 3], "note": [None]}
    columns["value"] = [2.0**-20]
    expected = ["0.666666", "0.333334", "0.333334", "", "9.5367431640625e-07"]
    assert cells(Table(columns).html()) == expected


def test_a_frame_has_every_row_and_a_tuple_is_one_name():
    pytest.importorskip("pandas")
    frame = Ranking([(row, 0) for row in range(30)])._table().to_pandas()
    assert frame.shape == (30, 1) and frame.index.nlevels == 1
    assert (frame.index.name, frame.index[3], frame["value"].iloc[3]) == ("name", (3, 0), 1)


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        Table({"a": [1]}).to_pandas()
