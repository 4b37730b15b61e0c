"""How often the 95% intervals for annual catch by area hold the true catch, on simulated data.

python benchmarks/composition_coverage.py [SIMULATIONS]
"""

import sys

import numpy as np
import pandas as pd
from composition_data import catch_strata, ladders_of, trip_replicates

from tunaprep.etl.simulate.schools import true_shares
from tunaprep.models_py.composition.adjustment import adjust
from tunaprep.models_py.composition.bootstrap import catch_intervals
from tunaprep.models_py.composition.cases import Options
from tunaprep.schemas.fields import TUNAS
from tunaprep.schemas.tables.composition import CATCH_COLUMNS


def coverage(options, trip_sd, simulations):
    """The share of intervals that hold the truth, by species, before and from the first year with year effects."""
    rng = np.random.default_rng(1)
    catch = catch_strata(5000, rng)
    # Logsheets that tell the truth make reported_t the value that each interval should hold.
    catch[CATCH_COLUMNS] = true_shares(catch) * catch[CATCH_COLUMNS].sum(axis=1).to_numpy()[:, None]
    intervals = pd.concat(
        catch_intervals(
            catch,
            adjust(catch, ladders_of(trip_replicates(1500, rng, trip_sd), options)),
            options.family,
            400,
            0.95,
            rng,
        )
        for _ in range(simulations)
    )
    annual = intervals[intervals["quarter"].isna() & intervals["area"].notna()]
    holds = annual["reported_t"].between(annual["lower_t"], annual["upper_t"])
    return holds.groupby([annual["year"] >= options.year_effects_from, annual["species"]]).mean()


def main(simulations):
    print("| Case | Family | Trip effect (sd) | SKJ | YFT | BET | SKJ, model without year |\n" + "|---" * 7 + "|")
    for case, family, trip_sd in (
        ("B", "linear", 0),
        ("B", "linear", 0.15),
        ("C", "linear", 0.15),
        ("B", "multinomial", 0.15),
    ):
        held = coverage(Options(case, family), trip_sd, simulations)
        shares = " | ".join(f"{held[key]:.0%}" for key in (*((True, species) for species in TUNAS), (False, "SKJ")))
        print(f"| {case} | {family} | {trip_sd} | {shares} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
