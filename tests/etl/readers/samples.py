"""A small table, and the ways of saving it."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import xlwt

HEADER = "tag_number,species,release_date,latitude,longitude,length_cm,tagger"
COLUMNS = HEADER.split(",")
CLEAN = f"""{HEADER}
00123,SKJ,2016-07-13,-3.25,150.5,45.5,Ana
7479,YFT,2016-08-02,1.125,-170.25,60,
12E3,BET,2017-01-31,0,200,102,Tom
"""
RECORDS = [
    ("00123", "SKJ", datetime(2016, 7, 13), -3.25, 150.5, 45.5, "ANA"),
    ("7479", "YFT", datetime(2016, 8, 2), 1.125, -170.25, 60, None),
    ("12E3", "BET", datetime(2017, 1, 31), 0, 200, 102, "TOM"),
]
TYPED_ROWS = [COLUMNS, RECORDS[0], (7479.0, *RECORDS[1][1:]), RECORDS[2]]


def releases(delimiter=",", **columns):
    """CSV text with the given columns, and good values in the other required ones."""
    count = len(next(iter(columns.values())))
    good = dict(zip(COLUMNS[:6], ("1", "SKJ", "2016-07-13", "1", "150", "50"), strict=True))
    table = {name: [value] * count for name, value in good.items()} | columns
    rows = [table, *zip(*table.values(), strict=True)]
    return "".join(delimiter.join(f'"{cell}"' for cell in row) + "\n" for row in rows)


def xlsx(merge=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    book.save(file)
    return file.getvalue()


def xls(rows):
    book, file, day = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="DD/MM/YY")
    sheet = book.add_sheet("Sheet1")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            sheet.write(down, across, value, *[day] * isinstance(value, datetime))
    book.save(file)
    return file.getvalue()


def parquet(columns):
    file = io.BytesIO()
    pyarrow.parquet.write_table(pa.table(columns), file)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()
