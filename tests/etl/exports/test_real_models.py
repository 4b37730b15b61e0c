"""SPC's bigeye model of 2026 and skipjack model of 2022, taken apart into single fish and rebuilt."""

import math
import shutil
from collections import Counter
from functools import cache
from itertools import product

import pandas as pd
import pytest

from tests.dbt_project.results import Results
from tests.support import SHARED, needs_shared, tunaprep, write_project
from tunaprep.etl.mfcl.ini import read_ini
from tunaprep.etl.mfcl.tag import read_tag
from tunaprep.etl.mfcl.values import Values
from tunaprep.etl.settings.assessments import AssessmentSettings
from tunaprep.etl.settings.regions import built_in_sets
from tunaprep.etl.stages import mfcl

pytestmark = needs_shared

PRESETS = {"bet": "bet-2026", "skj": "skj-2022"}
SETTINGS = "".join(
    f'[assessments.{name}]\npreset = "{preset}"\n'
    f'mfcl = {{ ini = "model/{name}.ini", frq = "model/{name}.frq", previous_tag = "model/{name}.tag" }}\n'
    for name, preset in PRESETS.items()
) + "".join(
    f"[programmes.{programme}]\n"
    "usability = false\nbase_shedding = false\nbase_mortality = false\ntagger_effects = false\n"
    for programme in ("SSAP", "RTTP", "PTTP", "JPTP")
)


def position_in(assessment, region, area=None):
    """The north-eastern cell of a region or of its part, which no narrower fishery of these presets takes."""
    boxes = [box for box in built_in_sets()[assessment.regions] if box.region == region]
    longitude, latitude = max(
        (x, y)
        for x, y in product(range(112, 210, 5), range(-38, 50, 5))
        if any(box.west < x < box.east and box.south < y < box.north for box in boxes)
        and (not area or (area.west < x < area.east and area.south < y < area.north))
    )
    return {"latitude": latitude, "longitude": longitude}


def single_fish(name, tag):
    """A bin's fractional releases become the next whole number of fish, and each recapture is one of them."""
    assessment = AssessmentSettings(preset=PRESETS[name])
    caught_by = {
        fishery.number: position_in(assessment, fishery.region, fishery.area)
        | {
            "gear": [*fishery.gears, "GN"][0],
            "flag": [*fishery.flags, "KR"][0],
            "set_type": [*fishery.set_types, ""][0],
        }
        for fishery in assessment.fisheries
    }
    releases, recoveries = [], []
    for number, group in enumerate(tag.groups):
        event = position_in(assessment, group.region) | {"programme": group.programme, "species": assessment.species}
        event["release_date"] = f"{group.year}-{group.month:02}-01"
        for index, fish in enumerate(group.releases):
            releases.append(event | {"bin": f"{name}{number}-{index}", "length_cm": tag.edge_cm(index) + 1})
            releases[-1]["fish"] = math.ceil(fish)
        for row in group.recaptures:
            found = {"bin": f"{name}{number}-{tag.bin_of(row.length_cm)}", "fish": row.fish}
            recoveries.append(caught_by[row.fishery] | found | {"recovery_date": f"{row.year}-{row.month:02}-20"})
    return one_row_each(pd.DataFrame(releases)), one_row_each(pd.DataFrame(recoveries))


def one_row_each(counts):
    fish = counts.loc[counts.index.repeat(counts["fish"])]
    tag_numbers = fish["bin"] + "-" + fish.groupby("bin").cumcount().astype(str)
    return fish.drop(columns=["bin", "fish"]).assign(tag_number=tag_numbers.to_numpy())


@cache
def model_in(folder, name):
    tag = read_tag(Values.of_file(folder / f"{name}.tag"))
    return tag, read_ini(Values.of_file(folder / f"{name}.ini"), len(tag.groups)).blocks


@pytest.fixture(scope="module")
def rebuilt(tmp_path_factory):
    return tmp_path_factory.mktemp("rebuilt")


@pytest.fixture(scope="module", autouse=True)
def results(rebuilt):
    """Their files are in model/, and ours in exports/."""
    theirs, ours = rebuilt / "model", rebuilt / "exports"
    theirs.mkdir()
    ours.mkdir()
    for (name, preset), kind in product(PRESETS.items(), ("tag", "ini", "frq")):
        shutil.copyfile(SHARED / "data" / "mfcl" / preset / f"{name}.{kind}", theirs / f"{name}.{kind}")
    fish = [single_fish(name, model_in(theirs, name)[0]) for name in PRESETS]
    releases, recoveries = (pd.concat(tables) for tables in zip(*fish, strict=True))
    results = Results(write_project(rebuilt, SETTINGS, releases=releases, recoveries=recoveries), [mfcl.STAGE])
    for name in PRESETS:
        for file, content in results.model_files(name).items():
            (ours / file).write_bytes(content)
    return results


@pytest.mark.parametrize(("name", "groups", "recaptures"), [("bet", 98, 8_259), ("skj", 328, 63_305)])
def test_the_groups_come_back_in_order_with_their_releases_and_recaptures(rebuilt, name, groups, recaptures):
    """Releases differ by the rounding to whole fish. Rows differ where SPC repeats one, or has a count of 0."""

    def contents(group, releases):
        rows = Counter()
        for row in group.recaptures:
            rows[row[:4]] += row.fish
        return group.programme, group.region, group.year, group.month, list(releases), +rows

    (theirs, _), (ours, _) = (model_in(rebuilt / folder, name) for folder in ("model", "exports"))
    assert (len(ours.groups), sum(group.recaptured for group in ours.groups)) == (groups, recaptures)
    assert [contents(group, group.releases) for group in ours.groups] == [
        contents(group, map(math.ceil, group.releases)) for group in theirs.groups
    ]


def test_bigeyes_tag_blocks_come_back_with_every_value(rebuilt):
    (_, theirs), (_, ours) = (model_in(rebuilt / folder, "bet") for folder in ("model", "exports"))
    assert ours == theirs
    assert Counter(flags[0] for flags in ours.tag_flags) == {0: 2, 1: 21, 2: 64, 3: 2, 4: 9}


def test_skipjacks_tag_blocks_differ_only_in_a_stray_target_that_the_program_ignores(rebuilt):
    (_, theirs), (_, ours) = (model_in(rebuilt / folder, "skj") for folder in ("model", "exports"))
    assert [
        (row, fishery, old, new)
        for row, cells in enumerate(zip(theirs.rates, ours.rates, strict=True), start=1)
        for fishery, (old, new) in enumerate(zip(*cells, strict=True), start=1)
        if old != new
    ] == [(329, 16, (0, 25, 0, 50, 1), (0, 25, 0, 0, 1))]


@pytest.mark.parametrize("name", PRESETS)
def test_the_frq_is_unchanged_and_the_files_have_no_error(rebuilt, name):
    tag, ini, frq = (rebuilt / "exports" / f"{name}.{kind}" for kind in ("tag", "ini", "frq"))
    assert frq.read_bytes() == (rebuilt / "model" / frq.name).read_bytes()
    assert tunaprep("mfcl", "inspect", tag, "--ini", ini, "--frq", frq).status == 0


def test_nothing_is_said_to_have_changed(results):
    said = results.query(
        "select notice_id from latest.notices where notice_id similar to '(previous|run_|new_|ini_).*'"
    )
    assert said == []
    assert results.query("select distinct succession from latest.release_group_sources") == [("carried over",)]
