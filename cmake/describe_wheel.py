"""Prints, as a CMake list, what LammpsWheel.cmake needs to know of the lammps wheel."""

from importlib import metadata
from pathlib import Path


def folder_of(package: str, file: str) -> Path:
    path = next(path for path in metadata.files(package) or [] if path.name == file)
    return Path(path.locate()).resolve().parent


print(
    metadata.version("lammps"),
    folder_of("lammps", "liblammps.so"),
    folder_of("mpich", "mpi.h"),
    folder_of("mpich", "libmpi.so.12"),
    sep=";",
)
