"""An assessment's MULTIFAN-CL tag file.

FLR4MFCL finds its way by the comments, and takes a blank line or a worded comment after a group's rows for a
recapture. So the wording here is fixed, and groups are separated by a bare "#".
"""

import re
from collections import defaultdict

from tunaprep.etl.warehouse.connect import Connection

_OF_ASSESSMENT = "where run_id = $run_id and assessment = $assessment"
_GROUP = "programme, region, year, quarter"


def tag_file_text(connection: Connection, run_id: int, assessment: str) -> str:
    def rows(columns: str, table: str) -> list[tuple]:  # type: ignore[type-arg]
        query = f"select {columns} from results.{table} {_OF_ASSESSMENT} order by all"
        return connection.execute(query, {"run_id": run_id, "assessment": assessment}).fetchall()

    [(first_cm, bin_count, width_cm)] = rows("first_bin_cm, bin_count, bin_width_cm", "assessments")
    groups = [row[1:] for row in rows(f"group_number, {_GROUP}", "release_groups")]
    releases = {group: [0.0] * bin_count for group in groups}
    for *key, length_cm, effective in rows(f"{_GROUP}, length_bin_cm, effective_releases", "release_corrections"):
        releases[tuple(key)][round((length_cm - first_cm) / width_cm)] = effective
    recaptures = defaultdict(list)
    for *key, length_cm, fishery, year, quarter, fish in rows(
        f"{_GROUP}, length_bin_cm, fishery, recapture_year, recapture_quarter, recaptured", "recaptures"
    ):
        recaptures[tuple(key)].append(f"{length_cm:g} {fishery} {year} {_middle_month(quarter)} {fish}")
    [(simulated,)] = connection.execute("select simulated from results.runs where run_id = ?", [run_id]).fetchall()

    lines = [
        f"# {assessment}: tunaprep run {run_id}{', from simulated data' if simulated else ''}",
        "# RELEASE GROUPS    STARTING LENGTH    NUMBER INTERVALS    INTERVAL LENGTH",
        f"{len(groups)} {first_cm} {bin_count} {width_cm:g}",
        "#",
        "# TAG RECOVERIES",
        "# " + " ".join(str(number) for number in range(1, len(groups) + 1)),
        " ".join(str(len(recaptures[group])) for group in groups),
    ]
    for number, group in enumerate(groups, start=1):
        programme, region, year, quarter = group
        one_word = re.sub(r"\W+", "_", programme)
        lines += [
            "#",
            f"# {number} - RELEASE REGION    YEAR    MONTH   Tag_program  {one_word}",
            f"{region} {year} {_middle_month(quarter)}",
            " ".join(f"{fish:.6f}".rstrip("0").rstrip(".") for fish in releases[group]),
        ]
        if recaptures[group]:
            lines += ["#", "# LENGTH RELEASE    FISHERY    RECAP YEAR    RECAP MONTH    NUMBER", *recaptures[group]]
    return "\n".join(lines) + "\n"


def _middle_month(quarter: int) -> int:
    return 3 * quarter - 1
