"""A LAMMPS with the plugin, for atoms from outside."""

import ctypes
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from .configuration import Configuration, Placement

GLOBAL, PER_ATOM, LOCAL = 0, 1, 2
SCALAR, VECTOR, ARRAY, ROW_COUNT = 0, 1, 2, 4

# Instances are used again, since LAMMPS leaks a few kilobytes with each that it closes.
_idle: list[Any] = []


class NoParentError(ValueError):
    """The atoms are no reference: a liquid, say."""


class NoPluginError(ValueError):
    """This package is installed for its plots alone."""


def _error_from(text: str) -> ValueError:
    around = r"^ERROR[^:]*: (Cannot define [^:]*: )?|\. If a part of the.*| \(\S+:\d+\).*"
    message = re.sub(around, "", text, flags=re.DOTALL)
    return (NoParentError if "not BCC" in message else ValueError)(message)


@contextmanager
def errors_of_lammps() -> Iterator[None]:
    try:
        yield
    # The module raises nothing more specific.
    except Exception as error:
        raise _error_from(str(error)) from error


def _boundary(atoms: Configuration) -> str:
    return "boundary " + " ".join("p" if wraps else "f" for wraps in atoms.box.periodic)


def _sizes(placement: Placement) -> list[float]:
    """lx ly lz xy xz yz"""
    return list(map(float, placement.cell[(0, 1, 2, 1, 2, 2), (0, 1, 2, 0, 0, 1)]))


def _start_lammps() -> Any:
    with suppress(IndexError):
        return _idle.pop()
    remedy = "Run pip install . in the checkout's root, or use ./run python -m martensite"
    try:
        import lammps

        instance = lammps.lammps(cmdargs=["-screen", "none", "-log", "none", "-nocite"])
    except (ImportError, OSError) as error:
        raise NoPluginError(f"labelling needs the lammps module ({error}). {remedy}") from error
    if not instance.has_style("compute", "crystal/map"):
        raise NoPluginError(f"the lammps module does not find the plugin. {remedy}")
    if instance.extract_setting("world_size") > 1:
        raise ValueError("labelling takes one process. For several, use rerun, as example 03 does")
    return instance


class Instance:
    def __init__(self) -> None:
        self.lammps = _start_lammps()

    def close(self) -> None:
        if self.lammps is not None:
            self.run("clear")
            _idle.append(self.lammps)
            self.lammps = None

    def run(self, *commands: str) -> None:
        # The module's own command() may cut an error's message at 100 bytes.
        library, handle = self.lammps.lib, self.lammps.lmp
        for command in commands:
            library.lammps_command(handle, command.encode())
            if library.lammps_has_error(handle):
                text = ctypes.create_string_buffer(2000)
                library.lammps_get_last_error_message(handle, text, len(text))
                raise _error_from(text.value.decode(errors="replace"))

    def create(self, atoms: Configuration, placement: Placement) -> None:
        """Makes their box, and as many atoms of type 1 in any places. There are three types."""
        lx, ly, lz, xy, xz, yz = _sizes(placement)
        self.run(
            _boundary(atoms),
            "atom_modify sort 0 0",
            f"region box prism 0 {lx!r} 0 {ly!r} 0 {lz!r} {xy!r} {xz!r} {yz!r} units box",
            "create_box 3 box",
            "mass * 1",
            f"create_atoms 1 random {len(atoms.ids)} 1 NULL",
        )

    def change_box(self, atoms: Configuration, placement: Placement) -> None:
        """So that no atom is lost, all are moved to its corner."""
        lx, ly, lz, xy, xz, yz = _sizes(placement)
        self.held("x")[:] = 0
        self.run(
            f"change_box all {_boundary(atoms)} x final 0 {lx!r} y final 0 {ly!r} "
            f"z final 0 {lz!r} xy final {xy!r} xz final {xz!r} yz final {yz!r} units box"
        )

    def held(self, name: str) -> Any:
        """A property of the atoms. Writing to it changes them."""
        return self.lammps.numpy.extract_atom(name)[: self.lammps.extract_setting("nlocal")]

    def array(self, compute: str, kind: int = PER_ATOM) -> Any:
        """LAMMPS's own, which lasts until the compute runs again."""
        with errors_of_lammps():
            return self.lammps.numpy.extract_compute(compute, kind, ARRAY)
