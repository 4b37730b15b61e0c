"""List the dbt models and Python stages in one fixed order, each after all that it reads."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING

from tunaprep.etl.refresh.stage import Stage
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role, Table

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


@dataclass(frozen=True)
class Wave:
    models: list[str]  # all that can be built before another stage has run
    stages: list[Stage]  # all that can run then


def result_table_of(model: "ModelNode") -> Table | None:
    """A mart named X, or X__subject where several subjects contribute, is stored in results.X."""
    return tables(Role.RESULT).get(model.name.partition("__")[0]) if model.schema == "marts" else None


def waves(models: Mapping[str, "ModelNode"], stages: Sequence[Stage]) -> Iterator[Wave]:
    graph: dict[str | Stage, set[str | Stage]] = {}

    def writers(table_name: str) -> set[str | Stage]:
        return {stage for stage in stages if any(table.name == table_name for table in stage.writes)}

    for name, model in models.items():
        graph[name] = {reference.name for reference in model.refs}
        graph[name].update(*(writers(table) for source, table in model.sources if source == "latest"))
    for stage in stages:
        graph[stage] = {table.name for table in stage.reads if table.name in models}
        graph[stage].update(*(writers(table.name) for table in stage.reads))

    sorter = TopologicalSorter(graph)
    sorter.prepare()
    while sorter.is_active():
        wave = Wave([], [])
        while ready := sorter.get_ready():
            wave.stages.extend(step for step in ready if isinstance(step, Stage))
            built = [step for step in ready if isinstance(step, str)]
            wave.models.extend(built)
            sorter.done(*built)
        wave.stages.sort(key=stages.index)
        sorter.done(*wave.stages)
        yield wave
