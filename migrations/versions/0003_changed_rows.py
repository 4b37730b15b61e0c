"""Let a run store only the rows of a bulky table that it changes, and count seven more tables as bulky."""

from typing import Any

from alembic import op

revision = "0003"
down_revision = "0002"

_NEWLY_BULKY = (
    "findings",
    "fish_fates",
    "growth_increments",
    "recaptures",
    "recoveries",
    "release_corrections",
    "reporting_draws",
)
_ALREADY_BULKY = (
    "adjusted_catch",
    "composition_residuals",
    "event_corrections",
    "fish_corrections",
    "length_frequencies",
    "predicted_composition",
    "release_records",
    "released_fish",
    "review_records",
    "runs_tests",
    "set_composition",
    "ss3_originals",
    "tagger_bin_corrections",
    "tagger_bin_draws",
    "tagger_coefficients",
)


def _execute(sql: str) -> Any:
    """Past SQLAlchemy, which would take a colon in a user's name for a parameter."""
    return op.get_bind().exec_driver_sql(sql)


def _move_to_store() -> list[str]:
    """Returns the statements that make the users' indexes again."""
    moving = f"database_name = current_database() and schema_name = 'results' and table_name in {_NEWLY_BULKY}"
    indexes = _execute(f"select table_name, sql from duckdb_indexes() where {moving}").fetchall()
    for name, definition in _execute(f"select table_name, sql from duckdb_tables() where {moving}").fetchall():
        _execute(definition.replace(f"results.{name}", f"result_store.{name}", 1))
        _execute(f"""
            insert into result_store.{name} from results.{name};
            insert into result_store.uses select distinct '{name}', run_id, run_id from results.{name};
            drop table results.{name}
        """)
    return [sql.replace(f" ON results.{name}", f" ON result_store.{name}", 1) for name, sql in indexes]


def upgrade() -> None:
    users_indexes = _move_to_store()
    for name in (*_NEWLY_BULKY, *_ALREADY_BULKY):
        _execute(f"""
            alter table result_store.{name} add column stored_by bigint;
            alter table result_store.{name} add column dropped_by bigint;
            update result_store.{name} set stored_by = run_id;
            create or replace view results.{name} as
            select uses.run_id, stored.* exclude (run_id, stored_by, dropped_by)
            from result_store.{name} as stored inner join result_store.uses on stored.stored_by = uses.stored_by
            where uses.table_name = '{name}' and stored.run_id <= uses.run_id
            and (stored.dropped_by is null or uses.run_id < stored.dropped_by)
        """)
    for sql in users_indexes:
        _execute(sql)
