"""An invented model that ends in 2012, with three release groups whose mixing is worked out by hand."""

import json

import pytest
from pydantic import ValidationError

from tests.etl.exports.test_model_files import export, ini_at, tag_at
from tests.etl.report.pages import Page
from tests.support import query, tunaprep
from tunaprep.etl.exports.case_folders import CaseFolders
from tunaprep.etl.mfcl.run_script import with_tag_flags_of
from tunaprep.etl.mfcl.values import Values
from tunaprep.etl.settings.mfcl import ModelSettings

# By cut-off: each group's mixing periods, and the months of the recaptures of the group of 2010.
EXPECTED = {
    "0.05": ({2010: 3, 2011: 1}, [5, 8, 8, 11]),
    "0.2": ({2012: 1, 2010: 2, 2011: 1}, [5, 5, 11, 11]),
    "0.35": ({2012: 1, 2010: 1, 2011: 1}, [2, 8, 11, 11]),
}


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("cutoff", EXPECTED)
def test_each_cutoff_has_its_own_periods_dates_and_groups_and_nothing_that_stops_the_model(invented, cutoff):
    folder = invented / "exports" / "sensitivity" / f"bet_cutoff{cutoff}"
    tag, ini, new_frq = (folder / name for name in ("bet22.tag", "start.ini", "bet22.frq"))
    groups, flags = tag_at(tag).groups, ini_at(ini).blocks.tag_flags
    [of_2010] = (group for group in groups if group.year == 2010)
    assert (
        {group.year: row[0] for group, row in zip(groups, flags, strict=True)},
        sorted(row.month for row in of_2010.recaptures for _ in range(row.fish)),
    ) == EXPECTED[cutoff]
    outcome = tunaprep("mfcl", "inspect", tag, "--ini", ini, "--frq", new_frq, "--json")
    assert (outcome.status, json.loads(outcome.out)["faults"]) == (0, [])


def test_the_main_files_are_those_of_the_main_cutoff(invented):
    main, folder = invented / "exports", invented / "exports" / "sensitivity" / "bet_cutoff0.2"
    assert tag_at(main / "bet.tag").groups == tag_at(folder / "bet22.tag").groups
    assert (main / "bet.ini").read_bytes() == (folder / "start.ini").read_bytes()


def test_a_quantiles_folder_has_the_lone_tag_file_the_main_files_and_the_users_others(invented):
    main, cases = contents(invented / "exports"), contents(invented / "exports" / "sensitivity")
    theirs = contents(invented / "model")
    assert {
        "bet22.tag": cases["bet_q0.1.tag"],
        "start.ini": main["bet.ini"],
        "bet22.frq": main["bet.frq"],
        "mfcl.cfg": theirs["mfcl.cfg"],
        "bet22.age_length": theirs["bet22.age_length"],
        "empty.dat": b"",
    }.items() <= contents(invented / "exports" / "sensitivity" / "bet_q0.1").items()
    assert cases.keys() - json.loads(cases["tunaprep_manifest.json"]).keys() == {"tunaprep_manifest.json"}


def test_the_recaptures_kept_at_each_cutoff_are_in_the_report_and_a_lost_group_is_a_warning(invented):
    _, *rows, skipjack, yellowfin = Page(invented / "reports").tables["Mixing periods, and the recaptures kept"]
    assert (skipjack[0], yellowfin[0]) == ("skj", "yft")
    assert rows == [
        ["bet", "0.05", "1", "0", "1", "0", "1", "5", "1", "2", ""],
        ["", "0.2\N{NO-BREAK SPACE}(main)", "2", "1", "0", "0", "", "6", "1", "4", ""],
        ["", "0.35", "3", "0", "0", "0", "", "6", "1", "5", ""],
    ]
    told = "select level, effect from latest.notices where notice_id = 'cutoff_leaves_groups_out'"
    assert query(invented, told) == [("warning", pytest.approx(1 / 3))]


def test_a_case_is_exported_again_but_not_over_an_edited_file(invented, tmp_path):
    arguments = ("sensitivity", "--assessment", "bet", "--cutoff", 0.05, "--quantile", 0.1, "--out", tmp_path)
    assert [export(invented, *arguments).status for _ in range(2)] == [0, 0]
    again = contents(tmp_path)
    del again["tunaprep_manifest.json"]
    assert {name.partition("/")[0] for name in again} == {"bet_cutoff0.05", "bet_q0.1", "bet_q0.1.tag"}
    assert again.items() <= contents(invented / "exports" / "sensitivity").items()
    (tmp_path / "bet_cutoff0.05" / "mfcl.cfg").write_text("mine")
    assert "nothing was written" in export(invented, *arguments).err
    assert (
        "has no cut-off 0.1"
        in export(invented, "sensitivity", "--assessment", "bet", "--cutoff", 0.1, "--out", tmp_path).err
    )


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"mixing_cutoff": 0.2}, "needs a table"),
        ({"dissimilarities": "ks.csv"}, "no effect without a cut-off"),
        ({"case_files": ["a/mfcl.cfg", "b/MFCL.cfg"]}, "two files named"),
        ({"case_files": ["model/bet.tag"]}, "each folder has its own"),
    ],
)
def test_settings_that_would_do_nothing_or_hide_a_file_are_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        ModelSettings(**given)


SCRIPT = "mfclo64 bet.frq 00.par 01.par -file - <<PHASE1\r\n 2 198 1\r\n{}PHASE1\r\n"
BY_POSITION = " -9999 1 1 # all\r\n 1 33 90\r\n -10001 1 4\r\n"
NEW_LINES = "2 198 1  # rates\n# -10000 1 ?\n-10000 1 2  # group 1\n-10001 1 3  # group 2\n"


@pytest.mark.parametrize(
    ("kind", "lines", "flags", "copied", "warned"),
    [
        (
            "previous_script",
            BY_POSITION,
            NEW_LINES,
            "-10000 1 2  # group 1\r\n-10001 1 3  # group 2\r\n 1 33 90\r\n",
            0,
        ),
        ("previous_script", BY_POSITION, "2 198 1\n", " 1 33 90\r\n", 0),
        ("previous_script", "", "2 198 1\n", "", 0),
        ("previous_script", "", NEW_LINES, None, 1),
        ("previous_script", " -9999 1 1 1 33 90\r\n", NEW_LINES, None, 1),
        ("previous_script", " -9999 1 1\r\n -9999 1 2\r\n", NEW_LINES, None, 1),
        ("previous_script", "mfclo64 bet.frq -switch 1 -9999 1 1\r\n", NEW_LINES, None, 1),
        ("case_files[1]", BY_POSITION, NEW_LINES, BY_POSITION, 1),
        ("case_files[1]", " -9999 1 $MIXING\r\n", NEW_LINES, " -9999 1 $MIXING\r\n", 1),
        ("case_files[1]", "", NEW_LINES, "", 0),
    ],
)
def test_a_folders_script_has_that_cases_tag_flags_or_a_warning_says_why_not(kind, lines, flags, copied, warned):
    script = Values("model/doitall.sh", SCRIPT.format(lines).encode())
    copy = with_tag_flags_of(script, Values("a_flags.txt", flags.encode())) if kind == "previous_script" else None
    folders = CaseFolders("a", {kind: script})
    folders.add("case", {"a_script.sh": copy} if copy else {})
    assert folders.contents.get("case/doitall.sh") == (None if copied is None else SCRIPT.format(copied).encode())
    assert [caution.notice_id for caution in folders.cautions()] == ["case_script"] * warned
