from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "text",
    [
        "n,d,w,lower,upper\n7,4,3,6,\n8,4,5,8,9\n9,4,3,13,13\n",
        "My table\r\nN; D; W; Upper; Lower\r\n7;4;3;;6\r\n;;;;\r\n"
        "# checked\r\n8;4;3;9.0;8\r\n9;3;3;13;13\r\n",
        'spec,lower_bound,upper_bound\n"A(7,4,3)",6,\n"A(8,4,3)",8,9\n"A(9,4,3)",13,13\n',
    ],
)
def test_each_cell_is_marked_on_both_sides(cli, text):
    Path("t.csv").write_text(text)
    marked = cli("table", "A(6..10,4,3)", "--compare", "t.csv", "--json").json["comparison"]
    specs = {side: {k: [c["spec"] for c in v] for k, v in marked[side].items()} for side in marked}
    assert specs == {
        "lower": {"above": ["A(7,4,3)"], "at": ["A(8,4,3)"], "below": ["A(9,4,3)"]},
        "upper": {"above": [], "at": [], "below": ["A(8,4,3)", "A(9,4,3)"]},
    }
    assert "1 above, 1 at, 1 below" in cli("table", "A(6..10,4,3)", "--compare", "t.csv").out


def test_a_q_ary_code_is_one_with_parts_of_weight_one(cli):
    Path("t.csv").write_text("q,length,distance,lower\n3,4,3,9\n")
    ran = cli("table", "M(4,3,6,1)", "--compare", "t.csv", "--json")
    assert ran.json["comparison"]["lower"]["at"] == [{"spec": "M(4,3,6,1)", "ours": 9, "table": 9}]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "headings must name"),
        ("7,4,3,7\n", "headings must name"),
        ("n,d,w,lower\n7,4,3\n", "line 2 has 3 cells"),
        ("n,d,w,lower\n\n7,4,3,many\n", "line 3: 'many' is not a whole number"),
        ("n,d,w,lower\n8,4,3,8\n", "no figure for any cell"),
    ],
)
def test_a_table_that_cannot_be_used_says_why(cli, text, cause):
    Path("t.csv").write_text(text)
    ran = cli("table", "A(7,4,3)", "--compare", "t.csv")
    assert ran.code == 2 and cause in ran.err and "t.csv" in ran.err
