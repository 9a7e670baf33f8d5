"""What makes long files quick must not change what is read."""

import csv
import io
import math
import re
from decimal import Decimal, localcontext

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from levysym.data import _cells, _shapes
from levysym.data._cells import Cells
from levysym.data.formats import _text

repeatable = settings(derandomize=True, database=None, deadline=None, max_examples=200)
HARD = [
    "9007199254740993",
    "9007199254740993.0000001",
    "18446744073709551617",
    "1e23",
    "8.41e21",
    "2.2250738585072011e-308",
    "2.4703282292062328e-324",
    "1.7976931348623158e308",
    "0.000000000000000000001234567891",
    "000000000000000000000001.5",
    "-0",
    "+.5",
    "5.",
]


def near_halfway(digits):
    """Texts that round the wrong way at the least error, as they lie between two floats."""
    rng = np.random.default_rng(digits)
    values = 10.0 ** np.r_[rng.uniform(-300, 300, 2000), rng.uniform(-5, 20, 2000)]
    with localcontext(prec=1000):
        middles = [(Decimal(x) + Decimal(math.nextafter(x, math.inf))) / 2 for x in values]
    return [f"{middle:.{digits - 1}e}" for middle in middles]


@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize("digits", [10, 16, 17, 19, 20, 25, 50, 800])
def test_values_are_correctly_rounded(read, digits, decimal):
    texts = near_halfway(digits) + HARD
    sample = read("x\n" + "\n".join(texts).replace(".", decimal))
    assert [value.hex() for value in sample] == [float(text).hex() for text in texts]


@pytest.mark.parametrize(
    "cell", ["1e999", "-2e308", "1e-999", "1e99999999999", "0." + "0" * 400 + "1"]
)
def test_a_value_beyond_float64_is_refused_among_zeros(read, cell):
    with pytest.raises(ValueError, match=r"Line 4: .* beyond the range"):
        read(f"x\n0e-999\n1.5\n{cell}\n0\n")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ('"b",1.2.5', "is not a number"),
        ('"b",' + "1" * 70 + "x", "is not a number"),
        ('"b",1,25', "has 3 field"),
        ('"b"c,1.25', "cannot be split"),
        ('"Total",100000', "may be a summary"),
    ],
)
def test_one_faulty_row_among_many_is_found(read, row, message):
    good = '"a, b",1.25\n' * 80_000
    with pytest.raises(ValueError, match=f"Line 80002.* {message}"):
        read(f"site,x\n{good}{row}\n{good}")


@repeatable
@given(
    rows=st.lists(st.lists(st.text('a1é,; "\n\xa0'), min_size=2, max_size=3), min_size=1),
    delimiter=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_cells_are_those_that_the_csv_module_wrote(rows, delimiter, quoting):
    # Two repairs also touch such labels: of a space after a quotation, and of a line of "".
    rows = [[re.sub('"(?=[ \n])', '"a', cell) for cell in row] for row in rows]
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(rows)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_text, "_BLOCK", 8)
        grid = _text.split(file.getvalue().encode(), delimiter)
    found = [row[:width] for row, width in zip(grid.cells.tolist(), grid.widths, strict=True)]
    assert found == [[cell.strip() for cell in row] for row in rows]


@repeatable
@given(st.lists(st.builds(str.__mul__, st.text("01.−", max_size=4), st.sampled_from([1, 16]))))
def test_no_text_hides_behind_another_with_its_hash(texts):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_shapes, "_HASH_BITS", 1)
        patch.setattr(_cells, "_BLOCK", 5)
        assert _shapes.distinct_texts(Cells.of(texts)) == set(texts)


@pytest.mark.parametrize("sign", ["", "-", "−"])
def test_a_leading_zero_makes_another_shape(sign):
    cells = Cells.of(sign + text for text in ["1,234", "9,876", "0,234", "12,34"])
    assert _shapes.one_of_each_shape(cells).tolist() == [0, 2, 3]


@pytest.mark.parametrize("cell", ["12 kg", "#REF!", "x" * 70 + " 2.5"])
def test_one_quantity_far_down_makes_a_column_compete(read, cell):
    with pytest.raises(ValueError, match="Several columns"):
        read("site,x\n" + "north,1.25\n" * 70_000 + f"{cell},2.5\n")


def test_a_comment_far_down_is_found(read):
    good = "1.25\n" * 40_000
    sample = read(f"# top\nx\n{good}# paused\n2.5 # again\n{good}7.5\n")
    assert sample.sum() == 100_010
    assert sample.attrs["notes"] == ["Skipped comments on lines 1, 40003, 40004."]
