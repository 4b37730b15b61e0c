"""How often the tagger factors' intervals hold the truth, over recoveries simulated again and again.

python -m benchmarks.tagger_coverage [--replicates 300]
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.tagger_data import length_bins, simulate_fish, with_new_recoveries
from tunaprep.etl.settings.tagger import ModelSettings
from tunaprep.models_py.tagger.corrections import correct_species
from tunaprep.schemas.tables import tagger as t

AGGREGATES = {
    t.PROGRAMME_CORRECTIONS: ["programme"],
    t.CRUISE_CORRECTIONS: ["cruise"],
    t.EVENT_CORRECTIONS: ["event_id"],
    t.TAGGER_BIN_CORRECTIONS: ["year", "quarter", "length_bin_cm"],
}
NAMED_BEST = ModelSettings(optimal_tagger="T00", optimal_station="port bow")


def coverage(fish: pd.DataFrame, settings: ModelSettings, replicates: int, draws: int) -> pd.DataFrame:
    """One row per table of aggregates. Each replicate runs the selection, the fit and the draws afresh."""
    rng, bins, rows = np.random.default_rng(1), length_bins(fish), []
    keyed = fish.assign(**bins)
    for _ in range(replicates):
        again = with_new_recoveries(fish, rng)
        tables = correct_species(again, bins, {"SIM": settings.model_options}, draws, lambda *_: rng).tables
        for table, key in AGGREGATES.items():
            [found] = tables[table]
            truth = found.join(keyed.groupby(key)["true_factor"].mean(), on=key)["true_factor"]
            row = {"table": table.name, "relative_bias": (found["correction_factor"] / truth).mean() - 1}
            for width in (66, 95):
                row[f"coverage_{width}"] = truth.between(found[f"lower_{width}"], found[f"upper_{width}"]).mean()
            rows.append(row)
    return pd.DataFrame(rows).groupby("table", sort=False).agg(["mean", "sem"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=300)
    replicates = parser.parse_args().replicates
    fish = simulate_fish(40_000, events=150, taggers=14, seed=1)
    print("| Optimal levels | Table | Relative bias, % | In the 66% interval, % | In the 95% interval, % |")
    print("|---|---|---|---|---|")
    for name, settings in (("named", NAMED_BEST), ("chosen by the fit", ModelSettings())):
        for table, row in (100 * coverage(fish, settings, replicates, 500)).iterrows():
            cells = (f"{row[key, 'mean']:.1f} ({row[key, 'sem']:.1f})" for key in row.index.unique(0))
            print(f"| {name} | `{table}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
