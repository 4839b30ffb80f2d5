import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def lammps_program():
    if "LAMMPS_BUILD_DIR" not in os.environ:
        pytest.skip("it needs the LAMMPS of ./run test")
    return Path(os.environ["LAMMPS_BUILD_DIR"]) / "lmp"
