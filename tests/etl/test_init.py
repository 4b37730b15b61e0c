import re
import tomllib

from tests.support import tunaprep
from tunaprep.etl.settings.root import Settings


def test_init_makes_settings_templates_and_an_empty_inputs_folder(tmp_path):
    assert tunaprep("init", tmp_path).status == 0
    assert list((tmp_path / "inputs").iterdir()) == []
    assert (tmp_path / "templates" / "releases.csv").read_text().startswith("tag_number,second_tag_number,")
    assert list(Settings.model_validate(tomllib.loads((tmp_path / "tunaprep.toml").read_text())).assessments) == ["skj"]


def test_every_example_in_the_settings_is_valid(tmp_path):
    tunaprep("init", tmp_path)
    examples = re.sub(r"^#(?=\S|  )", "", (tmp_path / "tunaprep.toml").read_text(), flags=re.MULTILINE)
    assert list(Settings.model_validate(tomllib.loads(examples)).assessments) == ["skj", "bet", "yft"]


def test_neither_init_nor_demo_overwrites_a_project(tmp_path):
    (tmp_path / "tunaprep.toml").write_text("seed = 7")
    assert [tunaprep(command, tmp_path).status for command in ("init", "demo")] == [2, 2]
    assert (tmp_path / "tunaprep.toml").read_text() == "seed = 7"
