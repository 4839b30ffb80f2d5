"""Finds and copies the shared libraries that programs need on a machine that has none of them."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

# These must match the kernel of the machine that runs them.
DRIVER = re.compile(r"lib(cuda|nvidia-.*)\.so")
# The driver links these parts of the C library, which must match the packed one.
PARTS_OF_LIBC = ("libdl.so.2", "libm.so.6", "libpthread.so.0", "librt.so.1")
# Open MPI on one rank, with no daemon and no network.
ONE_RANK = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self", "OMPI_MCA_ess_singleton_isolated": "1"}
START_MPI = """
import ctypes, sys
mpi = ctypes.CDLL(sys.argv[1], ctypes.RTLD_GLOBAL)
mpi.MPI_Init(None, None)
print(open("/proc/self/maps").read())
mpi.MPI_Finalize()
"""


def output_of(*words: str | Path, **environment: str) -> str:
    done = subprocess.run(
        words, env={**os.environ, **environment}, capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{words[0]} failed while packing:\n{done.stdout[-1000:]}{done.stderr}")
    return done.stdout


def copy_stripped(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    output_of("strip", "--strip-debug", "-o", target, source)
    target.chmod(0o755)


def linked_by(file: Path) -> dict[str, Path]:
    """By the name under which each is looked for. The loader is among them."""
    found = {}
    for name, path in re.findall(
        r"^\t(.+?)(?: => (.+?))?(?: \(0x.*)?$", output_of("ldd", file), re.M
    ):
        if DRIVER.match(name) or (not path and "/" not in name):
            continue
        if path == "not found":
            sys.exit(f"{file} needs {name}. Load the modules that LAMMPS was built with.")
        found[Path(name).name] = Path(path or name)
    return found


def components_of(mpi: Path) -> set[Path]:
    """The parts that Open MPI loads only when it starts, which no linker lists."""
    maps = output_of(sys.executable, "-c", START_MPI, mpi, **ONE_RANK)
    return set(map(Path, re.findall(r" (/.*/(?:pmix_)?mca_\w+\.so)$", maps, re.MULTILINE)))


def copy_needs(files: list[Path], top: Path) -> dict[str, Any]:
    """Fills the archive's folders lib and mpi, and returns what archive.json says of them."""
    needed: dict[str, Path] = {}
    for file in files:
        needed.update(linked_by(file))
    for mpi in [path for name, path in needed.items() if name.startswith("libmpi.so")]:
        for component in components_of(mpi):
            kind = "pmix" if "pmix" in component.parent.name else "ompi"
            copy_stripped(component, top / "mpi" / kind / component.name)
            needed.update(linked_by(component))
    needed.update({name: needed["libc.so.6"].with_name(name) for name in PARTS_OF_LIBC})

    loader = next(name for name in needed if re.match(r"ld(-|64\.)", name))
    for name, path in needed.items():
        copy_stripped(path, top / "lib" / name)
    return {
        "loader": loader,
        "environment": dict(ONE_RANK),
        "folders": {
            "OMPI_MCA_mca_base_component_path": "mpi/ompi",
            "PMIX_MCA_mca_base_component_path": "mpi/pmix",
        },
    }
