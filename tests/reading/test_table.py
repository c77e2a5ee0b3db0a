from datetime import datetime

import openpyxl
import pytest

from littoral.errors import InputError
from littoral.reading.table import read_table

APRIL = [datetime(1997, 4, 3), datetime(1997, 4, 23)]


@pytest.fixture
def read(tmp_path):
    def read(text, columns, **options):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "table.csv", columns, **options)

    return read


@pytest.fixture
def column(read):
    """Cells under the header x, beside a column that is not read."""

    def column(kind, cells, separator=",", name="x", **options):
        text = "".join(f'"{cell}"{separator}note\n' for cell in [name, *cells])
        return read(text, {name: kind}, **options)[name].tolist()

    return column


@pytest.mark.parametrize(
    ("cells", "separator", "values"),
    [
        (["0.125", "12.345"], ",", [0.125, 12.345]),
        (["12.345", "950"], ",", [12.345, 950]),
        (["12.345", "1.730"], "\t", [12.345, 1.73]),
        (["1,730", "12,5"], ";", [1.73, 12.5]),
        (["1.730", "12,5"], ";", [1730, 12.5]),
        (["1,730", "12.5"], ",", [1730, 12.5]),
        (["1,730", "1,234,567"], ",", [1730, 1234567]),
        (["1.234,5", "0,125"], ";", [1234.5, 0.125]),
        (["1\u202f234,5", "2 000", "3'000"], ";", [1234.5, 2000, 3000]),
        (["−2.5", "+.5", "2.97E-4", "１２"], ",", [-2.5, 0.5, 2.97e-4, 12]),
    ],
)
def test_numbers(column, cells, separator, values):
    assert column("number", cells, separator) == values


@pytest.mark.parametrize(
    ("cell", "separator", "point", "comma"),
    [
        ("1,730", ",", 1730, 1.73),
        ("1,730", ";", 1730, 1.73),
        ("1.730", ";", 1.73, 1730),
        ("1.730", "\t", 1.73, 1730),
    ],
)
def test_an_ambiguous_number_names_the_option_that_settles_it(
    column, cell, separator, point, comma
):
    with pytest.raises(InputError, match=r"line 3.*ambiguous.*--decimal.*decimal:"):
        column("number", ["950", cell], separator)
    assert column("number", [cell], separator, decimal="point") == [point]
    assert column("number", [cell], separator, decimal="comma") == [comma]


def test_another_column_can_prove_the_decimal_mark(read):
    assert read("x;y\n0,5;1.730\n", {"x": "number", "y": "number"}).y.tolist() == [1730]


def test_where_reads_an_ambiguous_number_as_any_column_does(read):
    text = "dose;y\n1,250;{}\n2,500;7\n"
    kinds = {"y": "number"}
    assert read(text.format("5"), kinds, where="dose>2", decimal="comma").y.tolist() == [7]
    assert read(text.format("5"), kinds, where="dose>2", decimal="point").y.tolist() == [5, 7]
    assert read(text.format("0,5"), kinds, where="dose>2").y.tolist() == [7]
    with pytest.raises(InputError, match=r"line 2, column 'dose'.*ambiguous.*--decimal"):
        read(text.format("5"), kinds, where="dose>2")


def test_a_code_for_a_missing_value_meets_no_comparison(read):
    text = "y,temperature\n1,3\n2,-999\n3,8\n"
    assert read(text, {"y": "number"}, where="temperature<5", missing=-999).y.tolist() == [1]


@pytest.mark.parametrize(
    ("first", "where", "decimal", "kept"),
    [
        ("0,5", "dose=1", None, [2]),
        ("0,5", "dose=1000", None, [3]),
        ("0,5", "dose=1.000", None, [3]),
        ("0,5", "dose!=1", None, [1, 3]),
        ("0.5", "dose=1", None, [2, 3]),
        ("5", "dose=1", "comma", [2]),
        ("5", "dose=1", "point", [2, 3]),
        ("5", "dose=1.000", None, [3]),
    ],
)
def test_where_equates_numbers_under_the_columns_decimal_mark(read, first, where, decimal, kept):
    text = f"y;dose\n1;{first}\n2;1\n3;1.000\n"
    assert read(text, {"y": "number"}, where=where, decimal=decimal).y.tolist() == kept


