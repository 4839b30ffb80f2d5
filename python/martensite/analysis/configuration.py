"""Atoms from outside, and their place in a LAMMPS box."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from ..io.arrays import Array, Columns, Integers
from ..io.box import Box, box_around, is_in_lammps_axes, position_names, positions_in
from ..io.frame import Frame
from .chemistry import Species, interstitials_among

SPECIES_COLUMNS = ("type", "element", "typelabel")
LOST = 0.3
"""With a larger share_of_lost_neighbors(), atoms have melted, or are numbered anew."""
_SAMPLES, _IN_BLOCK = 5000, 5000
# The product of the edges' lengths over the volume. It is up to 1.5 within LAMMPS's usual tilts.
_SKEWED = 2.5


def of_types(columns: Columns, types: Sequence[str]) -> NDArray[np.bool_]:
    """`types` are numbers, type labels or elements."""
    chosen = np.zeros(len(columns["id"]), bool)
    for values in (columns[name] for name in SPECIES_COLUMNS if name in columns):
        is_text = values.dtype.kind in "OU"
        chosen |= np.isin(values, types if is_text else [int(t) for t in types if t.isdigit()])
    return chosen


def species_of(atoms: Any) -> Species | None:
    """Of ASE's Atoms, or of what build() gives."""
    return getattr(atoms, "numbers", getattr(atoms, "types", None))


def require_types(frame: Frame, types: Sequence[str]) -> None:
    columns = frame.parse(SPECIES_COLUMNS)
    present = sorted({str(kind) for name in SPECIES_COLUMNS for kind in set(columns.get(name, ()))})
    if absent := [kind for kind in types if kind not in present]:
        raise ValueError(
            f"{frame} has no atom of the type {absent[0]}. It has "
            + (" ".join(present) or "no column type or element")
        )


def _unskewed(cell: Array, periodic: NDArray[np.bool_]) -> Array:
    """The same lattice of images in its shortest edges, if these are far from it. The work on a
    box grows with its surface."""
    if np.linalg.norm(cell, axis=1).prod() < _SKEWED * abs(np.linalg.det(cell)):
        return cell
    from ase.geometry import minkowski_reduce

    reduced = np.array(minkowski_reduce(cell, periodic)[0])
    across = np.linalg.svd(reduced * periodic[:, None])[2][periodic.sum() :]
    reduced[~periodic] = across * np.linalg.norm(reduced[periodic], axis=1).max()
    return reduced


@dataclass(frozen=True)
class Placement:
    """In LAMMPS's axes, in a box at the origin that holds every atom."""

    positions: Array
    cell: Array
    rotation: Array
    """From LAMMPS's axes to the caller's."""


