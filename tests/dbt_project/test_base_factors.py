import pandas as pd
import pytest

from tests.dbt_project.direct import Models
from tests.support import write_project

SETTINGS = """
corrections.base_mortality = 0.5
[assessments.skj]
regions = [{ region = 1, west = -20, east = 20, south = -20, north = 20 }]
min_group_releases = 1
"""


def test_a_species_and_programme_have_one_base_factor_which_is_the_mean_over_their_fish(tmp_path):
    fish = {"tag_number": [*"ABCD"], "second_tag_number": ["", "", "", "E"], "length_cm": [40, 40, 40, 60]}
    releases = pd.DataFrame(fish).assign(
        programme="P", species="SKJ", release_date="2015-01-10", latitude=-2, longitude=-5
    )
    models = Models(write_project(tmp_path, SETTINGS, releases=releases))
    models.connection.execute(
        "insert into latest.applied_shedding (assessment, programme, single_tag_retention, double_tag_retention)"
        " values ('skj', 'P', 0.8, 0.96)"
    )
    assert models.rows("int_base_factors") == [("SKJ", "P", pytest.approx(0.5 * (3 * 0.8 + 0.96) / 4))]