@pytest.mark.parametrize(
    ("foot", "kept"),
    [
        ("Mean,3\nSD,1.4\n", [2, 4]),
        ("Total,6\nAverage,3\nStd. error,1\nn,2\n", [2, 4]),
        ("SE,7\nN,8\n", [2, 4, 7, 8]),
        ("mean,3\nSE,7\nSW,8\n", [2, 4, 3, 7, 8]),
    ],
)
def test_statistics_below_a_final_mean_are_no_data(read, foot, kept):
    assert read(f"site,y\na,2\nb,4\n{foot}", {"y": "number"}).y.tolist() == kept


@pytest.mark.parametrize("name", ["year,doy,hour", "month,day,an", "an,day", "day,mois,an"])
def test_a_part_of_a_date_is_never_read_against_its_name(read, name):
    row = "12,05,06" if name.count(",") == 2 else "12,05"
    with pytest.raises(InputError, match="do not make a date"):
        read(f"{name}\n{row}\n", {name: "time"})


def test_where_takes_a_comma_for_a_decimal_mark_only_where_that_is_sure(read):
    counts = "n;y\n1;3\n10;5\n1800;7\n"
    doses = "n;y\n0,5;3\n1,25;5\n2,5;7\n"
    kinds = {"y": "number"}
    with pytest.raises(InputError, match=r"'1,000' in n>1,000 is ambiguous. Write 1000 or 1\.000"):
        read(counts, kinds, where="n>1,000")
    with pytest.raises(InputError, match="no row has '1,000'"):
        read(counts, kinds, where="n=1,000")
    assert read("n;y\n1;3\n1,000;5\n", kinds, where="n=1").y.tolist() == [3]
    assert read(counts, kinds, where="n>1,5").y.tolist() == [5, 7]
    assert read(doses, kinds, where="n>1,000").y.tolist() == [5, 7]
    assert read(doses, kinds, where="n=1,250").y.tolist() == [5]


@pytest.mark.parametrize(
    ("kind", "cell", "message"),
    [
        ("density", "-999", "negative"),
        ("number", "inf", "infinite"),
        ("number", "1e999", "infinite"),
        *(("number", cell, "not a number") for cell in ("<5", "#DIV/0!", "10³", "1_0", "1,23,4")),
        ("number", "2,5", "decimal comma, but '1.5' on line 2"),
        ("time", "soon", "not a number"),
    ],
)
def test_a_bad_value_is_named_by_row(column, kind, cell, message):
    with pytest.raises(InputError, match=f"table.csv, line 4, column 'x': .*{message}"):
        column(kind, ["1.5", "2", cell])


@pytest.mark.parametrize(
    "cells",
    [
        ("1997-04-03", "1997/4/23"),
        ("03/04/1997", "23.04.1997"),
        ("4/3/1997", "4/23/97"),
        ("3 April 1997", "23-Apr-97"),
        ("Thu, Apr. 3rd, 1997", "23APR1997"),
        ("3.IV.1997", "23 avril 1997"),
        ("19970403", "19970423"),
        ("1997-04-03T02:00:00+02:00", "4/23/1997 12:00 AM"),
        ("35523", "1997-04-23"),
    ],
)
@pytest.mark.parametrize("kind", ["time", "date"])
def test_dates(column, kind, cells):
    assert column(kind, cells) == APRIL


def test_an_ambiguous_date_names_the_option_that_settles_it(column):
    with pytest.raises(InputError, match=r"03 April 1997 or 04 March.*--date-order.*date_order:"):
        column("time", ["03/04/1997", "05/05/1997"])
    assert column("time", ["03/04/1997"], date_order="dmy") == APRIL[:1]
    assert column("time", ["04/03/1997"], date_order="mdy") == APRIL[:1]


