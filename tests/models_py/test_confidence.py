import numpy as np
from statsmodels.stats.multitest import multipletests

from tunaprep.models_py.confidence import holm_rejects


def test_holms_method_stops_at_the_first_test_that_it_keeps():
    # In order, the limits are 0.05 over 5, 4, 3, 2 and 1. The last two are within theirs, but the third is not.
    p_values = np.array([0.04, 0.012, 0.02, 0.001, 0.021])
    assert holm_rejects(p_values).tolist() == [False, True, False, True, False]
    assert holm_rejects(p_values).tolist() == multipletests(p_values, method="holm")[0].tolist()
