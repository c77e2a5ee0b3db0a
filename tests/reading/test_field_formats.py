"""Tables as surveys, loggers and R save them."""

import datetime
import gzip
import zipfile

import openpyxl
import pandas as pd
import pytest

from littoral.errors import InputError
from littoral.reading import limits
from littoral.reading.table import read_table

XY = {"x": "time", "y": "number"}


@pytest.fixture
def read(tmp_path):
    def read(content, columns=XY, **options):
        (tmp_path / "table").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(tmp_path / "table", columns, **options)

    return read


@pytest.fixture
def times(read):
    def times(cells, name="date", **options):
        text = "".join(f"{cell};1\n" for cell in (name, *cells.split()))
        return read(text, {name: "time"}, **options)[name].tolist()

    return times


@pytest.mark.parametrize(
    "content",
    [
        "x y\n5 1.5\n7 2\n",
        "A title, with a comma\n\n   x    y\n   5 \t  1.5 \n# new net\n   7    2\n",
        "# x y\n5 1.5\n7 2\n",
        "#x,y\n5,1.5\n7,2\n",
        "x y\n1 5 1.5\n2 7 2\n",
        '"x","y"\n"a",5,1.5\n"b",7,2\n',
        '"","x","y"\n"1",5,1.5\n"2",7,2\n',
        '"x";"y";"note"\n"4";5;1,5;\n"9";7;2;\n',
        '"x" "y" "note"\n"4" 5 1.5 \n"9" 7 2 \n',
        "x,y\n5,1.5,\n7,2,\n",
        '# a 5" net\n' * 300 + "x,y\n5,1.5\n7,2\n",
        "/* DATA\n" + '\t"x\ty\n' * 300 + "*/\t\nx\ty\n5\t1.5\n7\t2\n",
        gzip.compress(b"x,y\n5,1.5\n7,2\n"),
    ],
    ids=range(13),
)
def test_layouts(read, content):
    assert read(content).to_dict("list") == {"x": [5, 7], "y": [1.5, 2]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x z y\n5 1 1\n6 1 1\n7    2\n", "line 4.*spaces do not show which is empty"),
        ("x,y\n1,13,5\n2,28,1\n", "lies beyond"),
        ("x\ty\tnote\n1\t5\t1.5\t\n2\t7\t2\t\n", "--row-names"),
        ("x,species,n\n1,y,5\n", "the column 'species' has it.*--where"),
        (gzip.compress(b"x,y\n5,1.5\n")[:-9], "damaged"),
    ],
    ids=range(5),
)
def test_layouts_that_could_shift_a_column_are_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_row_names_can_be_declared(read):
    text = "x\ty\tnote\n1\t5\t1.5\t\n2\t7\t2\t\n"
    assert read(text, row_names=True).x.tolist() == [5, 7]
    assert read(text, row_names=False).x.tolist() == [1, 2]


def test_the_size_limit_counts_unpacked_bytes(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match=r"too large \(once it is unpacked"):
        read(gzip.compress(b"x,y\n" + b"1,2\n" * 500))


def test_ods(tmp_path):
    def row(*cells):
        tags = "".join(f"<table:table-cell {cell}/>" for cell in cells)
        return f"<table:table-row>{tags}</table:table-row>"

    text = 'office:value-type="string" office:string-value="{}"'.format
    day = 'office:value-type="date" office:date-value="1997-04-23"'
    rows = row(text("x"), text("y")) + row(day, 'office:value-type="float" office:value="1.234"')
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="data">{rows}</table:table>')
    table = read_table(tmp_path / "book.ods", XY)
    assert table.loc[2].tolist() == [pd.Timestamp("1997-04-23"), 1.234]


@pytest.mark.parametrize(
    ("cells", "order", "last"),
    [
        ("202011 202012 202101", None, "2021-01-01"),
        ("202001.0 202002.0", None, "2020-02-01"),
        ("202,001 202,002", None, "2020-02-01"),
        ("201001 201002", "ym", "2010-02-01"),
        ("220301 220315", "ymd", "2022-03-15"),
        ("971130 980115", None, "1998-01-15"),
        ("80301 80315 80401 80415 80501 80515", None, "2008-05-15"),
        ("1032022 15032022", None, "2022-03-15"),
        ("202203010800 202203151230", None, "2022-03-15 12:30"),
        ("Nov-99 Dec-99 janv.-00", None, "2000-01-01"),
        ("20-Nov 20-Dec 21-Jan", None, "2021-01-01"),
        ("Jul-15 Jul-16", "my", "2016-07-01"),
        ("2007-11-13/15 2007-11-20T13:00+01:00/2007-11-21T09:00Z", None, "2007-11-20 12:00"),
    ],
)
def test_short_dates_and_intervals(times, cells, order, last):
    assert times(cells, date_order=order)[-1] == pd.Timestamp(last)


