import re
import subprocess
import sys
from datetime import datetime

import pytest

from tests.etl.readers.samples import CLEAN, COLUMNS, RECORDS, TYPED_ROWS, releases, xlsx
from tests.support import ROOT
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role

SAME_ROW = """tag_number,second_tag_number,species,release_date,latitude,longitude,length_cm,\
recovery_date,recovery_latitude,recovery_longitude,gear,flag
1,11,SKJ,2016-01-01,1,150,40,2016-05-01,2,160,PS,JP
2,12,SKJ,2016-01-01,1,150,41,NA,NA,NA,NA,NA
3,13,YFT,2016-01-01,1,150,42,,,,PL,
4,14,YFT,2016-01-01,1,150,43,,,,,
"""


@pytest.mark.parametrize("table", tables(Role.INPUT).values(), ids=lambda table: table.name)
def test_every_input_table_is_found_by_name_and_read(read, table):
    good = {"date": "13/07/2016", "boolean": "yes"}
    cells = [
        column.allowed[0] if column.allowed else good.get(column.kind, f"{column.maximum or 50:g}")
        for column in table.columns
    ]
    loaded = read({f"{table.name.replace('_', ' ').title()}.xlsx": xlsx(Data=[table.column_names, cells])})
    assert loaded[table.name].notna().to_numpy().tolist() == [[True] * len(table.stored_columns)]


def test_a_missing_column_is_told_with_the_mapping_that_mends_it(read, refusal):
    files = {"releases.csv": CLEAN.replace("tag_number", "TagNo").replace("latitude", "Lat")}
    message = refusal(files)
    assert "there is no column 'tag_number', 'latitude'. The nearest is 'TagNo', 'Lat'." in message
    [line] = re.findall(r"columns = \{.*?\}", message)
    assert read(files, f"[inputs.releases]\n{line}").rows("releases", *COLUMNS) == RECORDS


def test_a_user_who_must_map_columns_hears_of_the_optional_ones(refusal):
    assert "if you have them: second_tag_number, " in refusal({"releases.csv": CLEAN.replace("tag_number", "ctcode1")})


def test_headers_that_nothing_reads_are_recorded(read):
    loaded = read({"releases.csv": releases(ctcode2=["A"], stage=["R-1"])}, '[inputs.releases]\nkeep.stage = ["R-1"]')
    assert loaded.column("sources", "unread_headers") == ["'ctcode2'"]


def test_a_misspelt_optional_column_is_mentioned(read):
    [warning] = read({"releases.csv": releases(Program=["A"], depth=["3"])}).warnings
    assert 'add columns = { programme = "Program" }' in warning


def test_a_header_that_occurs_twice_is_refused_unless_an_exact_name_tells_them_apart(read, refusal):
    files = {"releases.csv": releases(Tagger=["A"], TAGGER=["B"])}
    assert "columns 7 and 8 are each named 'tagger'" in refusal(files)
    assert read(files, "inputs.releases.columns.tagger = 'TAGGER'").column("releases", "tagger") == ["B"]


def test_filters_use_any_header_and_the_rows_left_out_decide_nothing(read):
    text = releases(
        release_date=["13/04/2016", "04/14/2016", "03/04/2016", "junk"],
        Stage=["1.0", "2", "1", "1"],
        Bad=["f", "f", "no", "Y"],
    )
    loaded = read({"releases.csv": text}, "[inputs.releases]\nkeep.stage = [1]\ndrop.bad = [true]")
    assert loaded.rows("releases", "source_row", "release_date") == [
        (2, datetime(2016, 4, 13)),
        (4, datetime(2016, 4, 3)),
    ]
    assert loaded.rows("sources", "rows_read", "rows_filtered") == [(4, 2)]
    assert loaded["cell_faults"].empty


def test_a_filter_that_leaves_nothing_or_names_no_header_is_told(read, refusal):
    assert "no row is left" in read({"releases.csv": CLEAN}, "inputs.releases.keep.species = ['X']").warnings[0]
    assert "Did you mean 'species'?" in refusal({}, "inputs.releases.keep.specie = ['X']")


def test_codes_and_constants(read, refusal):
    files = {"releases.csv": releases(species=["listao", "1.0", "?x", "Y"])}
    settings = "[inputs.releases]\ncodes.species = { LISTAO = 'S', 1 = 'BET', '?X' = '' }\nconstants.programme = 'pttp'"
    loaded = read(files, settings)
    assert loaded.column("releases", "species") == ["SKJ", "BET", None, "YFT"]
    assert loaded.column("releases", "programme") == ["PTTP"] * 4
    assert "constants.latitude is 95, which is more than 90" in refusal({}, "inputs.releases.constants.latitude = 95")


