from itertools import product

import pandas as pd
import pytest

from tests.support import SHARED, needs_shared

SETTINGS = '[inputs.catch]\npath = "inputs/*.csv"'
COARSE = {"latitudes": [2.5], "longitudes": [152.5, 157.5]}


def catch(years=(2015,), latitudes=(0.5, 1.5), longitudes=(150.5, 156.5), **cells):
    rows = pd.DataFrame(product(years, latitudes, longitudes), columns=["year", "latitude", "longitude"])
    columns = {"quarter": 1, "flag": "JP", "skj_t": 9, "yft_t": 2, "bet_t": 1} | cells
    return rows.assign(**{name: cell for name, cell in columns.items() if cell is not None}).to_csv(index=False)


def doubled(loaded):
    rows = loaded.rows("source_warnings", "notice_id", "source_file", "message", "effect")
    return [row[1:] for row in rows if row[0] == "catch_read_twice"]


@pytest.mark.parametrize(
    "second",
    [
        catch(skj_t=10),
        catch(**COARSE),
        catch(quarter=None, month=3),
        catch(quarter=None),
        catch(flag="ALL"),
        catch(set_type="log"),
        catch(yft_t=0, bet_t=""),
    ],
    ids=["revised", "5 degrees", "by month", "by year", "no flags", "by set type", "one species"],
)
def test_the_same_catch_in_another_form_is_a_warning(read, second):
    [(file, message, _)] = doubled(read({"a.csv": catch(), "b.csv": second}, SETTINGS))
    assert file == "inputs/b.csv"
    assert "as inputs/a.csv, in 2015, and" in message


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (catch(), catch(years=[2016])),
        (catch(), catch(quarter=None, month=4)),
        (catch(), catch(flag="KR")),
        (catch(), catch(latitudes=[3.5, 4.5])),
        (catch(fleet="domestic"), catch(fleet="distant")),
        (catch(set_type="log"), catch(set_type="unassociated")),
        (catch(yft_t=0, bet_t=0), catch(skj_t=0)),
        (catch(), catch(years=[])),
        (catch(latitudes=[""]), catch(latitudes=[""], skj_t=3)),
        (catch(longitudes=range(131, 151)), catch(longitudes=range(150, 170))),
    ],
    ids=["year", "month", "flag", "cell", "fleet", "set type", "species", "no rows", "no positions", "a border"],
)
def test_files_that_divide_the_catch_are_not(read, first, second):
    assert doubled(read({"a.csv": first, "b.csv": second}, SETTINGS)) == []


def test_longitudes_are_the_same_on_either_scale(read):
    assert doubled(read({"a.csv": catch(longitudes=[-170.5]), "b.csv": catch(longitudes=[189.5])}, SETTINGS))


def test_one_year_in_both_of_two_long_series_is_found_and_measured(read):
    files = {"a.csv": catch(years=range(1986, 2006)), "b.csv": catch(years=range(2005, 2025))}
    [(_, message, effect)] = doubled(read(files, SETTINGS))
    assert "in 2005, and" in message
    assert effect == 1 / 40


def test_a_file_of_all_years_is_measured_against_every_yearly_file(read):
    files = {f"{year}.csv": catch(years=[year]) for year in (2013, 2014, 2015)}
    [(_, message, effect)] = doubled(read(files | {"all.csv": catch(years=range(2011, 2016))}, SETTINGS))
    assert "as inputs/2013.csv and 2 more, in 2013 to 2015, and" in message
    assert effect == 3 / 8


@needs_shared
def test_wcpfcs_two_resolutions_are_the_same_catch(read):
    files = {path.name: path.read_bytes() for path in (SHARED / "data" / "wcpfc").glob("*.zip")}
    [(_, message, _)] = doubled(read(files, '[inputs.catch]\npath = "inputs/*.zip"'))
    assert " to 2022, and" in message
