"""CMake says what to pass when the LAMMPS is missing or unsuitable, and follows one that is fit."""

import json
import os
from pathlib import Path

import pytest

SOURCE = Path(os.environ["LAMMPS_SOURCE_DIR"])
HIGHWAY = f"-Dhwy_DIR={os.environ['HWY_DIR']}"


def fake_build(source=SOURCE, includes="", flags="", **settings):
    """The two files of a Makefile build that the configuration reads."""
    folder = Path("fake").resolve()
    (folder / "CMakeFiles/lammps.dir").mkdir(parents=True)
    cache = {"CMAKE_HOME_DIRECTORY": source / "cmake", "PKG_PLUGIN": "ON"} | settings
    (folder / "CMakeCache.txt").write_text("".join(f"{k}:STRING={v}\n" for k, v in cache.items()))
    (folder / "CMakeFiles/lammps.dir/flags.make").write_text(
        f"\nCXX_DEFINES = -DLAMMPS_BIGBIG -Dlammps_EXPORTS\n"
        f'CXX_INCLUDES = -I"{source}/src" {includes}\nCXX_FLAGS = -O2 {flags}\n'
    )
    return [f"-DLAMMPS_SOURCE_DIR={source}", f"-DLAMMPS_BUILD_DIR={folder}"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (list, "No LAMMPS source was found"),
        (lambda: [f"-DLAMMPS_SOURCE_DIR={SOURCE}"], "No LAMMPS build was found"),
        (lambda: fake_build(PKG_PLUGIN="OFF"), "cannot load plugins"),
        (lambda: fake_build(CMAKE_HOME_DIRECTORY="/elsewhere"), "was configured from"),
    ],
)
def test_unsuitable_lammps(call, checkout, options, cause):
    output = " ".join(call("cmake", "-S", checkout, "-B", "build", *options(), fails=True).split())
    assert cause in output
    assert "Pass -DLAMMPS_SOURCE_DIR=" in output


def test_bundled_kokkos_gives_its_headers_and_flags_and_is_not_linked(call, checkout):
    source = Path("lammps with kokkos").resolve()
    for file, text in {
        "cmake/CMakeLists.txt": "",
        "src/lammpsplugin.h": "",
        "src/error.h": "NOLASTLINE",
        "src/version.h": '#define LAMMPS_VERSION "1 Jan 2027"',
        "src/KOKKOS/kokkos_type.h": "ttransform_kkfloat_1d_3_lr",
        "lib/kokkos/KokkosCore_config.h": "\n#define KOKKOS_ENABLE_HIP\n",
    }.items():
        (source / file).parent.mkdir(parents=True, exist_ok=True)
        (source / file).write_text(text)
    options = fake_build(
        source,
        f'-isystem "{source}/lib/kokkos"',
        "-std=c++20 --offload-arch=gfx90a",
        PKG_KOKKOS="ON",
    )

    output = call("cmake", "-S", checkout, "-B", "build", "-G", "Ninja", HIGHWAY, *options)
    assert "Building the Kokkos forms for hip" in output
    commands = json.loads(Path("build/compile_commands.json").read_text())
    (command,) = (c["command"] for c in commands if c["file"].endswith("meam_spline_kokkos.cpp"))
    for expected in (
        "--offload-arch=gfx90a",
        "-std=c++20",
        "-DLAMMPS_BIGBIG",
        f"{source}/lib/kokkos",
    ):
        assert expected in command
    assert "libkokkos" not in Path("build/build.ninja").read_text()
