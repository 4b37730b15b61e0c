import pytest

from tests.etl.scaffold.drafting import Drafted


@pytest.fixture
def draft(tmp_path):
    return lambda **files: Drafted(tmp_path, files)
