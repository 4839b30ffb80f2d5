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
        "src/compute.h": "is_initialized",
        "src/error.h": "NOLASTLINE",
        "src/version.h": '#define LAMMPS_VERSION "1 Jan 2027"',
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
    (command,) = (c["command"] for c in commands if c["file"].endswith("meam_spline_opt.cpp"))
    assert "--offload-arch" not in command
    assert "libkokkos" not in Path("build/build.ninja").read_text()


HELP = """Large-scale Atomic/Molecular Massively Parallel Simulator - 4 Feb 2025

MPI v3.1: Open MPI v4.1.4

-DLAMMPS_BIGBIG

Installed packages:

MANYBODY PLUGIN

List of individual style options
"""


def fake_program(text):
    Path("help").write_text(text)
    Path("lmp").write_text(f"#!/bin/sh\ncat '{Path('help').resolve()}'\n")
    Path("lmp").chmod(0o755)
    return f"-DLAMMPS_EXECUTABLE={Path('lmp').resolve()}"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (HELP, "command not found", "-DLAMMPS_LAUNCHER"),
        ("4 Feb 2025", "23 Jun 2022 - Update 4", "is too old"),
        (" PLUGIN", "", "cannot load plugins"),
        ("4 Feb 2025", "29 Aug 2024", "Give the matching source"),
        ("Open MPI v4.1.4", "MPICH Version: 4.3", "-DMPI_CXX_HEADER_DIR"),
    ],
)
def test_unsuitable_program(call, checkout, old, new, cause):
    options = (fake_program(HELP.replace(old, new)), f"-DLAMMPS_SOURCE_DIR={SOURCE}")
    output = call("cmake", "-S", checkout, "-B", "build", *options, fails=True)
    assert cause in " ".join(output.split())


def test_release_without_a_wheel_needs_its_source(call, checkout):
    output = call("cmake", "-S", checkout, "-B", "build", fake_program(HELP), fails=True)
    assert "add -DLAMMPS_SOURCE_DIR=" in " ".join(output.split())

    call("cmake", "-S", checkout, "-B", "build", HIGHWAY, f"-DLAMMPS_SOURCE_DIR={SOURCE}")
    commands = Path("build/compile_commands.json").read_text()
    assert "-DLAMMPS_BIGBIG" in commands
    assert "openmpi" in commands


def test_kokkos_compiler_wrapper_is_passed_over(call, checkout):
    wrapper = Path("nvcc_wrapper").resolve()
    wrapper.write_text('#!/bin/sh\nhost_compiler=${NVCC_WRAPPER_DEFAULT_COMPILER:-"c++"}\nexit 1\n')
    wrapper.chmod(0o755)
    call("cmake", "-S", checkout, "-B", "build", HIGHWAY, *fake_build(CMAKE_CXX_COMPILER=wrapper))
    commands = json.loads(Path("build/compile_commands.json").read_text())
    assert {Path(entry["command"].split()[0]).name for entry in commands} == {"c++"}


def test_plugin_without_its_entry_point_fails_the_build(call, checkout):
    call("c++", "-shared", "-x", "c++", "-", "-o", "empty.so", input="int nothing;")
    script = checkout / "cmake/CheckPlugin.cmake"
    output = call("cmake", "-DPLUGIN=empty.so", "-DNM=nm", "-P", script, fails=True)
    assert "lammpsplugin_init" in output
    assert not Path("empty.so").exists()
