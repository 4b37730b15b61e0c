import duckdb
import numpy as np
import pandas as pd
import pytest

from tunaprep.etl.errors import InvariantError
from tunaprep.etl.warehouse.frames import create_table, read_frame
from tunaprep.schemas.table import Column, Role, Table

LISTS = Table("lists", Role.LOADED, "Lists.", (Column("draws", "reals", "Draws.", nullable=False, minimum=0),))


@pytest.fixture
def connection():
    with duckdb.connect() as connection:
        yield connection.execute("create schema raw")


def test_a_list_comes_back_from_the_warehouse_in_its_order(connection):
    create_table(connection, LISTS, pd.DataFrame({"draws": [np.array([0.75, 0.25])]}))
    assert read_frame(connection, LISTS)["draws"][0].tolist() == [0.75, 0.25]


@pytest.mark.parametrize("cell", [np.array([1, np.nan]), np.array([1, -0.5]), None])
def test_one_bad_element_or_a_missing_list_is_refused(connection, cell):
    with pytest.raises(InvariantError):
        create_table(connection, LISTS, pd.DataFrame({"draws": [np.ones(2), cell]}))
