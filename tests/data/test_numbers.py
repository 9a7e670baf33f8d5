import re

import numpy as np
import pytest

from levysym.data._grid import HEAD


def column(*cells):
    return "\n".join(["x", *cells]) + "\n"


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.2E-3", "+5.", ".5", "−2", "0e5"], [0.0012, 5, 0.5, -2, 0]),
        (["1,2E-3", "1,234"], [0.0012, 1.234]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["1.234.567", "1.234"], [1234567, 1234]),
        (["1 234", "2 567", "345"], [1234, 2567, 345]),
        (["1\u202f234,5", "7"], [1234.5, 7]),
        (["1'234.5", "7"], [1234.5, 7]),
        (["1.234", "2.500"], [1.234, 2.5]),
        (["0.30000000000000004", "1e-300"], [0.1 + 0.2, 1e-300]),
    ],
)
def test_spellings(read, cells, expected):
    assert read(column(*cells)).tolist() == expected


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        (column("1,234", "567"), 1234, 1.234),
        (column("1.234", "567"), 1.234, 1234),
        ("g;x\na;1.234\nb;2.345\n", 1.234, 1234),
        ('g,x\na,"1,234"\nb,5\n', 1234, 1.234),
    ],
)
def test_a_column_that_reads_two_ways_needs_an_answer(read, text, point, comma):
    with pytest.raises(ValueError, match=r"Line 2: .* reads two ways.*--decimal"):
        read(text)
    assert read(text, decimal=".").iloc[0] == point
    assert read(text, decimal=",").iloc[0] == comma


def test_commas_between_fields_show_that_a_point_is_decimal(read):
    assert read("g,x\na,1.234\nb,567\n").tolist() == [1.234, 567]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1.5", "2,5"], "Line 2: '1.5' has a decimal point, but line 3"),
        (["1.234", "3.456", "2,5"], "reads two ways"),
        (["1", "1e400"], "Line 3: '1e400' is beyond the range"),
        (["1", "1e-400"], "Line 3: '1e-400' is beyond the range"),
        (["NA", "NA"], "only missing values"),
    ],
)
def test_refused_columns(read, cells, message):
    with pytest.raises(ValueError, match=message):
        read(column(*cells))


@pytest.mark.parametrize("row", [0, 1, HEAD + 5])
@pytest.mark.parametrize("cell", ["~500", ">5x", "12kg", "1_0", "#DIV/0!", "-", "n.d.", "missing"])
def test_text_among_numbers_names_its_line_and_can_count_as_missing(read, cell, row):
    text = "\n".join(["Time (h)", *["1.5"] * row, cell, "2.5"])
    with pytest.raises(ValueError, match=f"Line {row + 2}: '{re.escape(cell)}'.*--na-values"):
        read(text)
    assert read(text, na_values=[cell]).isna().tolist() == [False] * row + [True, False]


@pytest.mark.parametrize("cell", ["", '""', " ", "NA", "n/a", "#N/A", "NaN", "NULL", "<NA>"])
def test_missing_cells_stay_as_nan(read, cell):
    np.testing.assert_array_equal(read(f"g,x\na,{cell}\nb,2\nc,{cell}\n"), [np.nan, 2, np.nan])


def test_missing_cell_as_pandas_writes_it_in_one_column(read):
    np.testing.assert_array_equal(read(column("1.5", '""', "2")), [1.5, np.nan, 2])


@pytest.mark.parametrize("decimal", [None, ","])
@pytest.mark.parametrize("code", [["-99.9"], "-99,9", -99.9])
def test_a_missing_code_matches_by_value(read, code, decimal):
    sample = read("g;x\na;-99,90\nb;2,5\nc;-9,99E+01\n", na_values=code, decimal=decimal)
    np.testing.assert_array_equal(sample, [np.nan, 2.5, np.nan])


def test_an_unusual_reading_is_shown_by_example(read):
    [note] = read(column("7", "1,234.5")).attrs["notes"]
    assert "'1,234.5' on line 3 as 1234.5" in note