@pytest.mark.parametrize(
    ("cells", "name", "message"),
    [
        ("220301 220315", "date", "--date-order ymd or dmy"),
        ("201001 201002", "date", "--date-order ym or"),
        ("202001 202002", "t", "--time-as"),
        ("202001 202013 202014", "date", "line 3.*not a date"),
        ("20220301 20220315 20221345", "t", "line 4.*not a date"),
        ("Mar-01 Mar-15 Mar-29 Apr-12", "date", "a day without its year"),
    ],
)
def test_short_dates_are_never_taken_for_day_numbers(times, cells, name, message):
    with pytest.raises(InputError, match=message):
        times(cells, name)


def test_large_numbers_stay_numbers(times):
    assert times("0 86400 172800 259200", "seconds") == [0, 86400, 172800, 259200]
    assert times("202001 202002", time_as="numbers") == [202001, 202002]


def test_elapsed_times_are_hours(times, tmp_path, caplog):
    assert times("0:30 26:15:00 1.02:00:36") == pytest.approx([0.5, 26.25, 26.01])
    assert "midnight" not in caplog.text
    times("22:00 23:00 0:00")
    assert "midnight" in caplog.text
    book = openpyxl.Workbook()
    for row in (["x", "y"], [datetime.time(1, 30), 1], [datetime.timedelta(hours=26), 2]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    assert read_table(tmp_path / "book.xlsx", XY).x.tolist() == [1.5, 26]


@pytest.mark.parametrize(
    ("header", "row", "moment"),
    [
        ("a,b,c", "1997,4,23", "1997-04-23"),
        ("Day,Month,Year", "23,Apr,97", "1997-04-23"),
        ("year,month", "1997.0,4.0", "1997-04-01"),
        ("year,day_of_year", "1997,113", "1997-04-23"),
        ("YY,MM,DD,hh", "1997,04,23,06", "1997-04-23 06:00"),
        ("date,time", "23/04/1997,06:30", "1997-04-23 06:30"),
    ],
)
def test_columns_join_into_a_date(read, header, row, moment):
    assert read(f"{header}\n{row}\n", {header: "time"})[header][2] == pd.Timestamp(moment)


def test_a_joined_date_that_cannot_be_is_named_by_line(read):
    with pytest.raises(InputError, match=r"line 3.*'1997,2,30' is no year, month, day"):
        read("y,m,d\n1997,2,3\n1997,2,30\n", {"y,m,d": "date"})


@pytest.mark.parametrize("code", ["-999", "-99.9", "-9999.00", "9999", "999.9", "-1e34", "-32768"])
def test_a_missing_value_code_is_refused_until_it_is_declared(read, code):
    text = f"x,y\n1,-1.5\n2,{code}\n3,18\n"
    with pytest.raises(InputError, match=r"line 3.*--missing"):
        read(text)
    assert read(text, missing=float(code)).y.tolist() == [-1.5, 18]
    assert read(text, missing="none").y[3] == float(code)


def test_a_code_is_no_slightly_negative_density(read):
    with pytest.raises(InputError, match="looks like a code"):
        read("x,y\n1,-0.1\n2,-999\n3,80000\n", {"y": "density"})


def test_nines_among_similar_values_are_measurements(read, caplog):
    assert read("x,y\n1,400\n2,999\n3,20\n").y[3] == 999 and not caplog.text
    assert read("x,y\n1,4\n2,99\n3,2\n").y[3] == 99 and "looks like a code" in caplog.text


@pytest.mark.parametrize(
    ("choice", "values"),
    [("skip", [3]), ("zero", [0, 3]), ("half", [0.25, 3]), ("limit", [0.5, 3])],
)
def test_values_below_a_limit(read, caplog, choice, values):
    assert read("x;y\n1;< 0,5\n2;3\n", below_limit=choice).y.tolist() == values
    assert "below a limit" in caplog.text


def test_a_slightly_negative_density_is_zero_and_a_clearly_negative_one_an_error(read, caplog):
    assert read("x,y\n1,-0.02\n2,3\n", {"y": "density"}).y.tolist() == [0, 3]
    assert "-0.02 in line 2" in caplog.text
    with pytest.raises(InputError, match=r"line 2.*negative"):
        read("x,y\n1,-1\n2,3\n", {"y": "density"})


@pytest.mark.parametrize(
    ("where", "lines"),
    [
        ("site=north", [2, 3]),
        ({"type": "Aa"}, [3]),
        (["type=AA", "type=Aa"], [2, 3]),
        ({"y": [1, 2.0], "site": "NORTH"}, [2, 3]),
        (["x>=1997-04-04", "site!=south"], [3]),
    ],
)
def test_where_leaves_other_rows_unread_but_learns_their_date_order(read, where, lines):
    text = "site,type,x,y\nNorth,AA,03/04/1997,1\nnorth,Aa,04/04/1997,2\nsouth,aa,23/04/1997,lost\n"
    table = read(text, where=where)
    assert table.index.tolist() == lines and set(table.x.dt.month) == {4}
    with pytest.raises(InputError, match=r"no row has 'east'.*'south'"):
        read(text, where="site=east")


@pytest.mark.parametrize(
    ("cells", "name", "last"),
    [
        ("2022032 2022046 2022060", "date", "2022-03-01"),
        ("2022-032 2022-060", "t", "2022-03-01"),
        ("2022-W05 2022-W09", "t", "2022-02-28"),
        ("2020.07 2020.08 2020.09 2020.1", "date", "2020-10-01"),
        ("7.2020 08.2020 09.2020 10.2020", "month", "2020-10-01"),
        ("2007 2008 2009 2010", "YYMM", "2020-10-01"),
        ("20220301T1030", "t", "2022-03-01 10:30"),
        ("2022-03-01T10Z", "t", "2022-03-01 10:00"),
        ("2022-03-01T10:30CEST", "t", "2022-03-01 10:30"),
    ],
)
def test_days_weeks_and_months_of_a_year(times, cells, name, last):
    assert times(cells, name)[-1] == pd.Timestamp(last)


@pytest.mark.parametrize("cells", ["2007 2008 2009 2010", "2020.04 2020.12 2020.21 2020.29"])
def test_years_stay_numbers(times, cells):
    assert times(cells) == list(map(float, cells.split()))


@pytest.mark.parametrize(
    ("cells", "name"),
    [
        ("2020.07 2020.08 2020.09 2020.10", "t"),
        ("15.02 01.03 15.03 29.03", "Datum"),
        ("2012020 2022020 2032020", "date"),
    ],
)
def test_numbers_that_may_be_dates_are_not_guessed(times, cells, name):
    with pytest.raises(InputError, match="is ambiguous"):
        times(cells, name)


@pytest.mark.parametrize(
    ("names", "cells", "moment"),
    [
        ("year,week", "2022,9", "2022-02-28"),
        ("date,time", "2022-03-01,930", "2022-03-01 09:30"),
        ("date,hour", "2022-03-01,9", "2022-03-01 09:00"),
    ],
)
def test_weeks_and_bare_clocks_are_joined(read, names, cells, moment):
    assert read(f"{names}\n{cells}\n", {names: "time"})[names].tolist() == [pd.Timestamp(moment)]


def test_a_year_of_three_digits_is_refused_beside_a_week_too(read):
    with pytest.raises(InputError, match="'997,4' is no year, week of a date"):
        read("year,week\n997,4\n", {"year,week": "date"})


def test_a_quarter_is_no_month(read):
    with pytest.raises(InputError, match="do not make a date"):
        read("year,quarter\n2022,2\n", {"year,quarter": "time"})


def test_day_numbers_from_r_are_questioned(times, caplog):
    times("17897 17928")
    assert "17897 is 2019-01-01" in caplog.text


@pytest.mark.parametrize("code", [-888, -9998])
def test_second_codes_for_no_value_are_refused(read, code):
    with pytest.raises(InputError, match=f"--missing={code}"):
        read(f"x,y\n1,5\n2,{code}\n3,7\n")
