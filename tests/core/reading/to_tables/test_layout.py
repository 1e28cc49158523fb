import re

import pytest

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, read_text

ROWS = [("1", "2.50"), ("2", "-3"), ("4", "0.5")]


def read(text, **options):
    return read_text(text, ReadOptions(**options))


def rows(table):
    return list(zip(table.x_texts, *table.y_texts, strict=True))


ORDINARY = {
    "no header": "1,2.50\n2,-3\n4,0.5",
    "sep line": "sep=:\nx:y\n1:2.50\n2:-3\n4:0.5",
    "markdown": "```\n| x | y |\n|---|---:|\n| 1 | 2.50 |\n| 2 | -3 |\n| 4 | 0.5 |\n```",
    "padded title": "Run 7,,\n,,\nx,y,\n1,2.50,\n2,-3,\n4,0.5,\n,,",
    "metadata": "version,1.4\nauthor,Ann\ndate,11/28/2022\nsamples,3\n\nx,y\n1,2.50\n2,-3\n4,0.5",
    "comments": "# 1,1\nx,y\n1,2.50\n% 7,7\n2,-3 # checked\n4,0.5\n(3 rows)",
    "text columns": 'site,x,note,y\nKöln,1,"a, b",2.50\nBonn,2,"two\nlines",-3\nUlm,4,5" disk,0.5',
    "stray quotes": 'x,y,note\n1,2.50,"open\n2,-3,none\n4,0.5,5"',
    "index": ",x,y\n0,1,2.50\n1,2,-3\n2,4,0.5",
    "index saved twice": ",Unnamed: 0,x,y\n0,0,1,2.50\n1,1,2,-3\n2,2,4,0.5",
    "index with numbered columns": ",0,1\n0,1,2.50\n1,2,-3\n2,4,0.5",
    "repeated header": "Page 1\nx,y\n1,2.50\n2,-3\n\n\fPage 2\nx,y\n4,0.5",
    "aligning tabs": "x\t\ty\n1\t\t2.50\n2\t-3\n4\t\t\t0.5",
    "no-break spaces": "x\u00a0y\n1\u00a0\u00a02.50\n2\u00a0-3\n4\u00a00.5",
    "footer": "x y\n1 2.50\n2 -3\n4 0.5\n\nMeasured in the year 2024 by the second shift",
}


