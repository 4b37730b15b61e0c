"""An invented model carried forward to data in which one group has gone, two are new and two do not fit the model.

The previous groups are B 2008 Q1, A 2008 Q1, A 2008 Q2 and A 2008 Q3. Assessment skj has an .ini of version 1007, and
yft one of version 1003 with a run script.
"""

import csv

import pytest

from tests.etl.exports.carried_model import FRQ, INI, OF_A, OF_B, SCRIPT, TAG
from tests.etl.mfcl.samples import values_of
from tests.support import query, tunaprep
from tunaprep.etl.errors import InputError
from tunaprep.etl.exports.originals import read_previous
from tunaprep.etl.mfcl.ini import RateCell, read_ini
from tunaprep.etl.mfcl.run_script import read_run_script
from tunaprep.etl.mfcl.tag import read_tag
from tunaprep.etl.mfcl.values import Values


def exported(project, name):
    tag = read_tag(Values.of_file(project / "exports" / f"{name}.tag"))
    return tag, read_ini(Values.of_file(project / "exports" / f"{name}.ini"), len(tag.groups)).blocks


def said(project, notice_id):
    rows = query(project, f"select message from latest.notices where notice_id = '{notice_id}' order by all")
    return "\n".join(message for (message,) in rows)


def test_surviving_groups_keep_their_order_and_values_and_new_ones_follow(invented):
    tag, blocks = exported(invented, "skj")
    assert [
        (g.programme, g.year, g.month, *flags[:2]) for g, flags in zip(tag.groups, blocks.tag_flags, strict=True)
    ] == [
        ("B", 2008, 2, 1, 0),
        ("A", 2008, 2, 4, 1),
        ("A", 2008, 8, 2, 1),
        ("A", 2010, 5, 2, 1),
        ("C", 2009, 2, 3, 1),
    ]
    assert blocks.shed_rates == (0.03, 0, 0, 0, 0)
    assert "not in this one: A region 1 2008 Q2." in said(invented, "previous_groups_gone")


def test_reporting_rates_are_carried_over_by_programme_unless_the_settings_give_them(invented):
    tag, blocks = exported(invented, "skj")
    of_b, of_a, _, _, of_c, pooled = blocks.rates
    assert of_b == pooled == OF_B
    assert of_a == (RateCell(0.7, 5, 1, 80, 200), *OF_A[1:])
    assert of_c == ((0.5, 7, 1, 50, 1), (0.5, 8, 1, 50, 1), (0.5, 8, 1, 50, 1), (0, 9, 0, 0, 0))
    # A's three returns from fishery 3 leave its rate at zero. B's rate there is fixed too, but not at zero.
    assert [group.recaptured for group in tag.groups] == [3, 2, 2, 2, 3]
    assert "3 recapture(s) are left out" in said(invented, "recaptures_fixed_at_zero")


@pytest.mark.parametrize("name", ["skj", "yft"])
def test_groups_that_the_model_cannot_hold_are_left_out_and_accounted_for(invented, name):
    where = f"assessment = '{name}' and step = 'select'"
    accounts = query(invented, f"select input_table, outcome, row_count from latest.row_accounts where {where}")
    assert sorted(accounts) == [
        ("recoveries", "kept", 15),
        ("recoveries", "release_excluded", 6),
        ("releases", "kept", 100),
        ("releases", "mixing_reaches_end", 20),
        ("releases", "outside_model_periods", 20),
    ]
    assert said(invented, "groups_unfit_for_model").count("1 release group(s) with 20 fish") == 2
    tag, ini, frq = (invented / "exports" / f"{name}.{kind}" for kind in ("tag", "ini", "frq"))
    assert tunaprep("mfcl", "inspect", tag, "--ini", ini, "--frq", frq).status == 0


def test_before_version_1007_the_scripts_periods_follow_their_groups_to_new_positions(invented):
    lines = read_run_script(Values.of_file(invented / "exports" / "yft_flags.txt"))
    assert [flags[:2] for flags in lines.tag_flags(5)] == [(1, 0), (2, 0), (4, 0), (2, 0), (2, 0)]
    assert "-10002 1 4  # group 3: A, region 1, 2008 Q3, was -10003" in (invented / "exports/yft_flags.txt").read_text()
    assert (lines.value(2, 198), lines.value(1, 360)) == (1, 0)
    assert "bounds reporting rates at 70%, but a start or target is at least 70%" in said(invented, "run_script_flags")


