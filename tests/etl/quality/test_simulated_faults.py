"""Suggestions and the worklist against simulated faults, and against what happens when they are acted on."""

import pandas as pd
import pytest

from benchmarks.suggestions import SETTINGS, judged_suggestions, scores, write_faulty_project
from tests.dbt_project.direct import Models
from tests.support import copy_project, query, query_frame, refreshed, write_project
from tunaprep.etl.stages import shedding


def simulate(folder):
    return write_faulty_project(folder, scale=0.08, seed=3, consecutive=False)


@pytest.fixture(scope="module")
def project(built_once):
    def build(folder):
        simulate(folder)
        refreshed(folder)

    return built_once("planted", build)


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("truth"))


def fixed(project, folder, fixes, **tables):
    """The models of the project with these fixes, and with any of its tables replaced."""
    copy_project(project / "inputs", folder / "inputs")
    return Models(write_project(folder, SETTINGS, fixes=fixes, **tables))


def test_confident_suggestions_are_right_95_times_in_100(project, planted):
    measured = scores(judged_suggestions(project, planted), planted)
    overall = measured[measured["repair"] == "all"].set_index("table")
    assert (overall["precision"] >= 0.95).all()
    assert overall.loc["releases", "recall"] > 0.9
    assert overall.loc["recoveries", "recall"] > 0.25


def test_no_sound_release_is_doubted(project, planted):
    faults = planted["releases"].reported["fault"].to_numpy()
    doubted = query_frame(project, "select record_id from intermediate.int_release_doubts")["record_id"]
    assert len(doubted) > 0
    assert pd.notna(faults[doubted - 1]).all()


def test_suggestions_apply_as_fixes_after_an_export_in_another_order(project, tmp_path):
    exported = sorted((project / "exports").glob("*_fixes.csv"))
    fixes = pd.concat(pd.read_csv(path, dtype="str") for path in exported)
    assert fixes.stack().dropna().str.match("[a-zA-Z]").all()
    shuffled = {
        name: pd.read_csv(project / "inputs" / f"{name}.csv", dtype="str").sample(frac=1, random_state=1)
        for name in ("releases", "recoveries")
    }
    models = fixed(project, tmp_path, fixes, **shuffled)

    assert models.rows("fixes", "outcome") == [("applied",)] * len(fixes)
    assert set(models.rows("suggestions", "record")).isdisjoint(models.rows("fixes", "record"))
    retagged = [(change.removeprefix("tag_number="),) for change in fixes["change"] if change.startswith("tag_number")]
    assert retagged
    assert set(retagged) <= set(models.rows("recoveries", "tag_number", "fish_id is not null"))


def test_mending_a_batch_wins_what_the_worklist_promised(project, tmp_path):
    batch = query_frame(project, "from latest.worklist where field = 'flag' order by rank").iloc[0]
    records = query_frame(
        project,
        f"""
        select 'recoveries' as input_table, 'flag=JP' as change, 'Asked the port' as reason,
            'tag_number=' || tag_number || '; recovery_date=' || recovery_date as record
        from latest.recoveries
        where status = 'unusable' and reasons = 'missing_flag' and assessment = '{batch.assessment}'
            and gear = '{batch.gear}' and unloading_location = '{batch.unloading_location}'
            and year(recovery_date) = {batch.year}
        """,
    )
    assert len(records) == batch.recoveries > 1
    models = fixed(project, tmp_path, records)
    models.run(shedding.STAGE)
    [(before,)] = query(project, "select sum(effective_releases) from latest.release_corrections")
    [(after,)] = models.rows("release_corrections", "sum(effective_releases)")
    assert after - before == pytest.approx(batch.effective_releases_gained, rel=0.1)
