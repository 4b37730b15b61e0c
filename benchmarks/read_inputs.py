"""Time the reading of a simulated length_samples.csv, against pandas.read_csv, which checks nothing.

Usage: python benchmarks/read_inputs.py [MILLIONS_OF_ROWS ...]
"""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from tunaprep.etl.project import Project
from tunaprep.etl.readers.inputs import read_inputs
from tunaprep.etl.settings.root import Settings


def write_samples(path: Path, millions: int) -> None:
    rng, rows = np.random.default_rng(1), np.arange(10**6)
    block = {
        "set_id": [f"#-{row // 100}" for row in rows],
        "sample_type": rng.choice(["grab", "spill"], len(rows)),
        "sequence": rows % 100 + 1,
        "species": rng.choice(["SKJ", "YFT", "BET"], len(rows)),
        "length_cm": rng.integers(25, 150, len(rows)),
    }
    header, _, body = pd.DataFrame(block).to_csv(index=False).partition("\n")
    with path.open("w") as file:
        file.write(header + "\n")
        for million in range(millions):
            file.write(body.replace("#", f"T{million}"))


def measure(reader: str, path: Path) -> tuple[float, float]:
    """CPU seconds, and the peak memory in GB."""
    started = time.process_time()
    if reader == "tunaprep":
        read_inputs(Project(path.parent.parent), Settings())
    else:
        pd.read_csv(path)
    peak_bytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.process_time() - started, peak_bytes / 1e9


def main() -> None:
    print("| Rows | tunaprep, CPU s | Peak GB | pandas.read_csv, CPU s | Peak GB | Time ratio |\n" + "|---" * 6 + "|")
    for millions in map(int, sys.argv[1:] or [3]):
        with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1, max_tasks_per_child=1) as fresh_process:
            path = Path(folder, "inputs", "length_samples.csv")
            path.parent.mkdir()
            fresh_process.submit(write_samples, path, millions).result()
            (ours, our_gb), (theirs, their_gb) = fresh_process.map(measure, ["tunaprep", "pandas"], [path] * 2)
        figures = (ours, our_gb, theirs, their_gb, ours / theirs)
        print(f"| {millions} million | " + " | ".join(f"{figure:.1f}" for figure in figures) + " |")


if __name__ == "__main__":
    main()
