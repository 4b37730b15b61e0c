"""Give every column of every dbt model its description, as a comment in the warehouse.

A column is described once, where it first appears: in a table definition or in a model's YAML. Models that pass
it on inherit the description.
"""

from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING

from tunaprep.etl.refresh.schedule import result_table_of
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.views import column_descriptions, describe
from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.table import Role

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ModelNode


def describe_models(connection: Connection, models: Mapping[str, "ModelNode"]) -> None:
    describe_model = model_describer(connection, models)
    for name in models:
        describe_model(name)


def model_describer(connection: Connection, models: Mapping[str, "ModelNode"]) -> Callable[[str], None]:
    """A function that describes one model, once it is built. Several threads may call it."""
    sources = {"raw": tables(Role.INPUT) | tables(Role.LOADED), "latest": tables(Role.RESULT)}

    @cache
    def descriptions(name: str) -> dict[str, str]:
        model = models[name]
        known: dict[str, str] = {}
        for source, table in reversed(model.sources):
            known |= column_descriptions(sources[source][table])
        for reference in reversed(model.refs):
            known |= descriptions(reference.name)
        if defined := result_table_of(model) or tables(Role.MODEL_INPUT).get(name):
            known |= column_descriptions(defined)
        known |= {column.name: column.description for column in model.columns.values() if column.description}
        with connection.cursor() as cursor:
            present = cursor.sql(f"from {model.schema}.{name}").columns
        return {column: known[column] for column in present if column in known}

    def describe_model(name: str) -> None:
        model = models[name]
        kind = "view" if model.config.materialized == "view" else "table"
        with connection.cursor() as cursor:
            describe(cursor, kind, f"{model.schema}.{name}", model.description, descriptions(name))

    return describe_model
