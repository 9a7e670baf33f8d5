import pytest

VALUES = [274, 1.7, 1311.25]
SAME = {
    "csv": "site,x\na,274\nb,1.7\nc,1311.25\n",
    "tsv": "site\tx\na\t274\nb\t1.7\nc\t1311.25",
    "bars": "site|x\na|274\nb|1.7\nc|1311.25\n",
    "aligned": "  site        x\n  a       274\n  b \t 1.7\n  c   1311.25  \n",
    "semicolons": "site;x\na;274\nb;1,7\nc;1.311,25\n",
    "excel hint": "sep=;\nsite;x\na;274\nb;1,7\nc;1311,25\n",
    "quoted": 'site,x\n"a, b","274" \n"c\nd", "1.7"\ne,"1,311.25"\n',
    "stray spaces": " site , x \n a , 274\nb,1.7  \nc,\u00a01311.25\n",
    "trailing commas": "x,\n274,\n1.7,\n1311.25,\n",
    "dates": "day,x\n2020-01-05,274\n2020-01-06,1.7\n2020-01-07,1311.25\n",
    "write.csv": '"","x"\n"1",274\n"2",1.7\n"3",1311.25\n',
    "write.csv2": '"";"x"\n"1";274\n"2";1,7\n"3";1311,25\n',
    "write.table": '"x"\n"4" 274\n"7" 1.7\n"9" 1311.25\n',
    "to_csv": ",x\n0,274\n1,1.7\n2,1311.25\n",
    "one column, decimal commas": "x\n274\n1,7\n1311,25\n",
    "blank rows": "\n\nsite,x\na,274\n\n,\nb,1.7\nc,1311.25\n\n",
    "comments": "# by me, 2020\nx\n274 # first\n# 5\n1.7\n1311.25\n",
    "title": "Failure times\nx\n274\n1.7\n1311.25\n",
    "title apart": 'Vessels\n""\nx\n274\n1.7\n1311.25\n',
    "padded title": "2020 survey,\n,\nsite,x\na,274\nb,1.7\nc,1311.25\n",
    "footnote": "site,x\na,274\nb,1.7\nc,1311.25\n\nSource: Keating (1990)\n",
    "named row": "x: 274 1.7 1311.25",
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_files_read_like_a_clean_one(read, text):
    sample = read(text)
    assert (sample.name, sample.tolist()) == ("x", VALUES)


@pytest.mark.parametrize(
    "text",
    [
        "274\n1.7\n1311.25\n",
        "a,274\nb,1.7\nc,1311.25\n",
        "274 1.7 1311.25",
        "274,1.7,1311.25,\n",
        "274, 1.7, 1311.25",
        "274\t1.7\t1311.25",
        "274; 1,7; 1311,25",
        "274 1,7 1311,25",
        "[274, 1.7, 1311.25]\n",
        "x <- c(274, 1.7, 1311.25)",
    ],
)
def test_no_header_loses_no_value(read, text):
    assert read(text).tolist() == VALUES


def test_a_pasted_row_is_not_one_huge_number(read):
    assert read("274,170,871").tolist() == [274, 170, 871]


@pytest.mark.parametrize(
    "top", ["Exported,2024-01-05\nn,x\n", "Table 1\nn,x\n", "# made by NumPy\n# n,x\n"]
)
def test_the_column_asked_for_marks_the_header(read, top):
    assert read(top + "1,274\n2,1.7\n3,1311.25\n", column="X").tolist() == VALUES


def test_a_comment_does_not_displace_the_header(read):
    assert read("# x n\n n x\n1 5\n2 6\n", column="x").tolist() == [5, 6]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (SAME["title"], "line 1 ('Failure times') as a title"),
        (SAME["comments"], "comments on lines 1, 3, 4"),
        (SAME["blank rows"], "empty lines 5, 6"),
        (SAME["footnote"], "line 6 ('Source: Keating (1990)') as a note"),
        (SAME["named row"], "'x' on line 1 as the name"),
        ("a,274\nb,1.7\n", "no header"),
        ("year,site\n1981,a\n1982,b\n1983,c\n", "counts up like years"),
    ],
)
def test_what_is_skipped_or_guessed_is_noted(read, text, note):
    [only] = read(text).attrs["notes"]
    assert note in only


