#!/usr/bin/env python3
"""Builds the plugin and its tests against a LAMMPS with Kokkos, and packs all that a run needs.

    tools/archive/pack.py /path/to/lammps/build [-DNAME=VALUE...]

Unpack the archive on a machine that has only the GPU's driver and Python, and run its report.py.
Words that start with -D go to CMake.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

import libraries

CHECKOUT = Path(__file__).resolve().parents[2]
TOP = "martensite-gpu"
LARGE = 50e6  # bytes; beyond this, it says how to make the archive smaller


def cache_of(build: Path) -> dict[str, str]:
    file = build / "CMakeCache.txt"
    if not file.exists():
        sys.exit(f"{build} is no build folder of CMake. Give the one in which LAMMPS was built.")
    return dict(re.findall(r"^([\w-]+):\w+=(.*)$", file.read_text(), re.MULTILINE))


def is_on(value: str) -> bool:
    return value.upper() in ("ON", "YES", "TRUE", "Y", "1")


def build_plugin(source: Path, lammps: Path, build: Path, options: list[str]) -> None:
    jobs = os.environ.get("MARTENSITE_JOBS", str(os.cpu_count()))
    host = [f"-DLAMMPS_SOURCE_DIR={source}", f"-DLAMMPS_BUILD_DIR={lammps}"]
    for words in (
        ["-S", str(CHECKOUT), "-B", str(build), "-DCMAKE_UNITY_BUILD=on", *host, *options],
        ["--build", str(build), "--parallel", jobs],
    ):
        if subprocess.run(["cmake", *words], check=False).returncode != 0:
            sys.exit("The build failed, and its message is above. The same command resumes it.")


def copy_inputs(source: Path, top: Path) -> None:
    """Of LAMMPS's potentials, it takes the splines and those that a test names."""
    unwanted = shutil.ignore_patterns("__pycache__", "log.lammps", "check-*")
    for folder in ("potentials", "examples", "unittest/fixtures"):
        shutil.copytree(CHECKOUT / folder, top / Path(folder).name, ignore=unwanted)
    shutil.copy(CHECKOUT / "LICENSE", top)
    (top / "report.py").symlink_to("examples/09-check-kokkos/report.py")
    texts = (file.read_text() for file in CHECKOUT.glob("unittest/**/*.cpp"))
    named = set(re.findall(r"[\w.-]+\.\w+", " ".join(texts)))
    for file in (source / "potentials").iterdir():
        if file.name in named or file.name.endswith(".meam.spline"):
            shutil.copy(file, top / "potentials")


def fill(top: Path, lmp: Path, build: Path, with_tests: bool) -> None:
    contents = json.loads((build / "kokkos_run.json").read_text())
    programs = [lmp, *([build / "unittest/style_tests"] if with_tests else [])]
    plugin = build / "martensiteplugin.so"
    for program in programs:
        libraries.copy_stripped(program, top / "bin" / ("lmp" if program == lmp else program.name))
    libraries.copy_stripped(plugin, top / plugin.name)
    contents.update(libraries.copy_needs([*programs, plugin], top))
    notes = []
    if "g" not in contents["switches"]:
        contents["environment"].update(MARTENSITE_GPU_KERNEL="1", OMP_PROC_BIND="false")
        notes.append("This LAMMPS is for a CPU. It runs the kernels of a GPU, on one thread.")
    if not with_tests:
        notes.append("The style tests are left out: they need BUILD_SHARED_LIBS and BUILD_MPI.")
    contents["note"] = "\n".join(notes)
    (top / "archive.json").write_text(json.dumps(contents, indent=2))


def write(top: Path, archive: Path) -> None:
    print(f"Compressing {archive}", flush=True)
    with tarfile.open(archive, "x:xz") as packed:
        packed.add(top, TOP)
    size = archive.stat().st_size
    print(f"{archive} has {size / 1e6:.1f} MB. {TOP}/report.py in it tests and times it.")
    if size > LARGE:
        largest = max(top.glob("*/*"), key=lambda file: file.stat().st_size)
        print(
            f"Its largest file is {largest.name}. For a smaller archive, build LAMMPS for one GPU "
            "architecture, with only the packages KOKKOS, PLUGIN, MANYBODY and MEAM."
        )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("lammps", type=Path, help="LAMMPS's build folder")
    parser.add_argument("-o", "--output", type=Path, default=Path(f"{TOP}.tar.xz"))
    parser.add_argument("--build", type=Path, default=Path("build-archive"), help="the plugin's")
    parser.add_argument("-D", action="append", default=[], help=argparse.SUPPRESS)
    options = parser.parse_args()
    lammps, build = options.lammps.resolve(), options.build.resolve()
    if options.output.exists():
        sys.exit(f"{options.output} exists. Delete it, or name another file with -o.")
    if not options.output.parent.is_dir():
        sys.exit(f"There is no folder {options.output.parent}. Make it, or change -o.")

    cache = cache_of(lammps)
    for package in ("KOKKOS", "PLUGIN", "MANYBODY", "MEAM"):
        if not is_on(cache.get(f"PKG_{package}", "")):
            sys.exit(f"The LAMMPS in {lammps} lacks {package}. Build it with -DPKG_{package}=on.")
    lmp = lammps / "_".join(filter(None, ["lmp", cache.get("LAMMPS_MACHINE")]))
    if not lmp.exists():
        sys.exit(f"There is no {lmp}. Finish building LAMMPS first.")
    source = Path(cache["CMAKE_HOME_DIRECTORY"]).parent
    with_tests = all(is_on(cache.get(name, "")) for name in ("BUILD_SHARED_LIBS", "BUILD_MPI"))
    definitions = [f"MARTENSITE_TESTS={'ON' if with_tests else 'OFF'}", *options.D]
    build_plugin(source, lammps, build, [f"-D{definition}" for definition in definitions])
    if not (build / "kokkos_run.json").exists():
        sys.exit("This LAMMPS is too old for the Kokkos forms. Use one of 2025 or later.")

    with TemporaryDirectory(dir=build) as folder:
        top = Path(folder, TOP)
        copy_inputs(source, top)
        fill(top, lmp, build, with_tests)
        write(top, options.output)


if __name__ == "__main__":
    main()
