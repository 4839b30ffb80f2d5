"""A slice of a microstructure as an orientation map, which EBSD tools read."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..analysis.crystallites import crystallite_table, mean_c_over_a
from ..analysis.microstructure import Microstructure
from ..analysis.observe import Observation
from ..analysis.oriented import OrientedAnalysis
from ..crystallography.phases import (
    BCC,
    HCP,
    IDEAL_C_OVER_A,
    MONOCLINIC_PHASE,
    OMEGA_PHASE,
    ORTHORHOMBIC_PHASE,
    STRUCTURES,
    Phase,
)
from ..crystallography.rotations import inverse
from ..crystallography.variants import OTHER, Product
from ..io.files import File
from .drawing import axes_facing


def _orix_phase(phase: Phase, name: str, cell: Sequence[float]) -> Any:
    from diffpy.structure import Lattice, Structure
    from orix import crystal_map

    # For these the point group, since orix would put a unique axis along z.
    point_group = {MONOCLINIC_PHASE: "121", ORTHORHOMBIC_PHASE: "mmm"}.get(phase)
    space_group = None if point_group else phase.space_group
    angles = (90, 97.8 if phase is MONOCLINIC_PHASE else 90, 120 if phase.is_hexagonal else 90)
    return crystal_map.Phase(
        name, space_group, point_group, Structure(lattice=Lattice(*cell, *angles))
    )


def _phases(distance: float, present: set[int], product: Product) -> dict[int, Any]:
    """With the ideal axial ratios or NiTi's, and this distance between nearest neighbours."""
    a0, phases = BCC.a_per_distance * distance, {}
    cells = {
        HCP: distance * np.array([1, 1, IDEAL_C_OVER_A]),
        OMEGA_PHASE: (2**0.5 * a0, 2**0.5 * a0, distance),
        MONOCLINIC_PHASE: a0 / 3.015 * np.array([2.898, 4.108, 4.646]),
        ORTHORHOMBIC_PHASE: a0 * np.sqrt([1, 2, 2]),
    }
    for part in sorted(present - {OTHER}):
        phase, name = product.phase_of(part), product.phases[part].replace("'", "prime")
        phases[part] = _orix_phase(
            phase, name, cells.get(phase, [phase.a_per_distance * distance] * 3)
        )
    return phases


def _structures(seen: Observation, scale: float, present: set[int]) -> dict[int, Any]:
    """With the cells of their largest crystallites."""
    table, phases = crystallite_table(seen), {}
    for number in present & set(STRUCTURES):
        own, rows = STRUCTURES[number], np.flatnonzero(table["phase"] == number)
        a = scale * (table["a"][rows[0]] if len(rows) else own.a_per_distance * seen.body.distance)
        ratio = mean_c_over_a(seen.arrays["crystallites"]) if own.is_hexagonal else 1
        phases[number] = _orix_phase(own, own.name, (a, a, a * ratio))
    return phases


def crystal_map(
    atoms: Microstructure | Observation | OrientedAnalysis,
    normal: Sequence[float] = (0, 0, 1),
    step: float | None = None,
    at: float | None = None,
) -> Any:
    """An orix CrystalMap of the cut that plot_slice shows. Each point has its nearest atom.

    Coordinates and orientations refer to the picture's axes. Lengths are the dump's, but metres,
    centimetres and micrometres become angstroms. The step is by default the spacing of the atoms.
    """
    from orix.crystal_map import CrystalMap, PhaseList
    from orix.quaternion import Rotation

    atoms = atoms.seen if isinstance(atoms, OrientedAnalysis) else atoms
    directions, body = axes_facing(normal), atoms.body
    # An .ang file has five decimals.
    scale = 10.0 ** -np.floor(np.log10(body.distance)) if body.distance < 0.01 else 1.0
    reach = scale * body.spacing
    step = float(f"{reach:.2g}") if step is None else scale * step
    if not step > 0:
        raise ValueError(f"the step of a map must be positive, not {step}")
    heights = body.heights_over_cut(directions[2], at)
    points = scale * np.column_stack([body.points @ directions[:2].T, heights])
    near = np.flatnonzero(abs(points[:, 2]) < 2 * reach)
    if near.size < 2 or np.ptp(points[near, :2], axis=0).min() <= step:
        raise ValueError("the cut is less than two points wide")
    tree = KDTree(points[near])
    low, high = tree.mins[:2], tree.maxes[:2]
    x, y = (grid.ravel() for grid in np.meshgrid(*(np.arange(0, n, step) for n in high - low)))
    distances, found = tree.query(np.column_stack([x + low[0], y + low[1], 0 * x]))

    phases = np.where(distances < 1.5 * reach, atoms.phases[near[found]], OTHER)
    indexed = phases != OTHER
    if not indexed.any():
        raise ValueError("the slice has no atom of a known phase")
    quaternions = np.where(indexed[:, None], atoms.quaternions[near[found]], (1, 0, 0, 0))
    # orix's lead from the sample to the crystal.
    rotations = Rotation(inverse(quaternions)) * Rotation.from_matrix(directions.T)
    present = set(phases.tolist())
    return CrystalMap(
        rotations,
        np.where(indexed, phases, -1),
        x,
        y,
        PhaseList(
            _structures(atoms, scale, present)
            if isinstance(atoms, Observation)
            else _phases(scale * body.distance, present, atoms.product)
        ),
        prop={"iq": indexed.astype(float), "ci": np.where(indexed, 1.0, -1.0)},
    )


def write_ang(
    file: File,
    atoms: Microstructure | Observation | OrientedAnalysis,
    normal: Sequence[float] = (0, 0, 1),
    step: float | None = None,
    at: float | None = None,
) -> None:
    """Writes crystal_map as an .ang file: Bunge angles in radians, X along a and Z along c*."""
    write_map(file, crystal_map(atoms, normal, step, at))


def _with_unique_axis_c(found: Any) -> Any:
    """With the unique axis b, orix takes X along a and MTEX along a*. With the unique axis c, both
    take it along a. The new edges are a, c and -b."""
    from diffpy.structure import Lattice, Structure
    from orix.crystal_map import CrystalMap, Phase, PhaseList
    from orix.quaternion import Rotation

    phases = {key: phase for key, phase in found.phases if key >= 0}
    rotations = found.rotations.data.copy()
    for key, phase in phases.items():
        if phase.point_group.name == "121":
            a, b, c, _, beta, _ = phase.structure.lattice.abcABG()
            structure = Structure(lattice=Lattice(a, c, b, 90, 90, beta))
            phases[key] = Phase(phase.name, point_group="112", structure=structure)
            to_new = Rotation.from_matrix([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
            own = found.phase_id == key
            rotations[own] = (to_new * found.rotations[own]).data
    return CrystalMap(
        Rotation(rotations), found.phase_id, found.x, found.y, PhaseList(phases), dict(found.prop)
    )


def write_map(file: File, found: Any) -> None:
    """Of a CrystalMap, so that orix and MTEX read it alike."""
    from orix.io.plugins.ang import file_writer

    path = Path(file)
    file_writer(str(path), _with_unique_axis_c(found))
    # Without it MTEX guesses the column of the phase, and an unindexed point misleads it.
    path.write_text("# VERSION 5\n" + path.read_text())
