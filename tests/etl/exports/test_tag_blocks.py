from tests.etl.mfcl.samples import INI, changed, values_of
from tunaprep.etl.exports.tag_blocks import tag_blocks
from tunaprep.etl.exports.tag_file import GroupKey
from tunaprep.etl.mfcl.ini import read_ini
from tunaprep.etl.settings.mfcl import ModelSettings

UNEVEN = changed(changed(INI, "0 0\n2 1 0", "0 0\n4 1 0"), "0.01 0.01", "0.01 0.03")
GROUPS = [GroupKey("A", 1, 2010, 1), GroupKey("A", 2, 2010, 1), GroupKey("B", 2, 2011, 3)]


def blocks_of(**settings):
    warnings = []
    blocks = tag_blocks(read_ini(values_of(UNEVEN), 2), ModelSettings(**settings), GROUPS, (), warnings)
    return (
        [row[0] for row in blocks.tag_flags],
        blocks.shed_rates,
        [warning.split(" differ")[0] for warning in warnings],
    )


def test_values_that_differed_among_the_old_groups_are_not_levelled_in_silence():
    assert blocks_of() == ([2, 2, 2], (0.01,) * 3, ["Shed rates", "Mixing periods"])


def test_the_settings_win_and_the_first_mixing_rule_that_fits_is_used():
    rules = [{"year": 2011, "quarter": 3, "periods": 5}, {"region": 2, "periods": 3}]
    assert blocks_of(mixing_periods=1, mixing_rules=rules, shed_rate=0) == ([1, 3, 5], (0, 0, 0), [])


def test_a_mixing_rule_that_is_misspelt_or_hidden_by_an_earlier_one_gets_a_warning():
    rules = [{"programme": "C", "periods": 5}, {"region": 2, "periods": 3}, {"programme": "B", "periods": 4}]
    periods, _, warnings = blocks_of(mixing_periods=1, mixing_rules=rules, shed_rate=0)
    assert periods == [1, 3, 3]
    assert [warning.split(" applies")[0] for warning in warnings] == ["Mixing rule 1", "Mixing rule 3"]
