import json
from dataclasses import replace

import pytest

from tests.etl.mfcl.samples import TAG, changed, values_of
from tests.support import tunaprep
from tunaprep.etl.mfcl.tag import read_tag, tag_text


@pytest.fixture
def diff(tmp_path):
    def run(new, *flags):
        (tmp_path / "old.tag").write_text(TAG)
        (tmp_path / "new.tag").write_text(new)
        outcome = tunaprep("mfcl", "diff", tmp_path / "old.tag", tmp_path / "new.tag", *flags)
        assert outcome.status == 0, outcome.err
        return outcome.out

    return run


@pytest.mark.parametrize(
    ("old", "new", "changes"),
    [
        ("12.5", "12.5000001", []),
        ("0 12.5", "1 11.5", [("NORTH", "releases", 59.75, 6)]),
        ("34 2 2009", "34 1 2009", [("NORTH", "recaptures", 59.75, 6)]),
        ("34 2 2009", "35 2 2009", []),
        ("SOUTH", "WEST", [("SOUTH", "removed", 0, 0), ("WEST", "added", 4.5, 1)]),
        ("Tag_program  SOUTH", "", []),
    ],
)
def test_a_change_is_found_even_where_the_totals_agree(diff, old, new, changes):
    rows = json.loads(diff(changed(TAG, old, new), "--format", "json"))
    assert [(row["programme"], row["change"], row["new_releases"], row["new_recaptures"]) for row in rows] == changes


def test_groups_are_matched_whatever_their_order(diff):
    tag = read_tag(values_of(TAG))
    printed = diff(tag_text(replace(tag, groups=tag.groups[::-1]), "reversed"))
    assert "Groups: 2 same, 0 changed, 0 added, 0 removed." in printed
    assert "different order" in printed


def test_groups_that_share_a_key_are_added_together(diff):
    merged = changed(TAG, "2 2008 11", "1 2008 5")
    first = json.loads(diff(merged, "--ignore-programme", "--format", "json"))[0]
    assert (first["new_group"], first["new_releases"], first["change"]) == ("1+2", 64.25, "releases and recaptures")


def test_a_renamed_programme_draws_a_hint(diff):
    assert "try --ignore-programme" in diff(changed(TAG, "SOUTH", "WEST"))
