"""What the usage and packaging tests share. They run in the environment of ./run test."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def lmp():
    return Path(os.environ["LAMMPS_BUILD_DIR"]) / "lmp"


@pytest.fixture(scope="session")
def call():
    """Runs a command, and returns all that it printed."""

    def run(*command, fails=False, **options):
        done = subprocess.run(
            [str(word) for word in command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=1200,
            **options,
        )
        assert (done.returncode != 0) == fails, done.stdout[-4000:]
        assert done.returncode >= 0, "ended by a signal\n" + done.stdout[-4000:]
        return done.stdout

    return run


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
