"""The lines for recoveries that are early, unmatched or in no fishery: once filled in, each does what it says."""

import pytest

from tests.support import write_project
from tunaprep import Project

SKJ = "[assessments.skj]\n"
RELEASED = "tag_number,species,release_date,latitude,longitude,length_cm\n"
RECOVERED = "tag_number,recovery_date,latitude,longitude,gear\n"
RELEASES = RELEASED + "".join(f"A{tag},SKJ,2015-03-14,-3,150,48\n" for tag in range(1, 5))
SEINERS = 'number = 1, region = 1, gears = ["PS"], flags = ["JP"]'
BOX = "regions = [{ region = 1, west = 140, east = 170, south = -10, north = 10 }]\n"


def recovered(*days, tag="A", more=""):
    return RECOVERED + "".join(f"{tag}{at},{day},1,160,PS{more}\n" for at, day in enumerate(days, start=1))


def checked(folder, settings=SKJ, **tables):
    found = Project(write_project(folder, settings, **({"releases": RELEASES} | tables))).check()
    assert found.problems["message"].tolist() == []
    return found


def warned(found, words):
    return found.warnings[found.warnings["message"].str.contains(words) & (found.warnings["level"] == "warning")]


def offered(found, words, condition=""):
    """The one alternative with that condition, without its comments."""
    [choice] = [choice for choice in warned(found, words)["line"].item().split("\n\n") if condition in choice]
    return "".join(f"{line}\n" for line in choice.splitlines() if not line.startswith("#"))


def test_an_order_of_dates_is_offered_where_it_puts_the_recoveries_after_their_releases(tmp_path):
    section, recoveries = f"{SKJ}[inputs.recoveries]\n", recovered("01/07/2015", "02/08/2015")
    line = offered(checked(tmp_path, f'{section}date_order = "month-first"', recoveries=recoveries), "before their")
    assert line == 'date_order = "day-first"\n'
    assert checked(tmp_path, section + line).warnings.empty


def test_no_order_is_offered_that_would_make_a_date_unreadable(tmp_path):
    found = checked(tmp_path, recoveries=recovered("01/07/2015", "02/08/2015", "06/25/2015"))
    assert "date_order" not in offered(found, "before their")


def test_no_header_is_guessed_for_the_date_of_recapture(tmp_path):
    recoveries = recovered("2015-01-01", "2015-01-02", more=",2016-01-01").replace("gear", "gear,Later")
    line = offered(checked(tmp_path, recoveries=recoveries), "before their", "another column")
    assert line == 'columns.recovery_date = "YOUR HEADER"\n'
    mended = checked(tmp_path, f"{SKJ}[inputs.recoveries]\n{line.replace('YOUR HEADER', 'Later')}")
    assert warned(mended, "before their").empty


@pytest.mark.parametrize("days", [("2015-01-01", "2015-01-02"), ("2015-01", "2015-02")])
def test_the_fix_for_an_early_date_is_refused_until_it_is_filled_in(tmp_path, days):
    fixes = offered(checked(tmp_path, recoveries=recovered(*days)), "before their")
    assert not Project(write_project(tmp_path, SKJ, fixes=fixes)).check().ok
    assert warned(checked(tmp_path, fixes=fixes.replace("YYYY-MM-DD", "2016-01-01")), "before their").empty


def test_a_fix_takes_the_form_of_the_file_quotes_its_tag_and_passes_over_a_fixed_record(tmp_path):
    recoveries = RECOVERED + "".join(f"{tag},2016-01-05,1,160,PS\n" for tag in ("Z7", '"=X;""9"",8"', "Z9"))
    fixes = "Reason;Who;Change;Record;Input table\nSlip;AB;tag_number=Z8;tag_number=Z7;recoveries\n"
    row = offered(checked(tmp_path, recoveries=recoveries, fixes=fixes), "no release has", "number is wrong")
    matches = checked(tmp_path, fixes=fixes + row.replace("RIGHT NUMBER", "A1")).matches
    assert matches.loc[0, ["matched", "examples_unmatched"]].tolist() == [1, ["Z8", "Z9"]]


@pytest.mark.parametrize("own_path", ["", '[inputs.releases]\npath = "inputs/releases.csv"\n'])
def test_another_file_of_releases_is_read_beside_the_first(tmp_path, own_path):
    recoveries = recovered(*["2016-01-05"] * 4).replace("A3", "B7").replace("A4", "B8")
    line = offered(checked(tmp_path, SKJ + own_path, recoveries=recoveries), "no release has", "another file")
    more = RELEASED + "B7,SKJ,2015-03-14,-3,150,48\nB8,SKJ,2015-03-14,-3,150,48\n"
    found = checked(tmp_path, SKJ + own_path + line.replace("YOUR FILE", "inputs/more.csv"), more=more)
    assert found.matches.loc[0, "matched"] == 4


def test_unmatched_tags_may_be_second_tags_or_another_programmes(tmp_path):
    releases = RELEASED.replace("\n", ",T\n") + "A1,SKJ,2015-03-14,-3,150,48,Z8\nA2,SKJ,2015-03-14,-3,150,48,Z9\n"
    tables = {"releases": releases, "recoveries": RECOVERED + "Z8,2016-01-05,1,160,PS\nZ9,2016-01-05,1,160,PS\n"}
    found = checked(tmp_path, **tables)
    second = offered(found, "no release has", "second tag").replace("YOUR HEADER", "T")
    assert checked(tmp_path, f"{SKJ}[inputs.releases]\n{second}", **tables).matches.loc[0, "matched"] == 2
    accepted = checked(tmp_path, offered(found, "no release has", "programme") + SKJ, **tables)
    assert warned(accepted, "no release has").empty


def flagged(gear, flag):
    return recovered("2016-01-05", "2016-01-06", more=f",{flag}").replace("gear", "gear,flag").replace("PS", gear)


def test_a_flag_that_is_written_otherwise_is_to_be_translated(tmp_path):
    settings = f"{SKJ}{BOX}fisheries = [{{ {SEINERS} }}]\n"
    line = offered(checked(tmp_path, settings, recoveries=flagged("PS", "Jap\u00f3n (JPN)")), "none of its fisheries")
    assert checked(tmp_path, f"{settings}[inputs.recoveries]\n{line.replace('MEANING', 'JP')}").warnings.empty


@pytest.mark.parametrize(
    "listed",
    [
        f"fisheries = [\n{{ {SEINERS} }},\nHERE]",
        f"[[assessments.skj.fisheries]]\n{SEINERS.replace(', ', chr(10))}\nHERE",
    ],
)
def test_a_fishery_is_added_in_the_form_of_the_list(tmp_path, listed):
    found = checked(tmp_path, SKJ + BOX + listed.replace("HERE", ""), recoveries=flagged("LL", "KR"))
    line = offered(found, "none of its fisheries", "has fisheries").replace("NUMBER", "2")
    assert checked(tmp_path, SKJ + BOX + listed.replace("HERE", line)).warnings.empty


def test_no_fishery_is_offered_that_would_replace_a_presets(tmp_path):
    settings = f'{SKJ}preset = "skj-2022"\n[acknowledged]\n'
    line = offered(checked(tmp_path, settings, recoveries=flagged("PS", "KR").replace(",1,160", ",15,150")), "none of")
    assert line == 'code_in_no_fishery = "YOUR REASON"\n'
    assert warned(checked(tmp_path, settings + line), "none of its fisheries").empty
