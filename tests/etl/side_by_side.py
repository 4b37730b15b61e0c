"""One refresh for several cases made by hand. Each has its own species, tag numbers and input files.

A case is a test module with SETTINGS and TABLES. Tag shedding is pooled, so together they must have fewer than 50
returns of double-tagged fish, from which an estimate would replace Hampton's rate.
"""

from importlib import import_module

from tests.support import refreshed, write_project

CASES = ("tests.etl.test_small_project", "tests.etl.explain.test_explain", "tests.etl.test_repeated_numbers")


def side_by_side(built_once):
    def build(folder):
        cases = [import_module(name) for name in CASES]
        tables = {name: rows for case in cases for name, rows in case.TABLES.items()}
        refreshed(write_project(folder, "".join(case.SETTINGS for case in cases), **tables))

    return built_once("side by side", build)
