"""What the review page is given: the queue of records, the limits that they are judged by, and the map."""

import json
from typing import Any

import numpy as np
import pyarrow as pa
import shapely

from tunaprep.etl.exports.review_records import review_records
from tunaprep.etl.geography import coastlines
from tunaprep.etl.report.regions import region_shapes
from tunaprep.etl.report.run import ReportedRun, grouped
from tunaprep.etl.settings.quality import QualitySettings

MOST_RECORDS = 50_000
_STEPS_PER_DEGREE = 50  # of the coastline, which is good to about 5 km
_SMALLEST_ISLAND_KM2 = 5
_LIMITS = {"max_speed_km_per_day", "position_error_km", "max_growth_cm_per_month", "length_error_cm"}
_MAY_HOLD_NAMES = {"source_file", "vessel", "well", "port", "programme", "evidence", "value", "detail"}
_NOT_SHOWN = ["record_id", "wanted", "position"]


def review_data(run: ReportedRun) -> dict[str, Any]:
    table = run.stored.table
    [(settings,)] = run.connection.sql(f"select settings from {table('runs')}").fetchall()
    limits = QualitySettings().model_dump(include=_LIMITS)
    limits |= {name: value for name, value in json.loads(settings)["quality"].items() if name in _LIMITS}
    queue = _queue(run)
    shown = queue.slice(0, MOST_RECORDS)
    findings = _findings(run, shown)
    return {
        "is_older_run": not len(queue) and bool(run.rows("select 1 from {worklist} union select 1 from {suggestions}")),
        "length": len(shown),
        "left_out": len(queue) - len(shown),
        "records": _columns(run, shown.drop_columns(_NOT_SHOWN)),
        "finding_count": len(findings),
        "findings": _columns(run, findings),
        "rules": dict(run.rows("select rule_id, description from {rules} where findings > 0 order by all")),
        "limits": limits,
        "regions": _regions(run),
        "release_cells": run.rows(
            "select distinct longitude, latitude from {map_cells} where input_table = 'releases' order by all"
        ),
        "land": _land() if len(shown) else {"points": []},
    }


def _queue(run: ReportedRun) -> pa.Table:
    """One row for each suggestion, and for each other record in doubt, with the quickest to decide first."""
    queue = run.connection.sql(
        f"""
        select records.*, repair, change, evidence,
            coalesce(confidence, if(rule_ids similar to '(recoveries.missing_\\w+,?)+', 'gap', 'doubt')) as kind
        from {review_records(run.stored)} as records
        left join {run.stored.table("suggestions")} using (input_table, record_id)
        where rule_ids is not null or repair is not null
        order by list_position(['confident', 'possible', 'doubt', 'gap'], kind), input_table desc, repair,
            status is distinct from 'unusable', rule_ids, record_id
        """
    ).to_arrow_table()
    return queue.append_column("position", pa.array(np.arange(len(queue))))


def _findings(run: ReportedRun, queue: pa.Table) -> pa.Table:
    run.connection.register("queue", queue.select(["position", "input_table", "record_id", "rule_ids"]))
    findings = run.connection.sql(
        f"""
        select position, rule_id, column_name, detail,
            if(rule_id like '%.unreadable_cell', value, null) as value
        from queue inner join {run.stored.table("findings")} using (input_table, record_id)
        where list_contains(string_split(rule_ids, ','), rule_id)
        order by all
        """
    ).to_arrow_table()
    run.connection.unregister("queue")
    return findings


def _columns(run: ReportedRun, rows: pa.Table) -> dict[str, Any]:
    """Each column as its distinct values and each row's place among them, which is small and quick to load."""
    columns = {}
    for name, column in zip(rows.column_names, rows.columns, strict=True):
        plain = column.cast(pa.string()) if pa.types.is_date(column.type) else column
        encoded = plain.combine_chunks().dictionary_encode(null_encoding="encode")
        values = _listed(encoded.dictionary)
        columns[name] = {
            "values": list(map(run.hide, values)) if name in _MAY_HOLD_NAMES and run.hides_names else values,
            "at": encoded.indices.to_numpy().tolist() if len(values) > 1 else None,
        }
    return columns


def _listed(values: pa.Array) -> list[Any]:
    """As to_pylist gives them, in a tenth of its time."""
    listed = values.drop_null().to_numpy(zero_copy_only=False)
    filled = np.full(len(values), None)
    filled[values.is_valid().to_numpy(zero_copy_only=False)] = listed
    return list(filled.tolist())


def _regions(run: ReportedRun) -> dict[str, Any]:
    """By species: the outline of each region of its first assessment."""
    edges = grouped(run.rows("from {region_edges} order by all"), "assessment")
    return {
        species: {
            "assessment": name,
            "rings": [
                shapely.get_coordinates(ring).round(3).tolist()
                for shape in region_shapes(edges.get(name, [])).values()
                for ring in shapely.get_rings(shapely.get_parts(shape))
            ],
        }
        for species, name in run.rows("select species, min(assessment) from {assessments} group by all order by all")
    }


def _land() -> dict[str, Any]:
    """The points of one ring after another, each as whole steps east and north from the point before."""
    rings = coastlines("low", min_area_km2=_SMALLEST_ISLAND_KM2)
    steps = np.diff(np.rint(np.concatenate(rings) * _STEPS_PER_DEGREE).astype(int), axis=0, prepend=0)
    return {"steps_per_degree": _STEPS_PER_DEGREE, "points": list(map(len, rings)), "steps": steps.ravel().tolist()}
