"""The worked queries, as they stand in the manual."""

import json
import re

import pytest

from tests.support import ROOT, query, tunaprep

PAGE = (ROOT / "docs" / "queries.md").read_text(encoding="utf-8")
QUERIES = {int(number): sql for number, sql in re.findall(r"^## (\d+)\..*?```sql\n(.*?)```", PAGE, re.S | re.M)}


def answer(project, number):
    outcome = tunaprep("sql", QUERIES[number], "--format", "json", "--project", project)
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)


def test_the_page_has_ten_queries():
    assert list(QUERIES) == list(range(1, 11))
    assert PAGE.count("```sql") == 10


@pytest.mark.parametrize("number", QUERIES)
def test_each_query_finds_something_in_the_demo(demo, number):
    assert answer(demo, number)


def test_one_tags_history_is_its_release_and_then_its_recovery(demo):
    assert [row["what"] for row in answer(demo, 5)] == ["release", "recovery"]


def test_the_usable_share_is_that_of_the_classified_recoveries(demo):
    [run] = answer(demo, 9)
    counts = "select count(distinct record_id), count(distinct record_id) filter (status = 'usable')"
    assert [(run["recoveries"], run["usable"])] == query(demo, f"{counts} from latest.recoveries")
