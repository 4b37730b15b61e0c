import gzip
import io
import os

import openpyxl
import pytest

from tests.etl.readers.samples import CLEAN, HEADER, parquet, zipped
from tunaprep.etl.readers import limits


def far_cell(*references):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "tag_number"
    for reference in references:
        book.active[reference] = 1
    book.save(file)
    return file.getvalue()


PAST_A_LIMIT = {
    "long row": (lambda: CLEAN + "x" * 100_002, "row 5: it is longer than the limit of 100,000 characters"),
    "long row far down": (lambda: CLEAN * 100 + "1,2,3,4,5,6," + "x" * 100_002 + "\n", "row 401: it is longer"),
    "endless quote": (lambda: CLEAN + '"' + "x\n" * 60_000, "row 5: it is longer"),
    "wide text": (lambda: HEADER + ",x" * 1000, "1,000 columns"),
    "wide parquet": (lambda: parquet({f"c{number}": [1] for number in range(1001)}), "1,000 columns"),
    "wide sheet": (lambda: far_cell("XFD1048576"), "1,000 columns"),
    "sparse sheet": (lambda: far_cell("ZZ1048576"), "100,000,000 cells"),
    "zip": (lambda: zipped({"a.csv": b"\n" * 101_000_000}), "250 times its size"),
    "gzip": (lambda: gzip.compress(b"\n" * 10**6) * 101, "250 times its size"),
    "many members": (lambda: zipped({f"{number}.csv": "" for number in range(10_001)}), "10,000 files"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(refusal, case):
    content, words = PAST_A_LIMIT[case]
    assert words in refusal({"releases.csv": content()})


def test_a_huge_file_is_refused_unread(refusal, tmp_path):
    path = tmp_path / "inputs" / "releases.csv"
    path.touch()
    os.truncate(path, limits.MAX_FILE_BYTES + 1)
    assert "larger than the limit of 4 GB" in refusal()
    path.unlink()


def test_input_at_the_limits_is_read(read):
    header, *rows = CLEAN.splitlines()
    text = header + "".join(f",c{number}" for number in range(993)) + "\n"
    text += (rows[0] + "," * 993).ljust(limits.MAX_ROW_CHARACTERS, "x") + "\n"
    assert read({"releases.csv": text}).column("releases", "tag_number") == ["00123"]
