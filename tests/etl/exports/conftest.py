"""The simulated demo, run as skipjack 2014 against invented model files, and small models to work out by hand."""

import shutil

import pandas as pd
import pytest

from tests.etl.exports import carried_model, cutoff_model
from tests.etl.ss3 import samples
from tests.support import copy_project, refreshed, write_project

FISHERY_REGIONS = "1 1 1 2 2 2 2 5 5 5 5 3 3 3 3 4 4 4 4 4 4 4 4 1"  # the last is an index fishery
SETTINGS = """
simulated = true
tagger_effects.draws = 100
shedding = { replicates = 100, independence = [] }
mortality.min_returns = 1_000_000  # no export uses that fit

[mfcl]
min_group_returns = 6
sensitivity_quantiles = [0.1]

[assessments.skj]
preset = "skj-2014"
last_release_date = 2015-12-31

[assessments.skj.mfcl]
ini = "model/skj.ini"
frq = "model/skj.frq"
mixing_periods = 2
mixing_rules = [{ programme = "pttp", region = 5, periods = 3 }]
catch_fisheries = [5, 9]
length_fisheries = [5]

[assessments.skj.ss3]
data = "model/data.ss"
control = "model/control.ss"
growth = { linf_cm = 85, k_per_year = 0.8 }
"""


def invented_ini():
    def matrix(label, value):
        return f"# {label}\n" + (" ".join([value] * 24) + "\n") * 2

    return (
        "# caf\xe9\n1007\n16\n# tag flags\n1 1 0 0 0 0 0 0 0 0\n# tag shed rate\n0.02\n"
        + matrix("tag fish rep", "0.5")
        + matrix("tag fish rep group flags", "1")
        + matrix("tag_fish_rep active flags", "1")
        + matrix("tag_fish_rep target", "50")
        + matrix("tag_fish_rep penalty", "1")
        + "# region_flags\n0 0 0 0 0\n"
    ).replace("\n", "\r\n")


def invented_frq():
    """Fishery 9 has no record in 2010, and fishery 10 none in any May."""
    records = [
        f"{year} {month} 1 {fishery} 7 3.50 -1 -1"
        for fishery in range(1, 25)
        for year in range(1975, 2030)
        for month in (2, 5, 8, 11)
        if (fishery, year) != (9, 2010) and (fishery, month) != (10, 5)
    ]
    flags = ["1 " * 23 + "0", *["0 " * 24] * 4, *["1 1 1 1 1"] * 4]
    header = ["5 24 1 1 1975 0 0 4 0 6", "1 1 1 1 1", FISHERY_REGIONS, "1 " * 10, *flags, "4", "5 17 29 41"]
    return "\n".join([*header, f"{len(records)} 54 2 2 1 0 0 0 0", "0 -1", *records]) + "\n"


def write_ss3_model(folder):
    fleets = tuple((1, int(region)) for region in FISHERY_REGIONS.split()[:-1])
    (folder / "data.ss").write_bytes(samples.Layout((1975, 2029), fleets=fleets).data().encode("latin-1"))
    (folder / "control.ss").write_text(samples.control(samples.block(2, len(fleets)), "16 1 1 0.1 1\n16 2 1 0.1 1\n"))


@pytest.fixture(scope="session")
def modelled(built_once, demo):
    """Run 1 is as above, and its exports are kept in first/. Then the settings and the .ini change, for run 2."""

    def build(folder):
        copy_project(demo / "inputs", folder / "inputs")
        (folder / "model").mkdir()
        (folder / "model" / "skj.ini").write_bytes(invented_ini().encode("latin-1"))
        (folder / "model" / "skj.frq").write_bytes(invented_frq().encode())
        write_ss3_model(folder / "model")
        (folder / "tunaprep.toml").write_text(SETTINGS)
        refreshed(folder)
        shutil.copytree(folder / "exports", folder / "first")
        (folder / "model" / "skj.ini").write_bytes(invented_ini().replace("1007\r\n16", "1007\r\n40").encode("latin-1"))
        (folder / "tunaprep.toml").write_text(SETTINGS.replace("periods = 2", "periods = 4").replace("= 6", "= 0"))
        refreshed(folder)

    return built_once("modelled", build)


@pytest.fixture(scope="session")
def invented(built_once):
    """Skipjack and yellowfin are carried forward, and bigeye has the cut-offs."""

    def build(folder):
        releases, recoveries = map(pd.concat, zip(carried_model.tables(), cutoff_model.tables(), strict=True))
        write_project(folder, carried_model.SETTINGS + cutoff_model.SETTINGS, releases=releases, recoveries=recoveries)
        (folder / "model").mkdir()
        for name, text in (carried_model.FILES | cutoff_model.FILES).items():
            (folder / "model" / name).write_bytes(text.encode())
        refreshed(folder)

    return built_once("invented", build)
