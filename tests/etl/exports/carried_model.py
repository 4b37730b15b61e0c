"""The inputs of test_carrying_forward.py."""

import pandas as pd

from tunaprep.etl.mfcl.ini import RateCell, rate_matrices_text
from tunaprep.etl.mfcl.tag import ReleaseGroup, TagFile, tag_text

PREVIOUS = [("B", 2), ("A", 2), ("A", 5), ("A", 8)]
TAG = tag_text(TagFile(30, 2, 2, tuple(ReleaseGroup(p, 1, 2008, month, (20, 0), ()) for p, month in PREVIOUS)), "old")
LONGLINE, INDEX = RateCell(0.45, 1, 1, 50, 1), RateCell(0, 4, 0, 0, 1)
OF_A = (RateCell(0.7, 5, 1, 75, 300), LONGLINE, RateCell(0, 6, 0, 0, 0), INDEX)
OF_B = (RateCell(0.6, 2, 1, 65, 200), LONGLINE, RateCell(0.9, 3, 0, 0, 0), INDEX)
MATRICES = rate_matrices_text((OF_B, OF_A, OF_A, OF_A, OF_B))
FLAGS = "".join(f"{first} {second} 0 0 0 0 0 0 0 0\n" for first, second in [(1, 0), (4, 1), (2, 1), (2, 1)])
INI = f"1007\n16\n# tag flags\n{FLAGS}# tag shed rate\n0.03 0 0 0\n{MATRICES}"
SCRIPT = "mfclo64 a.frq 00.par 01.par -file - <<PHASE1\n2 198 1\n1 33 70\n-9999 1 2\n-10000 1 1  -10003 1 4\nPHASE1\n"
RECORDS = [f"{y} {m} 1 {fishery} 7 -1 -1 -1" for y in (2008, 2009, 2010) for m in (2, 5, 8, 11) for fishery in "1234"]
FRQ = "\n".join(["1 4 1 4 2008 0 0 4 0 6 1 1 1 1 1", "0 " * 20, "1 1 1 1 0 48 2 30 2 1 0 0 0 0 0 -1", *RECORDS])
MODEL = """
regions = [{ region = 1, west = 140, east = 200, south = -10, north = 10 }]
length_bins = { first_cm = 30, count = 2 }
fisheries = [
    { number = 1, region = 1, gears = ["PS"] },
    { number = 2, region = 1, gears = ["LL"] },
    { number = 3, region = 1, gears = ["PL"] },
]
mfcl.frq = "model/a.frq"
mfcl.previous_tag = "model/a.tag"
"""
SETTINGS = f"""
simulated = true
[assessments.skj]{MODEL}
mfcl.ini = "model/new.ini"
mfcl.mixing_rules = [{{ programme = "C", periods = 3 }}]
mfcl.programme_reporting_groups.C = [[2, 3]]
[assessments.yft]{MODEL}
mfcl.ini = "model/old.ini"
mfcl.previous_script = "model/doitall.sh"
[[reporting_rates.fixed]]
programme = "A"
gear = "PS"
mean = 0.8
sd = 0.05
[[reporting_rates.fixed]]
programme = "A"
assessment = "yft"
regions = [1]
mean = 0.4
sd = 0.1
"""
RELEASED = [
    *[("A", "2008-02"), ("A", "2008-08"), ("B", "2008-02")],
    *[("A", "2010-05"), ("C", "2009-02")],  # new
    *[("A", "2007-11"), ("A", "2010-08")],  # before the model, and mixing into its last period
]
FILES = {"a.tag": TAG, "new.ini": INI, "old.ini": f"1003\n16\n{MATRICES}", "a.frq": FRQ, "doitall.sh": SCRIPT}


def tables():
    place = {"latitude": 0, "longitude": 160}
    releases = pd.DataFrame(
        place
        | {"tag_number": f"{species}{programme}{month}-{fish}", "species": species, "programme": programme}
        | {"release_date": f"{month}-01", "length_cm": 31}
        for species in ("SKJ", "YFT")
        for programme, month in RELEASED
        for fish in range(20)
    )
    recoveries = pd.DataFrame(
        place | {"tag_number": f"{species}{programme}{month}-{fish}", "recovery_date": "2010-11-01", "gear": gear}
        for species in ("SKJ", "YFT")
        for programme, month in RELEASED
        for fish, gear in enumerate(["PS", "LL", "PL"])
    )
    return releases, recoveries