def test_a_pattern_joins_files_that_differ_in_format(read):
    files = {"r1.csv": CLEAN, "r2.xlsx": xlsx(Data=[row[::-1] for row in TYPED_ROWS]), "~$r2.xlsx": "lock"}
    loaded = read(files, "inputs.releases.path = 'inputs/*r?.*'")
    assert loaded.rows("releases", *COLUMNS) == RECORDS * 2
    assert (loaded.column("releases", "record_id"), loaded.warnings) == ([1, 2, 3, 4, 5, 6], [])


@pytest.mark.parametrize(
    ("names", "pattern", "words"),
    [
        (["releases.csv", "releases.xlsx"], None, "could each be the releases table"),
        (["a.csv", "a.xlsx"], "inputs/*", "one table saved twice"),
        (["a.csv", "a (1).csv"], "inputs/*", "would count twice"),
        (["release.csv"], None, "It has release.csv: rename one"),
        (["releases.csv"], "data/*.csv", "no file matches inputs.releases.path"),
    ],
)
def test_no_file_is_doubled_or_passed_over_in_silence(refusal, names, pattern, words):
    assert words in refusal(dict.fromkeys(names, CLEAN), f"inputs.releases.path = '{pattern}'" if pattern else "")


def test_a_stray_file_is_mentioned(read):
    loaded = read(
        dict.fromkeys(["releases.csv", "releases.2020.csv", "recovery.csv", "README.txt", ".DS_Store"], CLEAN)
    )
    assert loaded.column("source_warnings", "source_file") == ["inputs/recovery.csv", "inputs/releases.2020.csv"]
    assert len(loaded["releases"]) == 3


def test_finding_the_files_imports_nothing_heavy():
    script = "import sys, tunaprep.etl.readers.discover; print({'pandas', 'pyarrow', 'sqlalchemy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == "set()"


@pytest.mark.parametrize("settings", ["", "inputs.recoveries.path = 'inputs/releases.csv'"])
def test_a_recovery_on_the_row_of_its_release_takes_only_the_tag_number_from_it(read, settings):
    loaded = read({"releases.csv": SAME_ROW}, settings)
    assert loaded.column("releases", "latitude") == [1, 1, 1, 1]
    columns = ("source_row", "tag_number", "latitude", "gear", "second_tag_number", "species", "length_cm")
    assert loaded.rows("recoveries", *columns) == [(2, "1", 2, "PS", *[None] * 3), (4, "3", None, "PL", *[None] * 3)]
    assert loaded.rows("sources", "input_table", "rows_vacant") == [("releases", 0), ("recoveries", 2)]
    assert ["the first is row 4" in warning for warning in loaded.warnings] == [True]


def test_recoveries_on_the_same_rows_share_the_releases_mapping_and_filters(read):
    text = SAME_ROW.replace("tag_number,second", "Tag,second").replace("recovery_date", "Caught")
    settings = "inputs.recoveries.columns.recovery_date = 'Caught'\n"
    settings += "[inputs.releases]\ncolumns.tag_number = 'Tag'\nkeep.species = ['SKJ']"
    assert read({"releases.csv": text}, settings).column("recoveries", "tag_number") == ["1"]


def test_a_release_column_is_never_taken_for_the_recovery(refusal):
    assert "no column 'recovery_latitude'" in refusal({"releases.csv": SAME_ROW.replace("recovery_latitude", "y")})
    text = SAME_ROW.replace("NA,NA\n", "PL,\n").replace(",,,,,\n", ",,,,PL,\n")
    assert "column 'gear': it is filled on most rows without a recovery date" in refusal({"releases.csv": text})


def test_one_table_with_a_row_for_each_event_is_split_by_filters(read):
    text = "stage,tag_number,species,date,latitude,longitude,length_cm,gear\n"
    text += "out,1,SKJ,2016-01-01,1,150,40,PL\nback,1,SKJ,2016-05-01,2,160,45,PS\n"
    settings = """
        [inputs]
        releases = { path = "inputs/a.csv", columns.release_date = "date", keep.stage = ["out"] }
        recoveries = { path = "inputs/a.csv", columns.recovery_date = "date", keep.stage = ["back"] }
    """
    loaded = read({"a.csv": text}, settings)
    assert (loaded.column("releases", "latitude"), loaded.column("recoveries", "latitude")) == ([1], [2])


def test_an_optional_column_mapped_to_no_header_is_left_unread(read):
    text = "tag_number,species,release_date,latitude,longitude,length_cm,station\nA1,SKJ,2015-03-14,1,150,40,S12\n"
    loaded = read({"releases.csv": text}, 'inputs.releases.columns.station = ""')
    assert loaded.column("releases", "station") == [None]
    assert "station" not in loaded.column("source_columns", "column_name")
    assert loaded.warnings == []
