import shutil

import pytest

from tests.support import copy_project, tunaprep


@pytest.fixture(scope="module")
def project(demo, tmp_path_factory):
    return copy_project(demo, tmp_path_factory.mktemp("bad_input"))


@pytest.fixture
def spoilt(demo, project, file, content):
    (project / file).write_bytes(content)
    yield project
    shutil.copyfile(demo / file, project / file)


@pytest.mark.parametrize(
    ("file", "content", "named"),
    [
        ("tunaprep.toml", b"[tagger_effects]\nlenght_term = 'smooth'", ["tagger_effects.lenght_term", "length_term?"]),
        ("tunaprep.toml", b"[assessments.skj]\nlast_year = 'soon'", ["assessments.skj.last_year", "integer"]),
        ("tunaprep.toml", b"[assessments.skj]\nregions = skj-2014", ["line 2", "quotes"]),
        ("tunaprep.toml", b"[assessments.skj]\nregions = 'skj-1914'", ["skj-1914", "skj-2014"]),
        ("tunaprep.toml", b"[assessments.skj]\nregions = [{region = 1}]", ["regions[1]", "west"]),
        ("tunaprep.toml", b"[assessments.west]", ["west needs a species"]),
        ("tunaprep.toml", b"[assessments.'../skj']", ["names a file"]),
        ("tunaprep.toml", b"[inputs.release]", ["'release'", "releases"]),
        ("tunaprep.toml", b"[inputs.releases.columns]\nTagNo = 'tag_number'", ["'TagNo'", "on the left"]),
        ("tunaprep.toml", b"[corrections]\nbase_mortality = 7", ["corrections.base_mortality", "1"]),
        ("inputs/recoveries.csv", b"tag_number,recovery_date,latitude,longitude\n", ["gear", "columns"]),
        ("inputs/releases.csv", bytes(range(256)), []),
    ],
)
def test_bad_input_gets_one_message_and_leaves_the_warehouse_untouched(spoilt, file, named):
    before = (spoilt / "tunaprep.duckdb").read_bytes()

    status, out, err = tunaprep("refresh", "--project", spoilt)

    assert (status, out) == (2, "")
    assert "Traceback" not in err
    assert [word for word in [file, *named] if word not in err] == []
    assert (spoilt / "tunaprep.duckdb").read_bytes() == before


def test_a_folder_that_is_no_project_is_refused(tmp_path):
    status, _, err = tunaprep("refresh", "--project", tmp_path)
    assert status == 2
    assert "tunaprep init" in err
