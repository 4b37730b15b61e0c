"""The inputs of test_cases.py."""

import pandas as pd

from tests.dbt_project.test_mixing import frq

SETTINGS = """
[mfcl]
sensitivity_quantiles = [0.1]

[assessments.bet]
regions = [{ region = 1, west = 140, east = 190, south = -20, north = 20 }]
fisheries = [{ number = 1, region = 1, gears = ["PS"] }]

[assessments.bet.mfcl]
ini = "model/start.ini"
frq = "model/bet22.frq"
case_files = ["model/mfcl.cfg", "model/bet22.age_length", "model/empty.dat"]
dissimilarities = "model/ks.csv"
mixing_cutoff = 0.2
sensitivity_cutoffs = [0.05, 0.35]
mixing_by_days = true
mixing_rules = [{ year = 2011, periods = 1 }]
"""
DISSIMILARITIES = """programme,region,year,month,k0,k1,k2,k3
B,1,2010,2,0.9,0.3,0.1,0.04
B,1,2011,2,0.9,0.9,0.9,0.9
A,1,2012,5,0.3,0.1,0.1,0.1
"""
INI = "1007\n16\n# tag flags\n1 1 0 0 0 0 0 0 0 0\n# tag shed rate\n0\n" + "".join(
    f"# {label}\n{value}\n{value}\n"
    for label, value in {
        "tag fish rep": 0.5,
        "tag fish rep group flags": 1,
        "tag_fish_rep active flags": 1,
        "tag_fish_rep target": 50,
        "tag_fish_rep penalty": 1,
    }.items()
)
RECOVERED_ON = {
    ("A", "2012-05-01"): ["2012-12-01"],
    ("B", "2010-03-31"): ["2010-04-01", "2010-07-01", "2010-10-01", "2011-10-01"],
    ("B", "2011-01-01"): ["2011-06-01"],
}
FILES = {"start.ini": INI, "bet22.frq": frq(), "ks.csv": DISSIMILARITIES}
FILES |= {"mfcl.cfg": "1\r\n2", "bet22.age_length": "# \xe9\0\n", "empty.dat": ""}


def tables():
    fish = pd.DataFrame(
        [(*group, date) for group, dates in RECOVERED_ON.items() for date in dates + [None] * 30],
        columns=["programme", "release_date", "recovery_date"],
    ).assign(species="BET", latitude=0, longitude=179, length_cm=40, gear="PS")
    fish = fish.reset_index(names="tag_number")
    recoveries = fish.dropna().drop(columns=["programme", "release_date"])
    return fish.drop(columns=["recovery_date", "gear"]), recoveries
