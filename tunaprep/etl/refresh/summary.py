"""What a run did, in brief: what came in, what was set aside and why, and what was written."""

from dataclasses import dataclass

from tunaprep.etl.warehouse.connect import Connection


@dataclass(frozen=True)
class Account:
    input_table: str
    step: str
    assessment: str | None
    kept: int
    set_aside: dict[str, int]

    @property
    def received(self) -> int:
        return self.kept + sum(self.set_aside.values())


@dataclass(frozen=True)
class Notice:
    level: str
    stage: str
    message: str


@dataclass(frozen=True)
class Summary:
    run_id: int
    simulated: bool
    accounts: list[Account]
    notices: list[Notice]
    written: list[str]


def summarise(connection: Connection, run_id: int, written: list[str]) -> Summary:
    [(simulated,)] = connection.execute("select simulated from results.runs where run_id = ?", [run_id]).fetchall()
    accounts = connection.execute(
        """
        select input_table, step, assessment, map(list(outcome order by row_count desc, outcome),
                                                  list(row_count order by row_count desc, outcome))
        from results.row_accounts where run_id = ?
        group by input_table, step, assessment order by input_table, step <> 'load', step, assessment nulls last
        """,
        [run_id],
    ).fetchall()
    notices = connection.execute(
        "select level, stage, message from results.notices where run_id = ? order by level desc, stage, message",
        [run_id],
    ).fetchall()
    return Summary(
        run_id,
        simulated,
        [Account(table, step, assessment, rows.pop("kept", 0), rows) for table, step, assessment, rows in accounts],
        [Notice(*row) for row in notices],
        written,
    )