@pytest.mark.parametrize(
    ("top", "rows"),
    [
        ("0", ["15", "25"]),
        ("site,2020", ["a,15", "b,25"]),
        ("site,10", [f"a,{i}.5" for i in range(8)]),
    ],
)
def test_a_number_that_may_be_a_name_needs_an_answer(read, top, rows):
    text = "\n".join([top, *rows])
    with pytest.raises(ValueError, match=r"Line 1: .* --header .* --no-header"):
        read(text)
    assert len(read(text, header=True)) == len(rows)
    assert len(read(text, header=False)) == len(rows) + 1


def test_years_and_row_numbers_are_no_header(read):
    assert read("0 1981 5\n1 1982 6\n2 1983 8\n", column=3).tolist() == [5, 6, 8]


def test_header_option_settles_a_title_of_one_word(read):
    with pytest.raises(ValueError, match=r"Line 2: 'x' .* --header"):
        read("Vessels\nx\n1.5\n2\n")
    assert read("Vessels\nx\n1.5\n2\n", header=True).tolist() == [1.5, 2]


@pytest.mark.parametrize(
    ("text", "columns", "number", "expected"),
    [
        ("1,5\n2,25\n", ",", {"decimal": ","}, [1.5, 2.25]),
        ("x\n1 100\n2 250\n", "space", {"delimiter": "tab"}, [1100, 2250]),
    ],
)
def test_a_mark_that_may_separate_columns_needs_an_answer(read, text, columns, number, expected):
    with pytest.raises(ValueError, match=r"reads two ways.*--delimiter"):
        read(text)
    assert read(text, **number).tolist() == expected
    assert read(text, delimiter=columns, column=1).tolist() == [1, 2]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("site,x\na,1.5\nb,1,234\nc,2\n", 3),
        ("site,x\na,1,5\nb,2,5\n", 1),
        ("site x\na 1.5\nNew York 2\nc 3\n", 3),
        ("n x\n1 100\n250\n3 300\n", 3),
        ('x\n1\n"2.5\n3\n', 3),
        ('x\n1\n"2"5\n3\n', 3),
    ],
)
def test_fields_that_may_have_slipped_are_refused(read, text, line):
    with pytest.raises(ValueError, match=f"Line {line} "):
        read(text, column="x")


@pytest.mark.parametrize(
    ("content", "options", "name"),
    [
        ("Instrument,XR-2\nGain,100\n\nSample,Value\ns1,1.5\ns2,2.5\n", {}, "Value"),
    ],
)
def test_the_advice_for_a_second_header_leads_to_the_data(read, content, options, name):
    with pytest.raises(ValueError, match=f"--column '{name}'"):
        read(content, **options)
    assert read(content, **options | {"column": name}).tolist() == [1.5, 2.5]


@pytest.mark.parametrize("cell", ["inf", "about 2.5", "censored", "~500"])
def test_a_faulty_value_is_not_offered_as_a_header(read, cell):
    with pytest.raises(ValueError, match="Line 3") as error:
        read(f"site,x\na,1\nb,{cell}\nc,3\n")
    assert "--column" not in str(error.value)


def test_a_header_one_name_long_is_read_where_the_column_cannot_have_shifted(read):
    sample = read("id x y\n1 2.5\n2 3.5\n3 4.5\n", column="x")
    assert sample.tolist() == [2.5, 3.5, 4.5]
    assert "'y' was left out" in sample.attrs["notes"][0]
    with pytest.raises(ValueError, match=r"[Ll]ine"):
        read("w x y\n1.5 2.5\n2.5 3.5\n", column="x")
