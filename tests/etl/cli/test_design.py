import json

import pytest

from tests.support import query, tunaprep

QUICK = ("design", "seeding", "--change", "-0.3", "--trials", "8", "--trials", "128", "--data-sets", "200")


def test_the_papers_fleets_give_a_table_a_verdict_and_a_plot(tmp_path):
    outcome = tunaprep(*QUICK, "--plot", tmp_path / "plot.png")
    assert ["A", "-0.3", "8", "128"] in [line.split() for line in outcome.out.splitlines()]
    assert "Simulating" in outcome.err
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_runs_fit_gives_the_same_as_its_figures_typed_in(demo, tmp_path):
    [(rate, trials)] = query(demo, "select estimate, trials from latest.flag_reporting_rates where flag = 'KR'")
    [(sigma, tags)] = query(demo, "select overdispersion, round(seeded / trials)::int from latest.reporting_fits")
    fitted, typed = (
        json.loads(tunaprep(*QUICK, *given, "--format", "json", "--plot", tmp_path / "plot.svg").out)
        for given in (
            ("--project", demo, "--programme", "pttp", "--flag", "kr"),
            ("--fleet", f"KR,{rate},{trials}", "--sigma", sigma, "--tags-per-trial", tags),
        )
    )
    assert [row["trials"] for row in fitted] == [8, 128]
    assert fitted == typed


@pytest.mark.parametrize(
    ("given", "phrase"),
    [
        (("--fleet", "A,80,100"), "a rate between 0 and 1"),
        (("--fleet", "A,0.8,9", "--fleet", "A,0.5,9"), "one name"),
        (("--change", "-15"), "relative"),
        (("--plot", "plot.txt"), ".png"),
        (("--flag", "KR"), "need --programme"),
    ],
)
def test_bad_options_are_refused(given, phrase):
    outcome = tunaprep(*QUICK, *given)
    assert outcome.status == 2
    assert phrase in outcome.err


@pytest.mark.parametrize(("given", "phrase"), [(("SSAP",), "no beta-binomial fit"), (("PTTP", "--flag", "XX"), "KR")])
def test_a_fit_that_the_run_does_not_have_is_refused(demo, given, phrase):
    outcome = tunaprep(*QUICK, "--project", demo, "--programme", *given)
    assert outcome.status == 2
    assert phrase in outcome.err
