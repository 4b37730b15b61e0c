import pytest

from tunaprep.etl.errors import InputError
from tunaprep.etl.quality.rule_files import read_rule, run_rule

HEADER = "-- table: recoveries\n"


@pytest.fixture
def rule_from(tmp_path):
    def read(text, name="mine.sql"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_rule(tmp_path / name, f"rules/{name}", {"recoveries.on_land"})

    return read


def test_the_opening_comment_describes_the_rule(rule_from):
    rule = rule_from(
        "\ufeff-- Too small:\r\n-- for the gear.\r\n-- Table: Recoveries\r\n-- threshold: 60 cm\r\nselect 1"
    )
    assert (rule.rule_id, rule.severity) == ("recoveries.mine", "warning")
    assert (rule.description, rule.threshold) == ("Too small: for the gear.", "60 cm")


def test_a_rule_is_plain_sql_and_its_findings_get_their_rows(raw, rule_from):
    sql = "select record_id, '{{ 1 + 1 }}; ?' as Detail, gear from raw.recoveries where longitude = 150; -- done"
    found = run_rule(raw, rule_from(HEADER + sql))
    assert found[["source_row", "detail"]].to_numpy().tolist() == [[3, "{{ 1 + 1 }}; ?"], [5, "{{ 1 + 1 }}; ?"]]


@pytest.mark.parametrize(
    "sql",
    [
        "delete from raw.recoveries returning record_id",
        "select 1 as record_id; delete from raw.recoveries",
        "commit; drop table raw.recoveries",
        "select nextval('counter') as record_id",
    ],
)
def test_a_rule_cannot_change_the_warehouse(raw, rule_from, sql):
    raw.execute("create sequence counter")
    with pytest.raises(InputError, match=r"^rules/mine\.sql: "):
        run_rule(raw, rule_from(HEADER + sql))
    assert raw.sql("select count(*), nextval('counter') from raw.recoveries").fetchall() == [(3, 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("select 1 as record_id", "-- table: recoveries"),
        (HEADER + "-- severity: fatal\nselect 1 as record_id", "severity is 'fatal'"),
        (HEADER, "exactly one SELECT"),
        (HEADER + "selec 1", "syntax error"),
        (HEADER + "select record_id from raw.recoverys", "recoverys"),
        (HEADER + "select tag_number from raw.recoveries", "no column record_id"),
        (HEADER + "select gear as record_id from raw.recoveries", "Could not convert"),
        (HEADER + "select 99 as record_id", r"\(99\) that is not in raw.recoveries"),
        (HEADER + "select null as record_id", "not in raw.recoveries"),
        (b"-- caf\xe9\n", "not UTF-8"),
    ],
)
def test_a_broken_rule_is_named(raw, rule_from, text, message):
    with pytest.raises(InputError, match=rf"^rules/mine\.sql: .*{message}"):
        run_rule(raw, rule_from(text))


def test_a_rule_may_not_take_the_name_of_another(rule_from):
    with pytest.raises(InputError, match=r"already a rule recoveries\.on_land"):
        rule_from(HEADER + "select 1 as record_id", "On_Land.sql")
