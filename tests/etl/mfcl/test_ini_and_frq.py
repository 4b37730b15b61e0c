import re

import pytest

from tests.etl.mfcl.samples import FRQ, INI, INI_HEAD, INI_TAIL, changed, values_of
from tunaprep.etl.errors import InputError
from tunaprep.etl.mfcl.frq import patched_frq, read_frq
from tunaprep.etl.mfcl.ini import RateCell, TagBlocks, labelled_shape, patched_ini, read_ini

ONE_GROUP = TagBlocks(((RateCell(0.25, 1, 1, 25, 3.5),) * 3,) * 2, (0.2,), ((3, 1, 0, 0, 0, 0, 0, 0, 0, 0),))


def ini_of_version(version):
    first_block = "# tag flags" if version >= 1007 else "# tag shed" if version >= 1004 else "# tag fish"
    return INI_HEAD.replace("1007", str(version)) + INI[INI.index(first_block) :]


def test_the_five_matrices_become_cells():
    blocks = read_ini(values_of(INI), 2).blocks
    assert blocks.rates[1] == (RateCell(0.7, 4, 1, 70, 300), RateCell(0.5, 2, 1, 50, 1), RateCell(0, 3, 0, 0, 0))
    assert (len(blocks.rates), blocks.shed_rates, blocks.tag_flags[1][:3]) == (3, (0.01, 0.01), (2, 1, 0))
    assert labelled_shape(values_of(INI)) == (2, 3)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("version", range(1001, 1008))
def test_patching_replaces_the_blocks_of_each_version_and_nothing_else(version, newline):
    text = ini_of_version(version).replace("a note", "caf\xe9")
    content = patched_ini(read_ini(values_of(text.replace("\n", newline).encode("latin-1")), 2, 3), ONE_GROUP)
    expected = (
        text[: text.index("# tag")]
        + "# tag flags\n3 1 0 0 0 0 0 0 0 0\n" * (version >= 1007)
        + "# tag shed rate\n0.2\n" * (version >= 1004)
        + "# tag fish rep\n0.25 0.25 0.25\n0.25 0.25 0.25\n# tag fish rep group flags\n1 1 1\n1 1 1\n"
        + "# tag_fish_rep active flags\n1 1 1\n1 1 1\n# tag_fish_rep target\n25 25 25\n25 25 25\n"
        + "# tag_fish_rep penalty\n3.5 3.5 3.5\n3.5 3.5 3.5"
        + INI_TAIL
    )
    assert content == expected.replace("\n", newline).encode("latin-1")


def test_comments_on_old_rows_go_and_those_above_a_label_stay():
    kept = changed(INI, "# tag_fish_rep target", "# agreed in 2020\n# tag_fish_rep target")
    ini = read_ini(values_of(changed(kept, "60 50 0\n", "# NORTH\n6e1 50 0\n# SOUTH\n")), 2, 3)
    assert patched_ini(ini, ini.blocks).decode() == kept


@pytest.mark.parametrize(
    ("text", "group_count"), [(INI_HEAD + INI_TAIL, 0), (" ".join(re.sub("#.*", "", INI).split()), 2)]
)
def test_a_model_with_no_tags_or_no_layout_can_be_patched(text, group_count):
    content = patched_ini(read_ini(values_of(text), group_count, 3), ONE_GROUP)
    patched = read_ini(values_of(content), 1, 3)
    assert patched.blocks == ONE_GROUP
    assert patched.values.reals(patched.values.left_over, "the rest") == (0, 0, 0, 0.5, 1)


@pytest.mark.parametrize(
    ("text", "shape", "message"),
    [
        (ini_of_version(1003), (3, 3), "begins before 'tag fish rep' is complete"),
        (ini_of_version(1003), (1, 3), r"line 9 \(tag fish rep group flags.*'0.6', which is not a whole number"),
        (changed(INI, "300 1 0", "300 1"), (2, 3), r"line 29 \(tag_fish_rep penalty, release group 2 of 2\)"),
        (INI[: INI.index("70 50")], (2, 3), "the file ends"),
        (changed(INI, "1007", "1008"), (2, 3), "line 3: the version is 1008"),
    ],
)
def test_an_ini_of_another_size_or_version_is_refused(text, shape, message):
    with pytest.raises(InputError, match=message):
        read_ini(values_of(text), *shape)


def test_a_frq_record_has_each_sample_or_none():
    frq = read_frq(values_of(FRQ))
    assert (frq.group_count, frq.fishery_regions, frq.catch_in_weight) == (2, (1, 2, 2), (True, True, False))
    assert [record[:9] for record in frq.records[:2]] == [
        (2008, 5, 1, 1, 100.5, 10, -1, (0, 3, 4.5, 1), ()),
        (2009, 2, 1, 1, 200, -1, -1, (), (2, 3)),
    ]


def test_patching_a_frq_changes_only_the_values_named():
    frq = read_frq(values_of(FRQ))
    sampled, unsampled = frq.records[0], frq.records[4]
    expected = changed(FRQ, "1 2 2008", "1 123 2008")
    expected = changed(expected, "-1 0 3 4.5 1 -1", "-1 9 8 7 6 -1")
    expected = changed(expected, "400 40 -1 -1 -1  #", "0.25 40 -1 1 0 0 2 -1  #")
    assert (
        patched_frq(frq, 123, {unsampled: 0.25}, {sampled: [9, 8, 7, 6], unsampled: [1, 0, 0, 2.0]}).decode()
        == expected
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4 0 6", "4 0 9", "version 9"),
        ("0 3 4.5 1", "0 3 1", r"line 19 \(record 1 of 7\): the values seem to shift"),
        ("7 4 30", "8 4 30", r"record 8 of 8\): the file ends"),
        ("8 1 3 1", "8 1 4 1", r"line 25 \(record 7 of 7\): the fishery is 4, which is above 3"),
    ],
)
def test_a_broken_frq_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        read_frq(values_of(changed(FRQ, old, new)))
