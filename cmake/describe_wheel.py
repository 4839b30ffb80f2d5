"""Prints, as a CMake list, what LammpsWheel.cmake needs to know of the lammps wheel."""

import ctypes
from importlib import metadata
from pathlib import Path

from lammps import lammps


def folder_of(package: str, file: str) -> Path:
    path = next(path for path in metadata.files(package) or [] if path.name == file)
    return Path(path.locate()).resolve().parent


# The wheel's library does not know where its MPI is.
ctypes.CDLL(str(folder_of("mpich", "libmpi.so.12") / "libmpi.so.12"), ctypes.RTLD_GLOBAL)
instance = lammps(cmdargs=["-screen", "none", "-log", "none"])
if instance.version() < 20250204:
    raise SystemExit(f"The wheel's LAMMPS, {instance.version()}, is too old.")
print(
    instance.extract_global("lammps_version"),
    metadata.version("lammps"),
    folder_of("lammps", "pointers.h"),
    folder_of("mpich", "mpi.h"),
    sep=";",
)