def test_the_copy_of_the_script_fits_the_new_groups_and_not_the_previous_ones(invented):
    copy = invented / "exports" / "yft_script.sh"
    lines = copy.read_text().splitlines()
    assert [*lines[:3], lines[-1]] == [*SCRIPT.splitlines()[:3], "PHASE1"]
    assert [flags[0] for flags in read_run_script(Values.of_file(copy)).tag_flags(5)] == [1, 2, 4, 2, 2]
    assert "Run yft_script.sh." in said(invented, "run_script_tag_flags")
    assert tunaprep("mfcl", "inspect", invented / "exports" / "yft.tag", "--script", copy).status == 0
    originals = {"previous_tag": values_of(TAG), "ini": values_of(INI), "previous_script": Values.of_file(copy)}
    with pytest.raises(InputError, match="line 6, which is for group 3: A, region 1, 2008 Q3"):
        read_previous(originals)


def test_a_prior_that_splits_or_frees_a_previous_reporting_group_is_warned_of(invented):
    """In yft, A has a fixed prior in every fishery. It shared group 1 with B, and its group 6 was at zero."""
    assert said(invented, "previous_rates_changed").splitlines() == [
        "yft: Previous reporting group(s) 1 are split, since their cells no longer have one prior.",
        "yft: Previous reporting group(s) 6 were at zero, and now are not.",
    ]


def test_continuous_shedding_is_left_to_the_model_only_in_a_programme_that_has_a_shed_rate(invented):
    rates = query(invented, "select assessment, programme from latest.applied_shedding where model_shed_rate > 0")
    assert rates == [("skj", "B")]
    assert read_run_script(Values.of_file(invented / "exports" / "skj_flags.txt")).value(1, 360) == 1
    assert "skj: The shed rates are ignored unless" in said(invented, "run_script_flags")
    assert not said(invented, "shedding_not_counted") + said(invented, "shedding_counted_twice")


def test_a_table_says_where_each_value_came_from(invented):
    with (invented / "exports" / "skj_sources.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = [tuple(row) for row in csv.reader(stream)]
    assert {
        ("A", "1", "2008", "3", "", "release group", "3", "carried over: was group 4"),
        ("A", "1", "2008", "2", "", "release group", "", "gone: was group 3"),
        ("A", "1", "2008", "1", "", "mixing periods", "4", "previous"),
        ("A", "1", "2010", "2", "", "mixing periods", "2", "new group"),
        ("C", "1", "2009", "1", "", "mixing periods", "3", "mixing_rules"),
        ("A", "", "", "", "1", "starting rate", "0.7", "previous"),
        ("B", "", "", "", "1", "target", "65.0", "The prior of the previous .ini."),
        ("C", "", "", "", "3", "reporting group", "8", "settings"),
    } <= set(rows)


def test_an_export_for_a_frq_that_cannot_hold_the_runs_groups_is_refused(invented, tmp_path):
    shorter = "\n".join(line for line in FRQ.splitlines() if not line.startswith("2010 11")).replace(" 48 ", " 44 ")
    (tmp_path / "short.frq").write_text(shorter)
    flags = ("--assessment", "skj", "--frq", tmp_path / "short.frq", "--out", tmp_path / "out", "--project", invented)
    outcome = tunaprep("export", "mfcl", *flags)
    assert (outcome.status, "mixes for 2 of its 2" in outcome.err, (tmp_path / "out").exists()) == (2, True, False)


def test_another_ini_is_said_to_lose_its_own_values_to_those_that_the_run_carried_over(invented, tmp_path):
    (tmp_path / "other.ini").write_text(INI.replace("4 1 0", "3 1 0"))
    flags = ("--assessment", "skj", "--ini", tmp_path / "other.ini", "--out", tmp_path, "--project", invented)
    assert "are replaced by those that run 1 carried over" in tunaprep("export", "mfcl", *flags).err
    assert (tmp_path / "skj.ini").read_bytes() == (invented / "exports" / "skj.ini").read_bytes()
