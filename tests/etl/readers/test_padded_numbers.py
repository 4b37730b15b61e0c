import io

import pytest
import xlsxwriter
import xlwt

from tests.etl.readers.samples import COLUMNS, TYPED_ROWS, xls

REST = ("SKJ", "2016-07-13", 1, 150, 50)


@pytest.mark.parametrize(
    ("number_format", "tags"),
    [
        ("00000", ["00123", "1234567"]),
        ('"P"0000', ["P0123", "P1234567"]),
        ("\\P0000", ["P0123", "P1234567"]),
        ("0.00", ["123", "1234567"]),
    ],
)
def test_a_tag_number_is_read_as_the_workbook_shows_it(read, number_format, tags):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": number_format})
        sheet.write_row(2, 1, COLUMNS[:6])
        for row, tag in enumerate((123, 1234567), start=3):
            sheet.write(row, 1, tag, style)
            sheet.write_row(row, 2, REST)
    loaded = read({"releases.xlsx": file.getvalue()})
    assert loaded.rows("releases", "tag_number", "length_cm") == [(tag, 50) for tag in tags]


def test_an_xls_file_with_such_a_format_gets_a_warning(read):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    for across, (header, value) in enumerate(zip(COLUMNS, (123, *REST), strict=False)):
        sheet.write(0, across, header)
        sheet.write(1, across, value, xlwt.easyxf(num_format_str="00000"))
    book.save(file)
    assert "shows leading zeros" in read({"releases.xls": file.getvalue()}).warnings[0]
    assert read({"releases.xls": xls(TYPED_ROWS)}).warnings == []
