import csv
import io
from datetime import date, datetime

import openpyxl
import pytest

from tunaprep.etl.exports.spreadsheets import Sheet, write_csv, write_xlsx


def through_csv(value):
    stream = io.StringIO(newline="")
    write_csv(stream, ["a", "b"], [[value, 1]])
    return list(csv.reader(io.StringIO(stream.getvalue(), newline="")))[1][0]


def through_xlsx(sheets, **options):
    stream = io.BytesIO()
    write_xlsx(stream, sheets, **options)
    return openpyxl.load_workbook(stream)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", "\r=1"])
def test_csv_defuses_text_that_would_be_a_formula(text):
    assert through_csv(text) == "'" + text


@pytest.mark.parametrize(
    ("value", "written"),
    [(-2.5, "-2.5"), ("-2.5", "-2.5"), ('a,"b"\rc', 'a,"b"\rc'), (None, ""), (True, "true"), ([0.1, 2], "[0.1,2]")],
)
def test_csv_keeps_other_values(value, written):
    assert through_csv(value) == written


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "007", "12E3", "https://example.org", "<r>a & b</r>"])
def test_xlsx_keeps_text_as_text(text):
    sheet = through_xlsx([Sheet("s", [text], [[text]])])["s"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in sheet["A"]] == [(text, "s", None)] * 2


def test_xlsx_writes_as_text_what_excel_cannot_hold():
    row = [1.5, date(2020, 2, 29), None, 2**63 - 1, float("inf"), date(1899, 1, 1), [1, 2], list(range(10_000))]
    *cells, too_long = list(through_xlsx([Sheet("s", list("abcdefgh"), [row])])["s"].values)[1]
    assert cells == [1.5, datetime(2020, 2, 29), None, "9223372036854775807", "inf", "1899-01-01", "[1,2]"]
    assert "too long for a cell" in too_long


def test_a_long_table_continues_on_further_sheets():
    sheets = [
        Sheet("n" * 40, ["x"], ([x] for x in range(5))),
        Sheet("full", ["x"], [[0], [1]]),
        Sheet("a/b", ["x"], []),
    ]
    assert {sheet.title: [x for (x,) in sheet.values] for sheet in through_xlsx(sheets, rows_per_sheet=2)} == {
        "n" * 31: ["x", 0, 1],
        "n" * 27 + " (2)": ["x", 2, 3],
        "n" * 27 + " (3)": ["x", 4],
        "full": ["x", 0, 1],
        "a_b": ["x"],
    }
