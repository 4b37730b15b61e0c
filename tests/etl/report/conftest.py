import pytest

from tests.etl.report.pages import reported
from tests.etl.report.two_runs import two_runs


@pytest.fixture(scope="session")
def small(built_once):
    return two_runs(built_once)


@pytest.fixture(scope="session")
def demo_report(demo, built_once):
    return built_once("demo_report", lambda folder: reported(demo, folder))
