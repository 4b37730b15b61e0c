"""Time the commands that must answer at once, on a project that has been refreshed.

Usage: python benchmarks/quick_commands.py PROJECT
"""

import os
import subprocess
import sys
from statistics import median

REPEATS = 5


def seconds(arguments: list[str]) -> tuple[float, float]:
    """Elapsed and CPU."""
    before = os.times()
    subprocess.run([sys.executable, "-m", "tunaprep", *arguments], check=True, capture_output=True)
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return after.elapsed - before.elapsed, cpu


if __name__ == "__main__":
    project = ["--project", sys.argv[1]]
    seconds(["refresh", *project])  # so that the timed ones find nothing changed
    commands = {
        "`--help`": ["--help"],
        "`sql`": ["sql", "select count(*) from latest.recoveries", *project],
        "`refresh`, with nothing changed": ["refresh", *project],
    }
    print(f"| Command | Elapsed s, median of {REPEATS} | CPU s |\n|---|--:|--:|")
    for name, arguments in commands.items():
        elapsed, cpu = map(median, zip(*(seconds(arguments) for _ in range(REPEATS)), strict=True))
        print(f"| {name} | {elapsed:.2f} | {cpu:.2f} |")
