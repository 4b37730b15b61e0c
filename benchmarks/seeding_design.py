"""Time the grid of Peatman 2019, section 2.3, against fitting each simulated data set on its own with scipy."""

import time
from itertools import product

import numpy as np

from tunaprep.models_py.reporting.beta_binomial import fit_beta_binomial
from tunaprep.models_py.reporting.seeding_design import PEATMAN_2019, detection_rates

CASES = list(product((-0.3, -0.15, 0.15), (8, 12, 16, 32, 64, 128)))
DATA_SETS = 1000
SAMPLED_DATA_SETS = 5


def all_at_once(rng: np.random.Generator) -> None:
    for change, trials in CASES:
        detection_rates(PEATMAN_2019, change, trials, DATA_SETS, 0.05, rng)


def one_by_one(rng: np.random.Generator) -> None:
    """The same three fits to each data set: the full model, and for each fleet one without its change."""
    fleets, sigma = PEATMAN_2019.fleets, PEATMAN_2019.sigma
    for (change, trials), _ in product(CASES, range(SAMPLED_DATA_SETS)):
        cell = np.repeat(range(4), [fleet.earlier_trials for fleet in fleets] + [trials] * 2)
        rate = np.outer([1, 1 + change], [fleet.rate for fleet in fleets]).ravel()[cell]
        seeded = np.full(len(cell), PEATMAN_2019.tags_per_trial)
        returned = rng.binomial(seeded, rng.beta(rate / sigma, (1 - rate) / sigma))
        for columns in ([0, 1, 2, 3], [0, 1, 0, 2], [0, 1, 2, 1]):
            design = np.eye(max(columns) + 1)[columns][cell]
            fit_beta_binomial(design, seeded, returned, np.zeros(design.shape[1]))


def cpu_seconds(simulate) -> float:
    started = time.process_time()
    simulate(np.random.default_rng(1))
    return time.process_time() - started


if __name__ == "__main__":
    ours, peer = cpu_seconds(all_at_once), cpu_seconds(one_by_one) * DATA_SETS / SAMPLED_DATA_SETS
    print(f"| {len(CASES)} cases of {DATA_SETS:,} simulated data sets | CPU seconds | Ratio |\n|---|--:|--:|")
    print(f"| `design seeding`: all data sets at once | {ours:.1f} | 1 |")
    print(f"| One by one, scaled up from {SAMPLED_DATA_SETS} a case | {peer:.0f} | {peer / ours:.0f} |")
