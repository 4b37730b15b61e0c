import pytest

from tunaprep.etl.settings.assessments import AssessmentSettings
from tunaprep.etl.settings.reporting import FixedPrior
from tunaprep.etl.stages.reporting import can_apply


@pytest.mark.parametrize(
    ("scope", "applies"),
    [
        ({}, True),
        ({"assessment": "skj", "species": "SKJ", "regions": [2, 9], "gear": "PS", "fishery": 5}, True),
        ({"assessment": "SKJ"}, False),
        ({"species": "YFT"}, False),
        ({"regions": [6]}, False),
        ({"fishery": 24}, False),
        ({"fishery": 5, "gear": "LL"}, False),
    ],
)
def test_a_fixed_prior_that_no_fishery_could_take_is_found(scope, applies):
    prior = FixedPrior(programme="PTTP", mean=0.5, sd=0.1, **scope)
    assert can_apply(prior, "skj", AssessmentSettings(preset="skj-2014")) == applies