@pytest.mark.parametrize("text", ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_file_reads_like_a_clean_one(text):
    table = read(text)
    assert (rows(table), table.warnings) == (ROWS, ())


@pytest.mark.parametrize(
    ("heading", "names"),
    [
        ("t,v\ns,m\n", ("t", "v")),
        ("time,rate\n(s),(1/s)\n", ("time", "rate")),
        ("Input,Output\ntime,speed\n", ("time", "speed")),
        ("# made by me\n# t,v\n", ("t", "v")),
        ("A title\n", ("column 1", "column 2")),
        ("'=t,'-v\n", ("=t", "-v")),
        ("%RH,T\n", ("%RH", "T")),
    ],
)
def test_names_are_told_from_units_and_titles(heading, names):
    table = read(heading + "1,2\n2,3\n")
    assert (table.x_name, *table.y_names) == names


def test_columns_by_name_in_any_case_or_by_number():
    text = "T (K)  P (MPa)  Rho\n1 2 3\n4 5 6\n"
    assert rows(read(text, x="rho", y=("p", "T (k)"))) == [("3", "2", "1"), ("6", "5", "4")]
    assert rows(read(text, x="3", y=2)) == [("3", "2"), ("6", "5")]
    assert rows(read(text, y=1)) == [("2", "1"), ("5", "4")]
    assert read("t,Y Km,X Km\n1,2,3", y="x_km").y_names == ("X Km",)
    table = read(text, y=(2, 3))
    assert table.problem(0).nodes is table.problem(1).nodes


REFUSED = [
    ("", {}, "no rows"),
    ("x,y\n", {}, "no rows"),
    ("x,y\na,b\nc,d", {}, "no rows of numbers: line 2"),
    ("1\n2\n3", {}, "only one column"),
    ("x,y\n0,1\n1,abc\n2,3", {}, "value in line 3.*'abc'"),
    ("x,y\n0,1\nabc,2\n2,3", {}, "node in line 3"),
    ("x,y\n0,1\n1,2\nabc,def\n3,3", {}, "line 4"),
    ("x,y\n0,1\n1,2\n2,abc", {}, "line 4"),
    ("x,y\nabc,1\n1,2\n2,4", {}, "line 2"),
    ("1O,1\n11,2\n12,4", {}, "line 1"),
    ("x,y\n1,2\n\n2,3\n\n3,abc\n\n4,5", {}, "line 6"),
    ("x,y\n1,2\n5,3\n\n:0.463,x4\n3,4", {}, "line 5"),
    ("x,y\n1,2\n5,3\n\n2,3,4\n3,4", {}, "Line 5 has 3 cells"),
    ("5,388;8.197", {}, "--decimal comma"),
    ("x,y\n1,2\n2;3\n3,4", {}, "line 3.*'2;3'"),
    ("x y\n1 2\n2 ****\n3 4", {}, "line 3"),
    ('x,y\n1,"1"2\n2,3', {}, "line 2"),
    ("1\n2\nabc\n4", {"values": False}, "line 3"),
    ("x,y\n1,NaN\n2,3", {}, "line 2.*--missing NaN"),
    ("x,y\n1,2\n-Infinity,3", {}, "line 3.*finite"),
    ("x,y\n0,5,1,5\n1,5,2,5", {}, "Line 2 has 4 cells.*decimal comma"),
    ("1,2\n2,1,008.5\n3,4", {}, "Line 2 has 3 cells"),
    ("x y\n1 2\n2 1 234\n3 4", {}, "Line 3 has 3 cells"),
    ("x,y\n1,2\n1.0,3", {}, "two values: 2 in line 2 and 3 in line 3"),
    ("x,y\n1,2\n1,3", {"values": False}, "line 2 and line 3"),
    ("x,y,d\n1,2,5\n1,2,6", {"dy": 3}, "two derivatives"),
    ("x,y,d,e\n1,2,,5", {"dy": (3, 4)}, "order 2 in line 2"),
    ("x,y\n1,\n2,NA", {}, "missing in lines 2 and 3"),
    (",y\n0.5,2\n1.5,3", {}, "--x 1 --y 2"),
    ("x,y\n1,2", {"y": "z"}, "no column 'z'.*1 'x' and 2 'y'"),
    ("1,2\n2,3", {"x": 3}, "numbered 1 to 2"),
    ("x,v,v\n1,2,3", {"y": "v"}, "Columns 2 and 3"),
    ("x,a,b,d\n1,2,3,4", {"y": (2, 3), "dy": 4}, "only one --y"),
    ("x,y\n1,2", {"table": 2}, "no table 2"),
    ("x,y\n1,2", {"first_line": 9}, "last line is 2"),
    ("x,1,2,3,4\ny,5,6,7,8", {}, "--transpose yes"),
    ('{"x": [1,\n2,\n3]}', {}, "JSON"),
]


@pytest.mark.parametrize(("text", "options", "message"), REFUSED)
def test_bad_input_gets_its_place_and_cause(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


WARNED = [
    ("x,y\n1,2\n2,\n3,n/a\n,7\n5\n6,7", ["1", "6"], "4 rows.*lines 3 to 6"),
    ("x   y   z\n1  2.0  3.0\n2       4.0\n3  5.0  6.0", ["1", "3"], "missing.*line 3"),
    ("1 2 3\n2 5\n3 4 5", ["1", "2", "3"], "fewer than 3 cells in line 2"),
    ("x,y\n1,2\n2,3\nTotal,5", ["1", "2"], "line 4"),
    ("site,x,y\na,1,2\nb,2,3\nTotal,3,5", ["1", "2"], "summary.*line 4"),
    ("x y\n1 2\n2 3\n3 see the note on it", ["1", "2"], "line 4"),
    ("x,y\n1,2\n2,3\n\n(continued)\n3,4", ["1", "2", "3"], "text inside the table: line 5"),
    ("T,300,400\n1,2,3\n2,3,4\n3,4,5", ["1", "2", "3"], "Line 1 was taken as the header"),
    ("0,1,2\n1.5,2,3\n2.5,3,4\n4,4,4", ["0", "1.5", "2.5", "4"], "--header yes"),
    ('"x" "y"\n"1" 5 6\n"2" 7 8', ["5", "7"], "row numbers"),
    ("x,y,z\n1,5%,3\n2,6%,4", ["1", "2"], "column 2 .* was skipped"),
    ("a,b,7,7\n\ns,t,x,y\nb,c,1,2\nc,d,2,3", ["1", "2"], "like the table.*line 1"),
    ("Date,y\n45293,1\n45294,2", ["45293", "45294"], "spreadsheet's dates"),
    ("x,y,z\n1,2,2\n2,3,3\nTotal,5,5", ["1", "2"], "no row of the table: line 4"),
    ("y,x\n1,2\n2,3", ["1", "2"], "--x x --y y"),
    ("id,t,v\n1,5,6\n2,7,8", ["1", "2"], "only counts the rows"),
    ("1,2,3,4\n5,6,7,8", ["1", "5"], "--transpose yes"),
]


@pytest.mark.parametrize(("text", "nodes", "warning"), WARNED)
def test_what_is_left_out_or_doubtful_gets_a_warning(text, nodes, warning):
    table = read(text)
    assert list(table.x_texts) == nodes
    assert len(table.warnings) == 1 and re.search(warning, table.warnings[0])


@pytest.mark.parametrize("between", ["\nt,v\n", "t,v\n", "x,y\n", "\n\n", "\nSecond run\n"])
def test_of_several_tables_the_longest_is_read_and_the_other_can_be_chosen(between):
    text = f"x,y\n1,2\n2,3\n{between}1,5\n2,6\n3,7\n"
    longest = read(text)
    assert longest.y_texts == (("5", "6", "7"),)
    assert "2 tables" in longest.warnings[0] and "--table" in longest.warnings[0]
    first = read(text, table=1)
    assert (first.y_texts, first.warnings) == ((("2", "3"),), ())


def test_a_named_column_picks_its_table():
    assert rows(read("a,b\n1,2\n2,3\n\nt,v\n1,5\n2,6\n3,7", y="b")) == [("1", "2"), ("2", "3")]


def test_identical_repeats_merge_and_order_is_kept():
    table = read("x,y,d\n3,1,\n1/2,2,0\n3.0,1.00,9\n0.5,2,0\n0,4,", dy="d")
    assert rows(table) == [("3", "1"), ("1/2", "2"), ("0", "4")]
    assert table.dy_texts == (("9", "0", ""),)
    assert list(table.places) == ["line 2", "line 3", "line 6"]
    assert "Merged 2 identical repeats of earlier rows: lines 4 and 5." in table.notes


def test_overrides():
    assert rows(read("0,1\n1,2\n2,4", header=True)) == [("1", "2"), ("2", "4")]
    assert read("x,y\n1,2\n2,4", header=False).x_name == "column 1"
    assert list(read("x,y\n1,2\n2,4\n3,bad", first_line=3, last_line=3).places) == ["line 3"]
    assert rows(read("x,1,2,3\ny,5,6,7", transpose=True)) == [("1", "5"), ("2", "6"), ("3", "7")]
    assert rows(read("1,2\n2,3,4\n3,4", delimiter="comma")) == [("1", "2"), ("2", "3"), ("3", "4")]
    assert rows(read("1,-999.0\n2,3\n3,nan\n4,bad", missing=("-999", "NaN", "bad"))) == [("2", "3")]


def test_nodes_alone():
    assert read("3\n1\n1\n2", values=False).x_texts == ("3", "1", "2")
    assert read("x\n1,5\n2,25", values=False).x_texts == ("1.5", "2.25")
    assert read("x,y\n1,5\n2,", values=False).x_texts == ("1", "2")
    assert "--decimal comma" in read("1,5\n2,5", values=False).warnings[0]
    assert read("1,5\n2,5", values=False, decimal="comma").x_texts == ("1.5", "2.5")


def test_the_notes_say_what_was_used():
    assert read("Title\n\nt;v;w\ns;m;m\n0,5;1;1.200,5\n1;2;3", y="w").notes == (
        "Columns are separated by semicolons.",
        "Read 2 rows from lines 5 to 6, with names from line 3.",
        "Skipped as units or group names: line 4.",
        "Took the nodes from column 1 ('t'); values from column 3 ('w').",
        "Thousands separators were removed: '1.200,5' is 1200.5.",
        "The decimal mark is a comma.",
    )


@pytest.mark.parametrize("apart", ["\n", "# checked\n"])
@pytest.mark.parametrize("row", ["abc,def", "l.O,Z.S", "@@@@", "******,******", "\ufffdq,z\ufffd"])
def test_a_garbled_row_after_a_blank_or_a_comment_does_not_end_the_table(apart, row):
    with pytest.raises(InputError, match="line 6"):
        read(f"x,y\n1,1.5\n2,2.5\n3,3.5\n{apart}{row}\n5,5.5\n6,6.5\n")


def test_a_garbled_row_among_unordered_nodes():
    with pytest.raises(InputError, match="line 6"):
        read("x,y\n3,1.5\n1,2.5\n7,3.5\n\n@@@@\n2,5.5\n6,6.5\n")


@pytest.mark.parametrize(
    "second", ["p,v\n100,1\n200,2", "T,water\n4,1\n5,2", "* * *\n1,1\n2,2", "Second run\np,v\n4,1\n5,2"]
)
def test_a_second_table_is_not_taken_for_damage(second):
    table = read(f"T,ice\n1,5\n2,6\n3,7\n\n{second}\n")
    assert table.y_texts == (("5", "6", "7"),) and "2 tables" in table.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "Dear Bob,\nwe met 3 times in 2020 and it was fine.\nBye\n",
        "# Limits\n\nA table may have\n1,000,000 rows. A file may have 200 MB, and a number 1,000 digits.\n",
        "| File | Origin |\n|---|---|\n| a | A survey |\n| b | The values are 1, 0.1, 1e-5, then zeros |\n",
    ],
)
def test_prose_is_refused(text):
    with pytest.raises(InputError, match=r"line \d.*--delimiter"):
        read(text)


def test_a_short_table_may_hold_sentences():
    assert rows(read("x,y,note\n1,2,measured twice by the night shift\n")) == [("1", "2")]
    assert rows(read("1,2,measured twice by the night shift\n", delimiter="comma")) == [("1", "2")]
