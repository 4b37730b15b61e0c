"""The jobs that add a run's marts to the results."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from tunaprep.etl.refresh.jobs import Job
from tunaprep.etl.refresh.ledger import Ledger
from tunaprep.etl.refresh.schedule import result_table_of
from tunaprep.etl.warehouse.connect import Connection
from tunaprep.etl.warehouse.frames import copy_result
from tunaprep.schemas.table import Table
from tunaprep.schemas.tables.runs import NOTICES

if TYPE_CHECKING:
    from tunaprep.etl.refresh.dbt import Dbt


def marts_by_result(dbt: "Dbt") -> dict[Table, list[str]]:
    marts: dict[Table, list[str]] = defaultdict(list)
    for name, model in sorted(dbt.models.items()):
        if table := result_table_of(model):
            marts[table].append(name)
    return marts


def store_jobs(dbt: "Dbt", connection: Connection, run_id: int, ledger: Ledger) -> Iterator[Job]:
    """All but the notices, some of which compare the stored run with the one before."""

    def job(table: Table, marts: list[str]) -> Job:
        work, made = table.qualified_name, f"latest.{table.name}"

        def store() -> None:
            with connection.cursor() as cursor:
                for mart in marts:
                    copy_result(cursor, table, mart, run_id)
            ledger.record_copy(work, ledger.key(marts), made)

        return Job(marts, [made], lambda: ledger.keep(work, ledger.key(marts)), store, "Store the results")

    for table, names in marts_by_result(dbt).items():
        if table is not NOTICES:
            yield job(table, [dbt.relation(name) for name in names])
