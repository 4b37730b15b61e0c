"""Precision and recall of the suggested repairs, on simulated slips whose truth is known.

Usage: python benchmarks/suggestions.py [--scale 0.5] [--seed 7]
"""

import argparse
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from tunaprep.etl.project import Project
from tunaprep.etl.quality.fixes import parse_pairs
from tunaprep.etl.refresh.refresh import refresh
from tunaprep.etl.simulate.recoveries import plant_recovery_faults, plant_release_faults, true_recoveries
from tunaprep.etl.simulate.tags import simulate_releases
from tunaprep.schemas.tables.quality import REPAIRS

SETTINGS = "simulated = true\n[assessments.skj]\n[assessments.yft]\n[assessments.bet]\n"
_UNUSED_COLUMNS = ["tagger", "station", "condition", "tag_quality"]  # they would only cost a fit


@dataclass(frozen=True)
class Planted:
    true: pd.DataFrame
    reported: pd.DataFrame  # in the order of the file, with the index of the true record and the column fault


def write_faulty_project(folder: Path, scale: float, seed: int, *, consecutive: bool) -> dict[str, Planted]:
    """Besides the slips, one event in fifty has no release records, so its recoveries have no right answer."""
    rng = np.random.default_rng(seed)
    simulation = simulate_releases(scale, rng)
    releases = simulation.releases.drop(columns=_UNUSED_COLUMNS)
    if consecutive:
        # Tags are used in order, and each cruise opens a new box of them.
        serial = np.arange(len(releases)) + 5000 * pd.factorize(releases["cruise"])[0]
        numbers = releases["tag_number"].str[0] + pd.Series(serial).astype("str").str.zfill(7)
        seconds = ("D" + numbers).where(releases["second_tag_number"].notna())
        releases = releases.assign(tag_number=numbers, second_tag_number=seconds)
    recoveries = true_recoveries(replace(simulation, releases=releases), rng)
    entered = releases[~releases["event_id"].isin(releases["event_id"].unique()[::50])]
    planted = {
        "releases": Planted(releases, plant_release_faults(entered, rng, slip_rate=0.0003)),
        "recoveries": Planted(recoveries, plant_recovery_faults(recoveries, rng, slip_rate=0.005)),
    }
    (folder / "inputs").mkdir(parents=True)
    (folder / "tunaprep.toml").write_text(SETTINGS, encoding="utf-8")
    for name, records in planted.items():
        records.reported.drop(columns="fault").to_csv(folder / "inputs" / f"{name}.csv", index=False)
    return planted


def judged_suggestions(folder: Path, planted: dict[str, Planted]) -> pd.DataFrame:
    """Each suggestion, with the slip that was made and whether every value that it gives is the true one."""
    with duckdb.connect(folder / "tunaprep.duckdb", read_only=True) as connection:
        suggestions = connection.sql("from latest.suggestions").df()
    faults, is_right = [], []
    for row in suggestions.itertuples():
        records = planted[row.input_table]
        reported = records.reported.iloc[row.record_id - 1]
        true = records.true.loc[reported.name]
        faults.append(reported["fault"])
        is_right.append(all(_equals(true[name], text) for name, text in parse_pairs(row.change).items()))
    return suggestions.assign(fault=faults, is_right=is_right)


def _equals(true: object, text: str) -> bool:
    if isinstance(true, float):
        return abs(true - float(text)) < 1e-6
    return true == (pd.Timestamp(text) if isinstance(true, pd.Timestamp) else text)


def scores(judged: pd.DataFrame, planted: dict[str, Planted]) -> pd.DataFrame:
    """Recall counts every planted slip, even one that breaks no rule or whose field was later emptied."""
    rows = []
    for name, records in planted.items():
        slips, ours = records.reported["fault"], judged[judged["input_table"] == name]
        for label, repairs in [*((repair, [repair]) for repair in REPAIRS), ("all", REPAIRS)]:
            if count := slips.isin(repairs).sum():
                made, mended = ours[ours["repair"].isin(repairs)], ours[ours["fault"].isin(repairs) & ours["is_right"]]
                confident = made[made["confidence"] == "confident"]
                rows.append(
                    {
                        "table": name,
                        "repair": label,
                        "planted": count,
                        "confident": len(confident),
                        "precision": confident["is_right"].mean(),
                        "recall": (mended["confidence"] == "confident").sum() / count,
                        "with possible": len(made),
                        "their precision": made["is_right"].mean(),
                        "their recall": len(mended) / count,
                    }
                )
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=0.5)
    parser.add_argument("--seed", type=int, default=7)
    options = parser.parse_args()
    for title, consecutive in (("Scattered tag numbers", False), ("Consecutive tag numbers", True)):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            planted = write_faulty_project(folder, options.scale, options.seed, consecutive=consecutive)
            refresh(Project(folder))
            table = scores(judged_suggestions(folder, planted), planted)
        print(f"\n### {title}\n\n| {' | '.join(table.columns)} |\n|{'---|' * len(table.columns)}")
        for row in table.itertuples(index=False):
            cells = (f"{cell:.1%}".replace("nan%", "-") if isinstance(cell, float) else str(cell) for cell in row)
            print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
