"""Exports and prints of particular programs, written for these tests."""

import re

import pytest

import levysym as ls

VALUES = [2.5, 13.5, 4.5]
READ = {
    "LabVIEW": (
        "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n"
        "\t\nChannels\t1\t\nSamples\t3\t\nX0\t0.0E+0\t\nDelta_X\t0.001\t\n"
        "***End_of_Header***\t\t\nX_Value\tVoltage\tComment\n0.000\t2.500000\n"
        "0.001\t13.500000\n0.002\t4.500000\n",
        "Voltage",
    ),
    "Origin": ("Time\tDwell\ns\tms\n\tsample A\n1\t2.5\n2\t13.5\n3\t4.5\n", "Dwell"),
    "Grace": (
        '# gmx\n@    title "Life"\n@    xaxis  label "Time (ps)"\n@TYPE xy\n@ s0 legend "a"\n'
        "  0.0  2.5\n  1.0  13.5\n  2.0  4.5\n&\n",
        2,
    ),
    "PLUMED": ("#! FIELDS time d1 d2\n0.0 2.5 7\n1.0 13.5 8\n2.0 4.5 9\n", "d1"),
    "Campbell logger": (
        '"TOA5","st","CR1000","123","v1","prog","456","T"\n"TIMESTAMP","RECORD","x"\n'
        '"TS","RN","mm"\n"","","Tot"\n"2024-01-01 00:00:00",0,2.5\n'
        '"2024-01-01 01:00:00",1,13.5\n"2024-01-01 02:00:00",2,4.5\n',
        "x",
    ),
    "yfinance": (
        "Price,Close,Volume\nTicker,AAPL,AAPL\nDate,,\n2024-01-02,2.5,100\n"
        "2024-01-03,13.5,200\n2024-01-04,4.5,300\n",
        "Close",
    ),
    "psql": (
        " id | hours \n----+-------\n  1 |   2.5\n  2 |  13.5\n  3 |   4.5\n(3 rows)\n",
        "hours",
    ),
    "tibble": (
        "# A tibble: 3 × 2\n     id hours\n  <int> <dbl>\n1     7   2.5\n2     8  13.5\n"
        "3     9   4.5\n",
        "hours",
    ),
    "data.table": ("   id hours\n1:  7   2.5\n2:  8  13.5\n3:  9   4.5\n", "hours"),
    "R with its prompt": ("> x\n[1]  2.5 13.5  4.5\n", None),
    "pandas Series": ("0     2.5\n1    13.5\n2     4.5\nName: x, dtype: float64\n", 2),
    "pandas, two levels": (",x,x\n,mean,max\nid,,\na,2.5,7\nb,13.5,8\nc,4.5,9\n", 2),
    "MATLAB, no name": ("   1.0e+03 *\n\n    0.0025\n    0.0135\n    0.0045\n", None),
    "MATLAB, prompts": (">> x\nx =\n   1.0e+03 *\n    0.0025    0.0135    0.0045\n>> \n", None),
    "MATLAB, live script": ("x = 3×1\n10^3 ×\n    0.0025\n    0.0135\n    0.0045\n", None),
    "Octave": ("x =\n\n   1.0000e+03  *\n\n   0.0025\n   0.0135\n   0.0045\n", None),
    "a list of names": ("# columns: x y\n2.5 7\n13.5 8\n4.5 9\n", "x"),
    "dashes for units": ("t,x\n-,-\n0,2.5\n1,13.5\n2,4.5\n", "x"),
    "dashes above labels": ("site,x\n-,-\na,2.5\nb,13.5\nc,4.5\n", None),
    "a dash in brackets": ("x\n[-]\n2.5\n13.5\n4.5\n", None),
    "a rate": ("x\n1/s\n2.5\n13.5\n4.5\n", None),
    "a standard error": ("id,x\na,2.5\nb,13.5\nc,4.5\nSEM,3.38\n", None),
    "a spread": ("id,x\n1,2.5\n2,13.5\n3,4.5\nCV%,85.7\nRange,11\n", "x"),
    "units that are devices": ("unit,x\nA,2.5\nK,13.5\nV,4.5\n", None),
    "a dash alone": ("site,x\n,-\na,2.5\nb,13.5\nc,4.5\n", None),
    "two rows above dates": (
        "Start,Failure\nday,time\n2024-01-01,2.5\n2024-01-02,13.5\n2024-01-03,4.5\n",
        None,
    ),
    "a label before the names": ("Data: x y\n2.5 7\n13.5 8\n4.5 9\n", "x"),
}
ASKED = {
    "LabVIEW settings": (
        "Writer_Version\t2\nReader_Version\t2\nSamples\t3\n\t2.500000\n\t13.500000\n\t4.500000\n",
        None,
    ),
    "Origin, a number as a comment": (
        "Time\tDwell\ns\tms\n\t300\n1\t2.5\n2\t13.5\n3\t4.5\n",
        "Dwell",
    ),
    "settings below the header": ("t,x\nGain,10\n0,2.5\n1,13.5\n2,4.5\n", "x"),
    "a checksum": ("t,x\n0,2.5\n1,13.5\n2,4.5\nChecksum,77\n", "x"),
    "a count below dates": (
        "t,x\n2024-01-01,2.5\n2024-01-02,13.5\n2024-01-03,4.5\nRecords,3\n",
        None,
    ),
    "a dash above one column": ("x\n-\n2.5\n13.5\n4.5\n", None),
    "two rows above one column": ("Failure\ntime\n2.5\n13.5\n4.5\n", None),
    "two rows above labels": ("Specimen,Failure\nname,time\na,2.5\nb,13.5\nc,4.5\n", None),
    "settings above dates": ("Gain,10\n2024-01-01,2.5\n2024-01-02,13.5\n2024-01-03,4.5\n", None),
}
REFUSED = {
    "an empty column": (
        "id  note     x    y\n1          2.5    7\n2         13.5    8\n3          4.5    9\n",
        "x",
        "has 4 field",
    ),
    "a name of two words": (
        "Run no   x    y\n1   2.5    7\n2  13.5    8\n3   4.5    9\n",
        "x",
        "has 4 field",
    ),
    "MATLAB matrix": (
        "   1.0e+03 *\n\n    0.0010 0.0025\n 0.0020   0.0135\n 0.0030   0.0045\n",
        1,
        "a matrix",
    ),
    "NumPy matrix": ("[[ 1.   2.5  7. ]\n [ 2.  13.5  8. ]\n [ 3.   4.5  9. ]]\n", 2, "a matrix"),
    "part of a tibble": (
        "# A tibble: 30 × 1\n  hours\n1   2.5\n2  13.5\n3   4.5\n# ℹ 27 more rows\n",
        "hours",
        "leaves out",
    ),
    "part of a data.table": (
        "id hours\n1:  7   2.5\n2:  8  13.5\n ---          \n99:  9   4.5\n100: 3 7.5\n",
        3,
        "leaves out",
    ),
    "an unknown unit": ("wait,unit\n2,days\n3,Monate\n5,days\n", None, "different units"),
    "a faulty first value": ("site,x\na,broken\nb,13.5\nc,4.5\n", None, "not a number"),
    "a factor below a title": ("Run A\n   1.0e+03 *\n1 0.25\n2 1.35\n", 1, "factor"),
}


