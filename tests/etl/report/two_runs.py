"""A project small enough to work out by hand, with names and awkward text in it, refreshed twice."""

import shutil

from tests.etl.report.pages import reported
from tests.support import refreshed, write_project

SETTINGS = """
methods = "papers" # whose arithmetic can be done by hand

[assessments.skj]
regions = [{ region = 1, west = 170, east = -170, south = -10, north = 10 }]

[inputs.releases]
constants = { species = "SKJ" }
"""
SECOND_SETTINGS = """
codes.tagger = { "Wrasse, senior" = "Wrasse" }

[tagger_effects]
excluded_taggers = ["Wrassse"]

[gates]
min_usable_share = 0.9

[report]
hide_names = true
rows_format = "xlsx"
share = true
shared_names = ["pttp"]
"""
RELEASES = "tag_number,programme,cruise,vessel,tagger,release_date,latitude,longitude,length_cm\n" + "".join(
    [f"P{n},PTTP,Sea_Urchin6-2010,Sea Urchin 6,{'Wrasse' if n % 2 else 'JP'},2010-02-01,0,-175,51\n" for n in range(20)]
    + [f"R{n},<i>R</i>,One,Limpet,Goby,2010-08-01,0,175,48\n" for n in range(10)]
    + ["P0,PTTP,Two,Limpet,Goby,2010-02-02,0,-175,51\n", "P98,PTTP,Two,Limpet,Goby,2010-02-01,0,-175,ask wrasse\n"]
    + ["P99,PTTP,Two,Limpet,Blenny,2010-02-01,0,-175,51,one,too,many\n"]
)
RECOVERIES = """tag_number,recovery_date,latitude,longitude,gear,flag,unloading_location
P0,2010-05-01,1,179,PS,JP,
P1,2010-06-30,1,181,PS,JP,
P2,2010-06-30,1,181,PS,JP,
P3,2010-06-30,,,PS,JP,<img src=x onerror=alert(1)>
R0,2010-09-01,1,181,PS,JP,
</script><script>alert(1)</script>,2010-09-01,1,181,PS,JP,
=1+1,2010-09-01,1,181,PS,JP,
"""
LOST = "LOST1,2010-09-01,1,181,PS,JP,\nLOST2,2010-09-01,1,181,PS,JP,\n"
GAINED = "P4,2010-06-30,1,181,PS,JP,\n"
FIXES = """input_table,record,change,reason
releases,tag_number=R9,tagger=Wrasse,Dottyback saw it
releases,tag_number=NONE,vessel=Barnacle,From the log
"""


def two_runs(built_once):
    """Run 1 shows names. Run 2 hides them, has lost two recoveries and gained one, and failed a gate but was accepted.

    The folders first/ and second/ have their reports, and before/ has the warehouse as run 1 left it.
    """

    def build(folder):
        write_project(folder, SETTINGS, releases=RELEASES, recoveries=RECOVERIES + LOST, fixes=FIXES)
        refreshed(folder)
        reported(folder, folder / "first")
        (folder / "before").mkdir()
        shutil.copy(folder / "tunaprep.duckdb", folder / "before")
        write_project(folder, SETTINGS + SECOND_SETTINGS, recoveries=RECOVERIES + GAINED)
        refreshed(folder, "--accept")
        reported(folder, folder / "second")

    return built_once("small_report", build)
