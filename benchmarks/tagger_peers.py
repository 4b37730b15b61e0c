"""Run R's fits of the tagger model. Needs Debian's r-base-core, r-cran-mgcv and, for glmer, r-cran-lme4."""

import subprocess
import tempfile
from pathlib import Path

import pandas as pd

_COLUMNS = ["cruise", "event_id", "tagger", "station", "condition", "tag_quality", "length_cm", "experience"]


def fit_in_r(peer: str, fish: pd.DataFrame) -> pd.Series:
    """The values that tagger_peers.R writes for the modelled fish, by name."""
    with tempfile.TemporaryDirectory() as folder:
        given, result = Path(folder, "fish.csv"), Path(folder, "result.csv")
        modelled = fish[fish["modelled"]]
        modelled[_COLUMNS].assign(recovered=modelled["is_recovered"].astype(int)).to_csv(given, index=False)
        subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), peer, given, result], check=True)
        return pd.read_csv(result, index_col="name")["value"]
