import numpy as np
import pandas as pd
import pytest
from pandera.errors import SchemaError, SchemaErrors

from tunaprep.schemas.catalogue import tables
from tunaprep.schemas.checks import check
from tunaprep.schemas.fields import GEAR, SPECIES
from tunaprep.schemas.table import Column, Role, Table, count, proportion

TABLE = Table(
    "rates",
    Role.RESULT,
    "One row per flag.",
    (Column("flag", "text", "Flag.", allowed=("JP", "KR")), count("tags", "Tags."), proportion("rate", "Rate.")),
    key=("flag",),
)
GOOD = pd.DataFrame({"rate": [0, 1], "tags": [1.0, 2.0], "flag": ["JP", "KR"]})


def test_a_good_frame_gets_the_defined_order_and_types():
    assert check(GOOD, TABLE).dtypes.astype(str).to_dict() == {"flag": "str", "tags": "int64", "rate": "float64"}


@pytest.mark.parametrize(
    "frame",
    [
        GOOD.assign(rate=[0.5, 1.01]),
        GOOD.assign(rate=[0.5, np.nan]),
        GOOD.assign(tags=[1, None]),
        GOOD.assign(tags=[1, -1]),
        GOOD.assign(flag="JP"),
        GOOD.assign(flag=["JP", "US"]),
        GOOD.assign(extra=1),
        GOOD.drop(columns="rate"),
    ],
)
def test_a_frame_that_breaks_the_definition_is_refused(frame):
    with pytest.raises((SchemaError, SchemaErrors)):
        check(frame, TABLE)


def test_a_fraction_is_never_rounded_into_a_count():
    with pytest.raises(TypeError):
        check(GOOD.assign(tags=[1, 1.5]), TABLE)


def test_codes_are_known_by_spcs_letters_and_by_name():
    assert [SPECIES.normalise(code) for code in ("s", " Yellowfin  tuna", "B", "alb")] == ["SKJ", "YFT", "BET", "ALB"]
    assert [GEAR.normalise(code) for code in ("S", "p", "Longline", "hl")] == ["PS", "PL", "LL", "HL"]


@pytest.mark.parametrize("role", Role)
def test_keys_name_columns_and_no_column_is_repeated(role):
    for table in tables(role).values():
        names = [column.name for column in table.stored_columns]
        assert len(set(names)) == len(names), table.name
        assert set(table.key) <= set(names), table.name
