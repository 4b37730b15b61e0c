"""The jobs in which dbt builds a model, or runs a data test, unless all that it reads is as it was."""

from collections.abc import Collection, Iterator
from functools import cache
from typing import TYPE_CHECKING

from tunaprep.etl.refresh.describe_models import model_describer
from tunaprep.etl.refresh.jobs import Job
from tunaprep.etl.refresh.ledger import Ledger
from tunaprep.etl.refresh.schedule import result_table_of
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.rebuilt import discard
from tunaprep.schemas.tables.runs import NOTICES

if TYPE_CHECKING:
    from dbt.contracts.graph.nodes import ManifestSQLNode

    from tunaprep.etl.refresh.dbt import Dbt


def idle_models(dbt: "Dbt", connection: Connection) -> set[str]:
    """Those of the subjects that have no input, as dbt_project.yml lists them. They would have no rows."""

    @cache
    def has_rows(table: str) -> bool:
        return bool(connection.sql(f"select 1 from raw.{table} limit 1").fetchall())

    inputs = {
        name: model.config.meta.get("inputs")
        for name, model in dbt.models.items()
        if result_table_of(model) is not NOTICES
    }
    return {name for name, tables in inputs.items() if tables and not any(map(has_rows, tables))}


def model_jobs(dbt: "Dbt", connection: Connection, ledger: Ledger, idle: Collection[str]) -> dict[str, Job]:
    describe = model_describer(connection, dbt.models)

    def job(name: str) -> Job:
        model, relation = dbt.models[name], dbt.relation(name)
        reads, is_view = _reads(model, dbt), model.config.materialized == "view"
        is_blank = name in idle and not is_view

        def key() -> str:
            return "no input" if is_blank else ledger.key(reads)

        def build() -> None:
            with connection.cursor() as cursor:
                if not is_view and relation in ledger.intact_relations:
                    discard(cursor, relation)
                if is_blank:  # its columns alone, for the queries that name it
                    cursor.execute(f"create or replace table {relation} as from ({model.compiled_code}\n) limit 0")
                else:
                    dbt.run([name])
            if is_view:
                ledger.record_copy(relation, key(), relation)
            else:
                ledger.record(relation, key(), [relation])
            describe(name)

        title = "" if name in idle or result_table_of(model) is NOTICES else model.config.meta.get("step", "")
        return Job(reads, [relation], lambda: ledger.keep(relation, key()), build, title)

    return {name: job(name) for name in dbt.models}


def data_test_jobs(dbt: "Dbt", ledger: Ledger, idle: Collection[str]) -> Iterator[Job]:
    def job(name: str) -> Job:
        work, reads = f"test {name}", _reads(dbt.data_tests[name], dbt)

        def test() -> None:
            dbt.test_invariants([name])
            ledger.record(work, ledger.key(reads))

        return Job(reads, [], lambda: ledger.keep(work, ledger.key(reads)), test, "Check the totals")

    for name, test in dbt.data_tests.items():
        if test.sources or any(reference.name not in idle for reference in test.refs):
            yield job(name)


def _reads(node: "ManifestSQLNode", dbt: "Dbt") -> list[str]:
    return [*(dbt.relation(reference.name) for reference in node.refs), *map(".".join, node.sources)]
