from itertools import groupby, permutations

import numpy as np
import pytest

from tunaprep.models_py.composition.runs import MOST_FOR_EXACT, runs_p_values


@pytest.mark.parametrize("counts", [(4, 2, 2), (1, 3, 3), (5, 0, 2), (1, 1, 1), (0, 6, 0), (6, 1, 0)])
def test_the_probability_is_that_of_listing_every_order(counts):
    orders = set(permutations(np.repeat([0, 1, 2], counts).tolist()))
    runs = np.array([len(list(groupby(order))) for order in orders])
    possible = np.unique(runs)
    expected = [(runs <= most).mean() for most in possible]
    assert runs_p_values(np.tile(counts, (len(possible), 1)), possible) == pytest.approx(expected)


@pytest.mark.parametrize("others", [MOST_FOR_EXACT, MOST_FOR_EXACT + 1])
def test_the_tail_agrees_with_the_papers_simulation_on_each_side_of_the_approximation(others):
    counts = (150, others - 15, 15)
    orders = np.random.default_rng(1).permuted(np.tile(np.repeat(np.int8([0, 1, 2]), counts), (60_000, 1)), axis=1)
    runs = 1 + (np.diff(orders) != 0).sum(axis=1)
    limits = np.quantile(runs, [0.002, 0.05, 0.5]).astype(int)
    expected = [(runs <= most).mean() for most in limits]
    assert runs_p_values(np.tile(counts, (3, 1)), limits) == pytest.approx(expected, rel=0.25)
