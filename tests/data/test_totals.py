import pytest

TABLE = "site,x\na,1.5\nb,2\nc,10\n"


@pytest.mark.parametrize(
    "summary",
    [
        "Total,13.5",
        "Grand total:,13.5",
        "Mean,4.5\nSD,4.77\nn,3",
        "Min,1.5\nMax,10",
        "Mean value,4.5",
        "Avg,4.5\nSEM,2.75",
        "N,3\nAvg,4.5\n%RSD,106",
        "Range,8.5",
        "Mean (n=3),4.5",
    ],
)
def test_a_closing_summary_is_skipped_with_a_note(read, summary):
    sample = read(TABLE + summary)
    assert sample.tolist() == [1.5, 2, 10]
    assert "as a summary" in sample.attrs["notes"][0]


@pytest.mark.parametrize(
    "rows",
    [
        "Total,99",
        "Total (h),14",
        "Avg,4.5\nIQR,4.25",
        "N,3\nAvg,4.5\n%RSD,50",
        "Mean,4.5\nSkewness,1.7",
        "Subtotal,13.5\nd,1\ne,2\nSubtotal,3",
    ],
)
def test_a_doubtful_summary_is_refused(read, rows):
    with pytest.raises(ValueError, match=r"Line 5 .* may be a summary"):
        read(TABLE + rows)


@pytest.mark.parametrize("rows", ["Max,7", "SD,7", "Average,3\nAverage,7"])
def test_a_label_alone_drops_no_row(read, rows):
    assert read(TABLE + rows).iloc[-1] == 7


def test_a_side_calculation_drops_no_row(read):
    assert read("x,,\n1,,\n3,,\n2,Mean,2\n", column="x").tolist() == [1, 3, 2]


def test_a_unit_is_no_label_of_a_summary(read):
    assert read("time,unit\n5,min\n2,min\n9,min\n2,min\n").tolist() == [5, 2, 9, 2]


@pytest.mark.parametrize(("value", "name"), [(13.5, "sum"), (4.5, "mean")])
def test_an_unlabelled_summary_is_kept_with_a_note(read, value, name):
    sample = read(f"{TABLE},{value}")
    assert sample.iloc[-1] == value
    assert f"line 5 is the {name} of the others" in sample.attrs["notes"][0]