@pytest.mark.parametrize("cell", ["04/23/1997", "31/02/1997", "1997", "April 12", "2/3/1997 25:00"])
def test_a_date_that_cannot_be_is_named_by_row(column, cell):
    with pytest.raises(InputError, match="line 3"):
        column("date", ["23/04/1997", cell])


def test_excel_serials_are_told_from_day_numbers_and_years(column):
    serials = ["35523", "35543"]
    assert column("time", ["1", "365", "1997.5"], name="date") == [1, 365, 1997.5]
    assert column("time", serials, name="Sampling date") == APRIL
    assert column("date", ["35523.5"]) == [datetime(1997, 4, 3, 12)]
    with pytest.raises(InputError, match=r"1997-04-03.*--time-as"):
        column("time", serials)
    assert column("time", serials, time_as="dates") == APRIL
    assert column("time", serials, date_order="ymd") == APRIL
    assert column("time", serials, name="date", time_as="numbers") == [35523, 35543]


def test_rows_without_data_are_skipped_and_counted_aloud(read, caplog):
    text = (
        "Site,Day,N,Depth\n,d,per m2,m\nnone,1,5,NA\nb,2,n.d.,3\nb,3,,3\n"
        "# new net\nSite,Day,N,Depth\n b  c ,4,6,2\nTotal,10,11,8\n"
    )
    kinds = {"n": "density", "day": "time", "site": "text", "depth": "number"}
    table = read(text, kinds, optional=["depth", "site"])
    assert table.index.tolist() == [3, 8]
    assert table.fillna(-1).to_dict("list") == {
        "n": [5, 6],
        "day": [1, 4],
        "site": ["none", "b c"],
        "depth": [-1, 2],
    }
    assert "skipped 2 rows with no value for 'n' (lines 4, 5)" in caplog.text
    assert all(f"(line {line})" in caplog.text for line in (2, 6, 7, 9))


def test_a_workbooks_own_numbers_and_dates_need_no_guessing(tmp_path):
    book = openpyxl.Workbook()
    for row in (["when", "n"], [APRIL[0], 1.234], ["23/04/1997", "2,5"]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    table = read_table(tmp_path / "book.xlsx", {"when": "time", "n": "density"})
    assert table.to_dict("list") == {"when": APRIL, "n": [1.234, 2.5]}


STACKED = "t,n\n1,5\n2,6\n\nFluorescence\nt,n\n{},50\n{},60\n"


@pytest.mark.parametrize(("which", "values"), [(1, [5, 6]), (2, [50, 60]), ("all", [5, 6, 50, 60])])
def test_one_of_two_tables_is_chosen(read, which, values):
    kinds = {"t": "time", "n": "number"}
    assert read(STACKED.format(1, 2), kinds, table=which).n.tolist() == values
    with pytest.raises(InputError, match="line 6: a second table"):
        read(STACKED.format(1, 2), kinds)


def test_a_table_that_goes_on_under_a_repeated_header_is_one(read):
    assert len(read(STACKED.format(3, 4), {"t": "time", "n": "number"})) == 4
    appended = "t,n,site\n1,5,a\nt,n,site\n1,7,b\n"
    assert read(appended, {"t": "time", "n": "number"}).n.tolist() == [5, 7]


def test_a_column_goes_before_a_formula_of_the_same_spelling(read):
    table = read("a,b,a-b\n5,2,9\n", {"a-b": "number", "b / a": "number"})
    assert table.to_dict("list") == {"a-b": [9], "b / a": [0.4]}


def test_an_undeclared_code_is_refused_where_it_would_meet_a_comparison(read):
    text = "light,y\n20,1\n-999,2\n80,3\n150,4\n"
    kinds = {"y": "number"}
    with pytest.raises(InputError, match=r"line 3, column 'light': -999 looks like a code"):
        read(text, kinds, where="light<100")
    assert read(text, kinds, where="light>50").y.tolist() == [3, 4]
    assert read(text, kinds, where="light<100", missing=-999).y.tolist() == [1, 3]
    assert read(text, kinds, where="light<100", missing="none").y.tolist() == [1, 2, 3]