@pytest.mark.parametrize(("text", "column"), READ.values(), ids=READ)
def test_read(read, text, column):
    assert read(text, column=column).tolist() == VALUES


@pytest.mark.parametrize(("text", "column"), ASKED.values(), ids=ASKED)
def test_the_lines_that_a_refusal_names_are_the_way_out(read, text, column):
    with pytest.raises(ls.InputError, match="--skip-rows") as error:
        read(text, column=column)
    first, last = re.search(r"--skip-rows (?:(\d+)-)?(\d+)", str(error.value)).groups("1")
    assert read(text, column=column, skip_rows=range(int(first), int(last) + 1)).tolist() == VALUES


@pytest.mark.parametrize(("text", "column", "message"), REFUSED.values(), ids=REFUSED)
def test_refused(read, text, column, message):
    with pytest.raises(ls.InputError, match=message):
        read(text, column=column)


@pytest.mark.parametrize("kind", ["a checksum", "Origin, a number as a comment"])
def test_a_doubtful_row_can_be_kept(read, kind):
    text, column = ASKED[kind]
    assert len(read(text, column=column, header=True)) == 4


@pytest.mark.parametrize("kind", ["a dash above one column", "two rows above labels"])
def test_the_header_option_is_not_advised_where_it_would_not_help(read, kind):
    with pytest.raises(ls.InputError) as error:
        read(ASKED[kind][0])
    assert "--header" not in str(error.value)


@pytest.mark.parametrize(
    ("text", "column", "seconds"),
    [
        ("unit,wait\nmin,2\ns,45\n", None, [120, 45]),
        ("wait,site,unit\n2,a,min\n45,b,s\n", None, [120, 45]),
        ("wait,UOM\n2,min\n45,s\n", None, [120, 45]),
        ("AVAL,AVALU\n2,MINUTES\n1,HOURS\n", None, [120, 3600]),
        ("0   0 days 00:00:02\n1   1 days 00:00:04\n", 2, [2, 86_404]),
        ("a 1 h 30 min\nb 2 min 5 s\n", None, [5400, 125]),
        ("Time differences in mins\n[1] 2.0 0.5\n", None, [120, 30]),
        ("t,wait\ns,ms\n,sample A\n1,500\n2,250\n", "wait", [0.5, 0.25]),
    ],
)
def test_no_part_of_a_duration_is_lost(read, text, column, seconds):
    assert read(text, column=column, unit="s").tolist() == seconds


@pytest.mark.parametrize(
    ("text", "column", "note"),
    [
        ("x\n+2.5E+00\n+9.9E+37\n", None, "9.9e+37 on line 3"),
        ("x\n2.5\n9999\n4.5\n", None, "9999 on line 3"),
        ("x\n2.5\n-999.9\n4.5\n", None, "-999.9 on line 3"),
        ("3\n2.5\n13.5\n4.5\n", None, "line 1 is the number of the others"),
        ("id,unit,wait\n7,min,2\n8,s,45\n", "wait", "Column 2 holds different units"),
    ],
)
def test_a_doubt_that_only_the_user_can_settle_is_noted(read, text, column, note):
    [only] = read(text, column=column).attrs["notes"]
    assert note in only