@dataclass(frozen=True)
class Configuration:
    ids: Integers
    """In rising order."""
    positions: Array
    """From the corner of the box."""
    box: Box
    chosen: NDArray[np.bool_]
    """The atoms to analyse."""

    @classmethod
    def checked(
        cls, ids: Any, positions: Array, box: Box, chosen: Any, source: str
    ) -> "Configuration":
        """`chosen` may be None, for all."""
        if np.any(ids[1:] == ids[:-1]):
            raise ValueError(f"{source} has two atoms with one ID")
        if not np.isfinite(positions).all():
            raise ValueError(f"{source} has a position that is not a number")
        is_finite = np.isfinite([*box.cell, box.origin]).all()
        if not (is_finite and np.linalg.matrix_rank(box.cell) == 3):
            raise ValueError(f"{source} has a box without a volume")
        chosen = np.ones(len(ids), bool) if chosen is None else np.asarray(chosen, bool)
        return cls(ids.astype(np.int64), positions, box, chosen)

    @classmethod
    def of(cls, frame: Frame, types: Sequence[str] | None) -> "Configuration":
        if "id" not in frame.names:
            raise ValueError(f"{frame} has no column id, by which atoms are followed. Dump it")
        wanted = position_names(frame.names)
        columns = frame.parse([*wanted, *(SPECIES_COLUMNS if types else ())] if wanted else None)
        if columns["id"].dtype.kind not in "if":
            raise ValueError(f"{frame} has an ID that is not a number")
        positions = positions_in(columns, frame.box, str(frame))
        chosen = of_types(columns, types) if types else None
        return cls.checked(columns["id"], positions, frame.box, chosen, str(frame))

    @classmethod
    def in_memory(cls, atoms: Any, only: ArrayLike | None, name: str) -> "Configuration":
        """From ASE's Atoms, or a tuple (positions, cell, pbc)."""
        try:
            is_ase = hasattr(atoms, "get_positions")
            positions, cell, pbc = (atoms.positions, atoms.cell, atoms.pbc) if is_ase else atoms
            positions, cell = np.array(positions, float), np.array(cell, float)
            periodic = tuple(np.broadcast_to(np.asarray(pbc, bool), 3).tolist())
            cell = np.diag(cell) if cell.shape == (3,) else cell
            if positions.shape[1:] != (3,) or cell.shape != (3, 3):
                raise ValueError(f"their shapes are {positions.shape} and {cell.shape}")
        except (TypeError, ValueError) as error:
            raise ValueError(
                f"{name} must be ASE's Atoms, or a tuple of N x 3 positions, a 3 x 3 cell and the "
                f"periodic directions: {error}"
            ) from error
        if only is not None and np.shape(only) != (len(positions),):
            raise ValueError(f"only needs True or False for each of the {len(positions)} atoms")
        if np.isfinite(positions).all() and np.isfinite(cell).all():
            cell = box_around(positions, cell, periodic).cell
        box = Box(np.zeros(3), cell, periodic)
        own = cls.checked(np.arange(len(positions)) + 1, positions, box, only, name)
        return own.without_interstitials(species_of(atoms)) if only is None else own

    def fields(self, step: int, columns: Columns) -> dict[str, Any]:
        """Those of an Atoms."""
        box = {"cell": self.box.cell, "periodic": self.box.periodic}
        own = {"positions": self.positions, "chosen": self.chosen}
        return {"columns": {"id": self.ids, **columns}, "step": step, **own, **box}

    def with_only(self, kept: NDArray[np.bool_]) -> "Configuration":
        if kept.all():
            return self
        return Configuration(self.ids[kept], self.positions[kept], self.box, self.chosen[kept])

    def without_interstitials(self, species: Species | None) -> "Configuration":
        """They are no longer chosen, unless some atoms were chosen already."""
        if not self.chosen.all() or not (found := interstitials_among(self.positions, species)):
            return self
        return replace(self, chosen=~np.isin(np.asarray(species), found))

    def blocks(self, most: int) -> NDArray[np.bool_]:
        """About so many atoms, in blocks that are spread over the box. A block of the next frame
        has nearly the same ones."""
        across = np.linalg.inv(self.box.cell)
        heights = 1 / np.linalg.norm(across, axis=0)
        edge = np.cbrt(abs(np.linalg.det(self.box.cell)) * _IN_BLOCK / len(self.ids))
        places = np.floor(self.positions @ (across * np.rint(heights / edge).clip(1)))
        # Steps that are irrational put no two blocks in a plane or a row alike.
        return np.asarray(places @ (0.8191725, 0.6710436, 0.5497005) % 1 < most / len(self.ids))

    def _compact_cell(self) -> Array:
        if not any(self.box.periodic):
            return np.asarray(np.eye(3) * abs(self.box.cell).max())
        return _unskewed(self.box.cell, np.array(self.box.periodic))

    def placed(self) -> Placement:
        periodic, cell = self.box.periodic, self._compact_cell()
        # The same lattice of images, but right-handed.
        cell = cell * [[1], [1], [np.sign(np.linalg.det(cell))]]
        scaled = self.positions @ np.linalg.inv(cell)
        rotation = np.eye(3)
        if not is_in_lammps_axes(cell):
            rotation, upper = np.linalg.qr(cell.T)
            rotation *= np.sign(np.diag(upper))
            cell = np.tril(cell @ rotation)

        spans = np.ones(3)
        for k, along in enumerate(scaled.T):
            if periodic[k]:
                along -= np.floor(along)
                continue
            margin = 0.01 * max(np.ptp(along), 1)
            spans[k] = np.ptp(along) + 2 * margin
            along -= along.min() - margin
        return Placement(scaled @ cell, cell * spans[:, None], rotation)

    def places_of(self, ids: Integers) -> Integers:
        """-1 for an ID that is not here."""
        if np.array_equal(ids, self.ids):
            return np.arange(len(ids))
        if len(self.ids) == 0:
            return np.full(len(ids), -1)
        places = np.minimum(np.searchsorted(self.ids, ids), len(self.ids) - 1)
        return np.where(self.ids[places] == ids, places, -1)

    def share_of_lost_neighbors(self, reference: "Configuration") -> float:
        """Of pairs of neighbours in the reference, the share that is now far apart. Diffusion and
        slip do that to a few. Another numbering of the atoms does it to half or more."""
        places = self.places_of(reference.ids)
        known = (places >= 0) & reference.chosen
        before, now = reference.positions[known], self.positions[places[known]]
        if len(before) < 9:
            return 0.0
        some = np.random.default_rng(0).integers(len(before), size=_SAMPLES)
        tree = KDTree(before, balanced_tree=False, compact_nodes=False)
        distances, neighbors = tree.query(before[some], k=range(2, 10))
        cell = self._compact_cell()
        apart = (now[neighbors] - now[some, None]) @ np.linalg.inv(cell)
        apart = (apart - np.rint(apart) * self.box.periodic) @ cell
        return float(np.mean(np.linalg.norm(apart, axis=2) > 2.1 * np.median(distances)))

    def require_numbering_of(self, reference: "Configuration", names: str) -> None:
        lost = self.share_of_lost_neighbors(reference)
        if lost > LOST:
            raise ValueError(
                f"{names} do not number their atoms alike: {lost:.0%} of the reference's "
                "neighbours are far apart. A crystal that is made again on other ranks gets other "
                "IDs, and long diffusion or melting looks the same. Give a reference from the run "
                "itself, or none"
            )
