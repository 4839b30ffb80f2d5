"""Evaluates the variant computes on atoms from outside, against a reference."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..crystallography.variants import Product
from ..io.arrays import Array, Integers
from .configuration import Configuration, Placement
from .instance import (
    ARRAY,
    GLOBAL,
    ROW_COUNT,
    SCALAR,
    VECTOR,
    Instance,
    NoParentError,
    errors_of_lammps,
)
from .rows import Rows

THRESHOLDS = ("d2max", "shuffle", "distortion", "omega", "angle")
Keywords = Mapping[str, float]

_CHOSEN, _OTHER, _LOST = 1, 2, 3
_LIKENESSES = (None, "orthorhombic", "b19prime", "fcc")


class Analyser:
    """LAMMPS numbers the atoms of the reference from 1, in the order of their own IDs."""

    def __init__(
        self, reference: Configuration, product: Product, keywords: Keywords, renews: bool = False
    ) -> None:
        if unknown := set(keywords) - {*THRESHOLDS, "lattice"}:
            raise ValueError(f"{unknown.pop()} is no threshold. They are {', '.join(THRESHOLDS)}")
        words = {key: f"{key} {float(value)!r}" for key, value in keywords.items()}
        self._angle = words.pop("angle", "")
        # Each frame is an even step. The reference's own is an odd one, and so is not renewed.
        self._keywords = " ".join([*words.values(), "renew 2" * renews])
        self.product = product
        self._host = Instance()
        self.astray = 0.0
        """The share of the chosen atoms that has left the reference."""
        try:
            self._take(reference)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._host.close()

    def _take(self, reference: Configuration) -> None:
        if not reference.chosen.any():
            raise NoParentError("the reference has no atoms")
        self.close()
        self._host = Instance()
        self.reference, self._ids, self._step, self._compute = reference, reference.ids, 1, ""
        placement = reference.placed()
        self._host.create(reference, placement)
        self._host.run("group chosen type 1", "reset_timestep 1")
        self._place(reference, placement)
        is_turned = not np.array_equal(placement.rotation, np.eye(3))
        directions = " ".join(map(repr, placement.rotation[:2].ravel().tolist()))
        self._define("variant", f"axes {directions}" * is_turned)

    def _define(self, compute: str, axes: str) -> None:
        self._host.run(
            f"compute {compute} chosen {self.product.style} orient auto {axes} {self._keywords}",
            *["uncompute micro", "uncompute phases", f"uncompute {self._compute}"]
            * bool(self._compute),
            f"compute micro chosen bcc/hcp/microstructure {compute} {self._angle}",
            f"compute phases chosen bcc/hcp/microstructure {compute} boundaries no",
        )
        self._compute = compute
        self._read_grains()

    def _read_grains(self) -> None:
        def entry(kind: int, row: int = 0, column: int = 0) -> Any:
            fix = f"{self._compute}_MARTENSITE_SITES"
            return self._host.lammps.extract_fix(fix, GLOBAL, kind, row, column)

        rows = range(entry(ROW_COUNT))
        grains = np.array([[entry(ARRAY, row, k) for k in range(11)] for row in rows])
        self.parents: Integers = grains[:, 0].astype(np.int64)
        """For each grain, the parents that fit it equally well."""
        self.lattice_constants: Array = grains[:, 1]
        self._to_cubic, self._then = grains[:, 2:].reshape(-1, 3, 3), self._now
        self._renewals = entry(SCALAR)

    def _place(self, atoms: Configuration, placement: Placement) -> None:
        """`atoms` has all that LAMMPS holds."""
        places = atoms.places_of(self._ids[self._host.held("id") - 1])
        self._host.held("x")[:] = placement.positions[places]
        self._now = placement.rotation
        self._rows = np.full(len(atoms.ids), -1)
        self._rows[places] = np.arange(len(places))
        types = np.where(atoms.chosen[places], _CHOSEN, _OTHER)
        if not np.array_equal(types, self._host.held("type")):
            self._host.held("type")[:] = types
            self._host.run("group chosen clear", f"group chosen type {_CHOSEN}")

    def _keep_only(self, atoms: Configuration) -> None:
        is_here = atoms.places_of(self._ids) >= 0
        is_kept = is_here[self._host.held("id") - 1]
        if is_kept.sum() < (atoms.places_of(self.reference.ids) >= 0).sum():
            # An atom is back, and only the reference knows its site.
            self._take(self.reference)
            is_kept = atoms.places_of(self._ids) >= 0
        if not is_kept.all():
            self._host.held("type")[~is_kept] = _LOST
            self._host.run(f"group lost type {_LOST}", "delete_atoms group lost compress no")

    def load(self, atoms: Configuration) -> bool:
        """Makes these the atoms to analyse. True if that has renewed the reference."""
        if atoms is not self.reference or self._step > 1:
            if (self.reference.places_of(atoms.ids) < 0).all():
                self._rows, self.astray = np.full(len(atoms.ids), -1), 0.0
                return False
            self._keep_only(atoms)
            placement = atoms.placed()
            self._step += 2 - self._step % 2
            self._host.change_box(atoms, placement)
            self._host.run(f"reset_timestep {self._step}")
            self._place(atoms, placement)

        with errors_of_lammps():
            self.astray = self._host.lammps.extract_compute(self._compute, GLOBAL, SCALAR)
        fix = f"{self._compute}_MARTENSITE_SITES"
        if self._host.lammps.extract_fix(fix, GLOBAL, SCALAR) == self._renewals:
            return False
        self._read_grains()
        self.reference = atoms.with_only(self._rows >= 0)
        return True

    def adopt(self, atoms: Configuration) -> None:
        """Makes these atoms the reference, in the cubic axes that they have had so far."""
        self.load(atoms)
        self._define(f"{self._compute}_", f"axes c_{self._compute}")
        self.reference = atoms.with_only(self._rows >= 0)

    @property
    def likeness(self) -> str | None:
        """What most of the loaded atoms look like, if that is not the product."""
        fix = f"{self._compute}_MARTENSITE_SITES"
        return _LIKENESSES[int(self._host.lammps.extract_fix(fix, GLOBAL, VECTOR, 0))]

    def rows(self, computes: Iterable[str]) -> Rows:
        """Of "variant", "micro" and "phases". An atom that the reference lacks is undefined."""
        arrays = {
            name: self._host.array(self._compute if name == "variant" else name)
            for name in computes
        }
        return Rows(
            self._rows, arrays, self._ids, self._to_cubic, self._then, self._now, self.product
        )
