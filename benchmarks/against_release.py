"""Time this checkout beside the first release, on the same simulated projects, in one run.

python -m benchmarks.against_release [--scale 1] [--release d15ddad]

pip installs both, as this repository has them committed, beside the libraries of the running Python. Each command is
a new process, timed from outside, and the two take turns.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.reading import measure_reading
from benchmarks.refresh import Measure, measure, simulated
from tunaprep.etl.project import Project
from tunaprep.etl.warehouse.read import open_published

ROOT = Path(__file__).parent.parent
TURNS = 3


class Installed:
    def __init__(self, requirement: str, folder: Path) -> None:
        self.folder = folder
        install = ["install", "--quiet", "--no-deps", "--target", str(folder / "site"), requirement]
        subprocess.run([sys.executable, "-m", "pip", *install], check=True)

    def project(self, name: str) -> Project:
        return Project(self.folder / name)

    def run(self, command: str, name: str) -> Measure:
        environment = os.environ | {"PYTHONPATH": str(self.folder / "site")}
        return measure("tunaprep", command, "--project", self.project(name).root, environment=environment)

    def append(self, name: str, file: str, line: str) -> None:
        with (self.project(name).inputs / file).open("a", encoding="utf-8") as stream:
            print(line, file=stream)

    def warehouse_mb(self, name: str) -> float:
        return self.project(name).warehouse.stat().st_size / 1e6


def _row(work: str, ours: float, other: float, unit: str = "s") -> None:
    print(f"| {work} | {ours:.1f} {unit} | {other:.1f} {unit} | {ours / other:.2f} |", flush=True)


def _five_rows(both: tuple[Installed, Installed], large: Project) -> None:
    with (large.inputs / "releases.csv").open(encoding="utf-8") as file:
        releases = [next(file) for _ in range(6)]
    for one in both:
        project = one.project("five")
        project.inputs.mkdir(parents=True)
        (project.inputs / "releases.csv").write_text("".join(releases), encoding="utf-8")
        project.settings_file.write_text("[assessments.skj]\n", encoding="utf-8")
        one.append("five", "recoveries.csv", "tag_number,recovery_date,latitude,longitude,gear")
        one.run("refresh", "five")
    later = []
    for release in releases[1 : 1 + TURNS]:
        for one in both:
            one.append("five", "recoveries.csv", f"{release.partition(',')[0]},2015-06-01,2,150,PS")
        later.append([one.run("refresh", "five").seconds for one in both])
    ours, released = map(statistics.median, zip(*later, strict=True))
    _row("A five-row project, after a new recovery", ours, released)
    _row("`check` on it", statistics.median(both[0].run("check", "five").seconds for _ in range(TURNS)), released)


def _large(both: tuple[Installed, Installed], large: Project) -> None:
    for one in both:
        shutil.copytree(large.root, one.project("large").root)
        one.append("large", "fixes.csv", "input_table,record,change,reason")
    ours, released = (one.run("refresh", "large") for one in both)
    _row("A full refresh", ours.seconds, released.seconds)
    _row("Its peak memory", ours.peak_gb, released.peak_gb, "GB")
    with open_published(both[0].project("large")) as connection:
        [(usable, mistyped, released_tag)] = connection.sql(
            """
            select min(tag_number) filter (status = 'usable'), min(tag_number) filter (status = 'unmatched'), (
                select min(fish_id) from intermediate.int_tagger_fish where modelled and not is_recovered
            )
            from latest.recoveries
            """
        ).fetchall()
    fixes = {
        "position": f"tag_number={usable},latitude=1.5; longitude=151.5",
        "length": f"tag_number={usable},length_cm=55",
        "tag number": f"tag_number={mistyped},tag_number={released_tag}",
    }
    for field, fix in fixes.items():
        before = [one.warehouse_mb("large") for one in both]
        for one in both:
            one.append("large", "fixes.csv", f"recoveries,{fix},checked")
        _row(f"After a fix to a recovery's {field}", *(one.run("refresh", "large").seconds for one in both))
        growth = (one.warehouse_mb("large") - size for one, size in zip(both, before, strict=True))
        _row("The warehouse's growth by it", *growth, "MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--release", default="d15ddad")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, simulated(arguments.scale) as large:
        repository = f"git+{ROOT.resolve().as_uri()}"
        both = (
            Installed(repository, Path(folder, "ours")),
            Installed(f"{repository}@{arguments.release}", Path(folder, "released")),
        )
        print("| Work | This version | Beside | Ratio |\n|---|--:|--:|--:|")
        _five_rows(both, large)
        _large(both, large)
        reading = measure_reading(large)
        _row("Reading the CSV files, beside DuckDB's `read_csv`", reading.ours.seconds, reading.duckdb.seconds)


if __name__ == "__main__":
    main()
