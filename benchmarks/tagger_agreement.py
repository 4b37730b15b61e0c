"""Compare the tagger model with R's glm, mgcv and lme4 on simulated fish.

python -m benchmarks.tagger_agreement [PEER ...]
"""

import sys

import numpy as np
import pandas as pd

from benchmarks.tagger_data import simulate_fish, with_experience
from benchmarks.tagger_peers import fit_in_r
from tunaprep.etl.settings.tagger import ModelSettings
from tunaprep.models_py.tagger.estimates import coefficient_table, model_summary
from tunaprep.models_py.tagger.model import fit_tagger_effects

PEERS = {  # the settings that match each model of tagger_peers.R
    "glm": {"length_term": "natural-spline"},
    "gam": {},
    "bam": {},
    "gam_experience": {"experience": "all-species", "optimal_experience": 2000},
    "bam_experience": {"experience": "all-species", "optimal_experience": 2000},
    "glmer_event": {"length_term": "natural-spline", "random_intercepts": "event"},
    "glmer_event_tagger": {"length_term": "natural-spline", "random_intercepts": "event-and-tagger"},
    "glmer_joint_mode": {"length_term": "natural-spline", "random_intercepts": "event-and-tagger"},
}


def small_case(peer: str) -> pd.DataFrame:
    fish = simulate_fish(10_000, events=50, taggers=8, seed=1)
    return with_experience(fish, seed=3) if "experience" in PEERS[peer] else fish


def fit_here(peer: str, fish: pd.DataFrame) -> pd.Series:
    """The values that tagger_peers.R gives, under the same names."""
    settings = ModelSettings(selection="none", optimal_tagger="T00", optimal_station="port bow", **PEERS[peer])
    model = fit_tagger_effects(fish, settings.model_options, np.random.default_rng(0))
    bleeding = coefficient_table(model.factors).set_index("level").loc["bleeding"]
    factors = fish.assign(factor=model.factors.of_fish())[fish["modelled"]]
    values = model_summary(model.factors, model.selection.terms) | {
        "factor": factors["factor"].mean(),
        "deviance": model.factors.fit.deviance,
        "bleeding": bleeding["effect"],
        "bleeding_se": bleeding["std_error"],
    }
    return pd.concat([pd.Series(values), factors.groupby("event_id")["factor"].mean()])


def main() -> None:
    print("| Peer | Quantity | R | tunaprep |\n|---|---|---|---|")
    for peer in sys.argv[1:] or PEERS:
        fish = small_case(peer)
        theirs, ours = fit_in_r(peer, fish).drop(["seconds", "cpu_seconds"]), fit_here(peer, fish)
        is_event = theirs.index.isin(fish["event_id"])
        for name, value in theirs[~is_event].items():
            print(f"| {peer} | {name} | {value:.6f} | {ours[name]:.6f} |")
        gap = (theirs[is_event] - ours[theirs.index[is_event]]).abs().max()
        print(f"| {peer} | largest difference in an event's factor | | {gap:.1e} |", flush=True)


if __name__ == "__main__":
    main()
