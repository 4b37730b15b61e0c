"""The manual's cron line and systemd units, as they are printed there."""

import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, copy_project

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")

BARE_ENVIRONMENT = {"PATH": "/usr/bin:/bin"}


@pytest.fixture
def examples(project, tmp_path):
    copy_project(project, tmp_path / "tuna")
    program = tmp_path / "tunaprep"
    program.write_text(f'#!/bin/sh\nPYTHONPATH={shlex.quote(str(ROOT))} exec "{sys.executable}" -m tunaprep "$@"\n')
    program.chmod(0o755)
    page = (ROOT / "docs" / "operations.md").read_text(encoding="utf-8")
    page = page.replace("/opt/tunaprep/bin/tunaprep", str(program)).replace("/srv/tuna", str(tmp_path / "tuna"))
    return lambda language: re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def run(*command):
    return subprocess.run(command, env=BARE_ENVIRONMENT, cwd="/", capture_output=True, text=True, check=False)


def test_cron_is_silent_unless_the_refresh_fails(examples, tmp_path):
    [line] = examples("cron")
    command = line.split(maxsplit=5)[5]
    assert "%" not in command  # cron would take it for the end of the line

    quiet = run("/bin/sh", "-c", command)
    assert quiet.stdout + quiet.stderr == ""
    assert json.loads((tmp_path / "tuna" / "last.json").read_text())["status"] == "unchanged"

    (tmp_path / "tuna" / "tunaprep.toml").write_text("sede = 1")
    assert "Did you mean seed?" in run("/bin/sh", "-c", command).stdout


def test_the_services_command_refreshes_the_project(examples):
    [command] = re.findall("ExecStart=(.*)", examples("ini")[0])
    finished = run(*shlex.split(command))
    assert (finished.returncode, finished.stdout) == (0, "Nothing has changed since run 1.\n")


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd")
def test_systemd_accepts_the_units(examples, tmp_path):
    units = [tmp_path / "tunaprep.service", tmp_path / "tunaprep.timer"]
    for path, text in zip(units, examples("ini"), strict=True):
        path.write_text(text)
    verified = run("systemd-analyze", "verify", *units)
    assert (verified.returncode, "tunaprep." in verified.stderr) == (0, False), verified.stderr
