"""The LAMMPS of `pip install lammps`."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

import martensite as ms

# It reaches each header that the wheel lacks: the second force call, migration and a flip.
SCRIPT = """
pair_style meam/spline/opt
pair_coeff * * Ti.meam.spline Ti
compute v all bcc/hcp/variant
fix 1 all npt/piola 700 700 0.1 1 shape diagonal strain xx 1 1 strain xy 0 0.7
thermo_style custom step pe xy c_v[*]
thermo 20
run 100
"""


@pytest.fixture(scope="module")
def wheel(call, bare, tmp_path_factory):
    """The bin folder of an environment that has it."""
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "venv", folder, env=bare)
    call(folder / "bin/pip", "install", "lammps==2025.7.22.*", "mpich", env=bare)
    return folder / "bin"


def test_refuses_a_plugin_that_was_built_for_another_lammps(call, bare, plugin, wheel):
    output = call(
        wheel / "lmp", input=f"plugin load '{plugin}'\nprint went-on\n", env=bare, fails=True
    )
    assert "version: built for 4 Feb 2025, found 22 Jul 2025" in output
    assert "MPI: built for Open MPI, found MPICH" in output
    assert "went-on" not in output


def test_plugin_built_for_it_loads_by_itself_and_gives_the_same_results(
    call, checkout, bare, lmp, titanium, wheel
):
    options = (
        f"-DLAMMPS_PYTHON={wheel / 'python'}",
        f"-DLAMMPS_SOURCE_DIR={os.environ['LAMMPS_SOURCE_DIR']}",
        f"-Dhwy_DIR={os.environ['HWY_DIR']}",
        "-DCMAKE_CXX_FLAGS_RELEASE=-O0",
    )
    call("cmake", "-S", checkout, "-B", "build", "-G", "Ninja", *options, env=bare)
    call("cmake", "--build", "build", env=bare)
    call(wheel / "pip", "install", "build/wheel", env=bare)

    Path("in.sheared").write_text(titanium + SCRIPT)
    call(lmp, "-in", "in.sheared", "-log", "own.log")
    call(wheel / "lmp", "-in", "in.sheared", "-log", "program.log", env=bare)
    module = "import lammps; lammps.lammps(cmdargs=['-log', 'module.log']).file('in.sheared')"
    call(wheel / "python", "-c", module, env=bare | {"LD_LIBRARY_PATH": str(wheel.parent / "lib")})

    # The wheel also has pair styles that Heun must refuse, which the other hosts lack.
    noisy = "pair_style dpd 700 4 1\npair_coeff * * 0.1 0.1\ncomm_modify vel yes\nrun 1\n"
    output = call(wheel / "lmp", input=titanium + SCRIPT + noisy, env=bare, fails=True)
    assert "pair style dpd cannot be called twice" in output

    own = ms.read_log("own.log")
    assert own["Xy"][-1] < 0
    for log in ("program.log", "module.log"):
        for name in ("PotEng", "Xy", "c_v[8]"):
            np.testing.assert_allclose(ms.read_log(log)[name], own[name], rtol=1e-6)
