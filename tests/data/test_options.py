import numpy as np
import pytest

RAIN = "Site,Year,Rainfall\na,1981,29.3\nb,1982,\na,1983,0.5\n"


def test_result_is_a_float_series_indexed_by_line(read):
    sample = read(RAIN, column="Year")
    assert sample.dtype == np.float64
    assert (sample.name, sample.index.name, sample.attrs) == ("Year", "line", {"notes": []})
    assert sample.to_dict() == {2: 1981, 3: 1982, 4: 1983}


@pytest.mark.parametrize("column", ["Rainfall", " RAINFALL ", "3", 3, np.int64(3)])
def test_column_by_name_or_position(read, column):
    np.testing.assert_array_equal(read(RAIN, column=column), [29.3, np.nan, 0.5])


@pytest.mark.parametrize("cell", ["29.3", ">500", "12 mm", "#REF!", "NA"])
def test_years_are_never_taken_in_place_of_a_faulty_column(read, cell):
    with pytest.raises(ValueError, match=r"1 \('Year'\), 2 \('Rainfall'\).*--column"):
        read(f"Year,Rainfall\n1981,{cell}\n1982,{cell}\n")


def test_a_name_wins_over_a_position_with_a_note(read):
    sample = read("site,1,2\na,1.5,7\nb,2,8\n", column="2", header=True)
    assert sample.tolist() == [7, 8]
    assert "name at position 3" in sample.attrs["notes"][0]


def test_exact_letter_case_wins(read):
    assert read("x,X\n1,5\n2,6\n", column="X").tolist() == [5, 6]


@pytest.mark.parametrize("by", ["site", "1", 1])
def test_groups(read, by):
    sample = read(RAIN, column="rainfall", by=by)
    assert sample.index.names == ["Site", "line"]
    assert sample.index.tolist() == [("a", 2), ("b", 3), ("a", 4)]


def test_numeric_groups_are_labels_and_no_candidate_for_the_sample(read):
    assert read("batch,x\n01,5\n2,6\n", by="batch").to_dict() == {("01", 2): 5, ("2", 3): 6}


def test_reciprocal(read):
    np.testing.assert_array_equal(read(RAIN, column=3, reciprocal=True), [1 / 29.3, np.nan, 2])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (RAIN, {"column": "snow"}, "'Site', 'Year', 'Rainfall'"),
        (RAIN, {"column": 0}, "from 1 to 3"),
        (RAIN, {"column": "4"}, "from 1 to 3"),
        (RAIN, {"column": 2, "by": "year"}, "different columns"),
        (RAIN, {"sheet": "1"}, "not an .xlsx"),
        (RAIN, {"decimal": ";"}, "--decimal"),
        (RAIN, {"delimiter": ";;"}, "--delimiter"),
        (RAIN, {"delimiter": "."}, "--delimiter"),
        (RAIN, {"delimiter": 5}, "--delimiter"),
        (RAIN, {"encoding": 5}, "encoding takes"),
        (RAIN, {"header": 0}, "header takes"),
        ("x,x\n1,5\n2,6\n", {"column": "x"}, "positions 1, 2"),
        ('"","x"\n"1",5\n"2",6\n', {"column": 1}, "row names"),
        ("a,b\nc,d\ne,f\n", {}, "no column of numbers"),
        ("g,x\na,1\n,2\n", {"by": "g"}, "Line 3 has no group label"),
        ("x\n1\n0\n", {"reciprocal": True}, "Line 3: 0 has no finite reciprocal"),
        ("x\n1.5\n", {"decimal": ","}, "Line 2: '1.5' is not a number with the decimal mark"),
    ],
)
def test_refusals_name_the_cause(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)
