import subprocess
import sys
import zipfile

import openpyxl
import pytest

from littoral.errors import InputError
from littoral.reading import limits
from littoral.reading.cells import read_cells

CLEAN = "site,count\nÎle,1\nb,2\n"
ROWS = [["Île", "1"], ["b", "2"]]


def saved(tmp_path, content):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize("expect", [(), ("site", "count")])
@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",\n", "\n\n,\n")),
        *(CLEAN.replace(",", mark) for mark in (";", "\t", "|", " , ")),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Survey of 1997\n\n" + CLEAN,
        "# Exported on Monday, by hand\n" + CLEAN,
        "Counts, by site\n" + CLEAN.replace(",", ";"),
        '"site","count"\n"Île","1"\n"b","2"',
    ],
)
def test_a_table_is_the_same_however_it_was_saved(tmp_path, content, expect):
    cells = read_cells(saved(tmp_path, content), expect=expect)
    assert (cells.header, cells.rows) == (["site", "count"], ROWS)


def test_cells_are_uninterpreted_and_padded_and_know_their_lines(tmp_path):
    cells = read_cells(saved(tmp_path, 'a,b,c\n"1,730",NA,"two\nlines"\n\n.50\n'))
    assert cells.rows == [["1,730", "NA", "two\nlines"], [".50", "", ""]]
    assert cells.lines == [2, 5]


def test_columns_are_found_forgivingly_but_an_exact_name_goes_first(tmp_path):
    cells = read_cells(saved(tmp_path, "Prey Density ,n,N,d,d\n1,2,3,4,5\n"))
    assert [cells.column(name) for name in ("prey_density", "n", "N")] == [0, 1, 2]
    with pytest.raises(InputError, match="The columns are 'Prey Density', 'n', 'N'"):
        cells.column("day")
    with pytest.raises(InputError, match="columns 4 and 5"):
        cells.column("d")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a,b\n1,2\n3,4,5\n", "line 3: the cell '5' lies beyond"),
        ('a,b\n1,2\n3,"4\n5,6\n', "line 3: a quotation mark is not closed"),
        ("\n \n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "xls workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_broken_files_are_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_cells(saved(tmp_path, content), expect=["a", "b"])


def test_the_sheet_with_the_columns_is_found_and_two_such_need_a_choice(tmp_path):
    table = [["site", "count"], ["Île", 1], ["b", 2]]
    path = workbook(tmp_path, notes=[["Read me"]], data=[["Title"], [], *table])
    cells = read_cells(path, expect=["count"])
    assert (cells.rows, cells.lines) == (ROWS, [4, 5])
    path = workbook(tmp_path, may=table[:2], june=table)
    with pytest.raises(InputError, match=r"'may', 'june'.*--sheet.*sheet:"):
        read_cells(path, expect=["count"])
    assert read_cells(path, sheet="June").rows == ROWS
    with pytest.raises(InputError, match=r"The sheets are .*'june'"):
        read_cells(path, sheet="july")


def test_a_file_beyond_the_limit_is_refused_by_its_size(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match=r"too large.*200 MB"):
        read_cells(tmp_path / "big.csv")


def test_the_limits_hold_for_unpacked_size_rows_and_cells(tmp_path, monkeypatch):
    path = workbook(tmp_path, data=[["a"], [1]])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 200_000)
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    monkeypatch.setattr(limits, "MAX_CELLS", 1000)
    assert path.stat().st_size < 100_000
    with pytest.raises(InputError, match=r"too large \(0 MB unpacked"):
        read_cells(path)
    for content in ("a\n" * 200, ",".join("a" * 100) + "\n1" * 50):
        with pytest.raises(InputError, match="too large"):
            read_cells(saved(tmp_path, content))


def test_reading_text_imports_nothing_heavy(tmp_path):
    script = (
        "import sys; from littoral.reading.cells import read_cells; read_cells(sys.argv[1]);"
        "assert not {'numpy', 'pandas', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, saved(tmp_path, CLEAN)], check=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_only_a_guessed_encoding_is_mentioned(tmp_path, caplog, encoding):
    caplog.set_level("INFO", logger="littoral")
    read_cells(saved(tmp_path, CLEAN.encode(encoding)))
    assert ("Windows-1252" in caplog.text) == (encoding == "cp1252")


def test_one_stray_byte_does_not_garble_the_rest_of_utf8(tmp_path):
    (tmp_path / "t.csv").write_bytes("site,n\nMösô-Tuçvä,1\n".encode() + b"Li\xe8ge,2\n")
    assert [row[0] for row in read_cells(tmp_path / "t.csv").rows] == ["Mösô-Tuçvä", "Liège"]
