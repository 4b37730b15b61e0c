"""The reports of the simulated demo, which has every stage, and of real records."""

import re
from collections import Counter

import pytest

from tests.etl.report.pages import Page, csv_rows, reported
from tests.support import query


def test_the_demo_has_the_main_plots_of_the_papers(demo_report):
    assert set(Page(demo_report).headings) >= {
        *("Effect of the tagger", "Effect of the station", "Effect of the fish's condition", "Effect of length"),
        *("Distribution of factors", "Tag attrition"),
        *("Retention", "Rates by flag", "Priors", "Availability", "Layering", "Share of BET by position", "Residuals"),
        *("Catch, as reported and as adjusted", "Lengths before and after correction"),
    }


def test_the_page_is_small_and_the_file_beside_it_has_every_finding(demo, demo_report):
    assert (demo_report / "index.html").stat().st_size < 2_000_000
    counts = query(demo, "select rule_id, findings + accepted from latest.rules where findings + accepted > 0")
    assert Counter(row["rule_id"] for row in csv_rows(demo_report / "findings.csv")) == dict(counts)


@pytest.fixture(scope="module")
def aottp_report(aottp, tmp_path_factory):
    return reported(aottp, tmp_path_factory.mktemp("aottp_report"))


def test_the_aottp_report_shows_each_known_fault(aottp_report):
    page = Page(aottp_report)
    shown = dict(re.findall(r'<details class="rule" id="([\w.]+)">.*?class="count">([\d,]+)', page.source, re.S))
    assert {
        "recoveries.before_release": "38",
        "recoveries.zero_length": "128",
        "releases.missing_length": "57",  # the other 8 are fish released again, which the example leaves out
        "releases.missing_position": "186",
        "recoveries.missing_position": "361",
        "recoveries.only_second_tag": "24",
        "recoveries.no_matching_release": "88",
    }.items() <= shown.items()
    assert int(shown["releases.duplicate"]) >= 961  # second tags add to the 961 first tags
    assert int(shown["recoveries.duplicate"]) + int(shown.get("recoveries.tag_recovered_twice", 0)) >= 22
    assert {"BAI", "FSC"} <= {cell for row in page.tables["Rules"] for cell in row}


def test_the_aottp_report_suggests_the_sign_of_the_kenyan_longitudes(aottp_report):
    fault, confident, _, example = Page(aottp_report).tables["Suggested repairs"][1]
    assert fault == "flipped longitude in releases"
    assert "longitude=-34." in example
    changes = [row["change"] for row in csv_rows(aottp_report / "suggestions.csv") if row["confidence"] == "confident"]
    assert "longitude=-34.575" in changes
    assert int(confident) == sum(change.startswith("longitude=-3") for change in changes)
