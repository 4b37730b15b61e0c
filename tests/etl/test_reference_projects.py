"""The reference projects' expected tables were computed separately, in R."""

import runpy

import pytest

from tests.support import SHARED, needs_shared, tunaprep


@needs_shared
@pytest.mark.parametrize("project", ["tags", "seeding"])
def test_every_table_agrees_with_r(project):
    def run_here(*arguments):
        outcome = tunaprep(*arguments)
        assert outcome.status == 0, outcome.err
        return outcome.out

    checker = runpy.run_path(str(SHARED / "check_reference.py"))
    compare = checker["agreeing_tables"]
    compare.__globals__["tunaprep"] = run_here
    assert compare(SHARED / "reference" / project) == len(checker["CHECKS"][project])
