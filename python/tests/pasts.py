"""Seeded samples whose past is known, built without the package. Some are relaxed in LAMMPS."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

CUBE = Rotation.create_group("O")
FACES = [[0, 0, 0], [0.5, 0.5, 0], [0.5, 0, 0.5], [0, 0.5, 0.5]]
POTENTIALS = {
    "Cu": "eam/alloy Cu_mishin1.eam.alloy",
    "Fe": "eam/fs Fe_mm.eam.fs",
    "Mg": "eam/fs Mg_mm.eam.fs",
    "Zr": "eam/fs Zr_mm.eam.fs",
}


@dataclass(frozen=True)
class Lattice:
    edges: np.ndarray
    basis: list
    species: tuple = (1,)

    @property
    def volume(self):
        return np.linalg.det(self.edges) / len(self.basis)

    def within(self, radius):
        half = np.ceil(radius * np.linalg.norm(np.linalg.inv(self.edges), axis=0)).astype(int) + 1
        cells = np.indices(2 * half).reshape(3, -1).T - half
        points = (cells[:, None] + self.basis).reshape(-1, 3) @ self.edges
        is_near = np.linalg.norm(points, axis=1) < radius
        return points[is_near], np.resize(self.species, len(points))[is_near]


def fcc(a, c=None, species=(1,)):
    return Lattice(np.diag([a, a, c or a]), FACES, species)


def bcc(a, species=(1,)):
    return Lattice(a * np.eye(3), [[0, 0, 0], [0.5, 0.5, 0.5]], species)


def shuffled(a, b, c, shuffle=1.0, degrees=90, species=(1,)):
    """Its edges were [100], [01-1] and [011] of BCC. It is HCP if b is sqrt(3) a."""
    turn, y = np.radians(degrees), 0.5 + shuffle / 6
    edges = np.array([[a, 0, 0], [b * np.cos(turn), b * np.sin(turn), 0], [0, 0, c]])
    return Lattice(edges, [[0, 0, 0], [0.5, 0.5, 0], [0, y, 0.5], [0.5, y - 0.5, 0.5]], species)


def hcp(a, c_over_a, species=(1,)):
    return shuffled(a, a * 3**0.5, a * c_over_a, species=species)


METALS = {"Cu": fcc(3.615), "Fe": bcc(2.86), "Mg": hcp(3.19, 1.623), "Zr": hcp(3.23, 1.595)}


def parallel(plane, row, own_plane, own_row):
    """The product's axes in the parent's."""
    ours, theirs = (
        np.array([np.divide(v, np.linalg.norm(v)) for v in pair])
        for pair in ((plane, row), (own_plane, own_row))
    )
    return Rotation.align_vectors(ours, theirs)[0]


STRETCH_ALONE = parallel([0, 1, 1], [1, 0, 0], [0, 0, 1], [1, 0, 0])
AUSTENITE, B2, ORDERED = fcc(3.58), bcc(3.01, (1, 2)), (1, 2, 1, 2)
MARTENSITES = {
    "ks": (AUSTENITE, METALS["Fe"], parallel([1, 1, 1], [-1, 0, 1], [0, 1, 1], [-1, -1, 1])),
    "nw": (AUSTENITE, METALS["Fe"], parallel([1, 1, 1], [1, 1, -2], [0, 1, 1], [0, -1, 1])),
    "pitsch": (AUSTENITE, METALS["Fe"], parallel([0, 1, 0], [1, 0, 1], [1, 0, 1], [-1, 1, 1])),
    "bain": (AUSTENITE, METALS["Fe"], parallel([0, 0, 1], [1, 0, 0], [0, 0, 1], [1, 1, 0])),
    "epsilon": (fcc(3.55), hcp(2.51, 1.623), parallel([1, 1, 1], [1, -1, 0], [0, 0, 1], [1, 0, 0])),
    "l10": (
        bcc(2.86, (1, 2)),
        fcc(3.79, 3.25, (1, 1, 2, 2)),
        parallel([0, 0, 1], [1, 1, 0], [0, 0, 1], [1, 0, 0]),
    ),
    "hcp": (bcc(3.58), METALS["Zr"], parallel([0, 1, 1], [1, -1, 1], [0, 0, 1], [1, 0, 0])),
    "b19prime": (B2, shuffled(2.89, 4.62, 4.12, 0.7, 97.5, ORDERED), STRETCH_ALONE),
    "orthorhombic": (B2, shuffled(2.88, 4.51, 4.28, 0.65, species=ORDERED), STRETCH_ALONE),
}
STEELS = ("ks", "nw", "pitsch", "bain")


@dataclass
class Sample:
    positions: np.ndarray
    cell: np.ndarray
    pbc: tuple
    types: np.ndarray
    what: str
    products: tuple = ()
    """Those that are right. Any relationship between FCC and BCC is right for another."""
    variants: int = 0
    """How many different ones its parents have, in all."""

    def get_positions(self):
        return self.positions


def voronoi(box, centres, lattices, turns, random):
    """The positions and the species."""
    tree = KDTree(centres, boxsize=box)
    probes = random.random((200 * len(centres), 3)) * box
    distances, owners = tree.query(probes)
    parts = []
    for k, (centre, lattice) in enumerate(zip(centres, lattices, strict=True)):
        points, species = lattice.within(1.2 * distances[owners == k].max(initial=0) + 3)
        points = turns[k].apply(points)
        is_own = (abs(points) < box / 2).all(axis=1)
        points, species = (points[is_own] + centre) % box % box, species[is_own]
        parts.append(np.column_stack([points, species])[tree.query(points)[1] == k])
    atoms = np.concatenate(parts)
    least = 0.85 * np.cbrt(min(lattice.volume for lattice in lattices))
    close = KDTree(atoms[:, :3], boxsize=box).query_pairs(least, output_type="ndarray")
    atoms = np.delete(atoms, close[:, 1], axis=0)
    return atoms[:, :3], atoms[:, 3].astype(int)


def relaxed(positions, box, pbc, element, kelvin, seed):
    from lammps import lammps

    style, file = POTENTIALS[element].split()
    low, high = np.where(pbc, 0, -20), box + np.where(pbc, 0, 20)
    lmp = lammps(cmdargs=["-screen", "none", "-log", "none", "-nocite"])
    lmp.commands_string(f"""
        units metal
        atom_modify sort 0 0
        region box block {" ".join(map(str, np.ravel([low, high], "F")))}
        create_box 1 box
        pair_style {style}/mixed
        pair_coeff * * {file} {element}""")
    lmp.create_atoms(len(positions), None, [1] * len(positions), positions.ravel().tolist())
    lmp.commands_string(f"""
        timestep 0.005
        velocity all create {kelvin} {seed + 1}
        fix 1 all nve/limit 0.08
        fix 2 all langevin {kelvin} {kelvin} 0.1 {seed + 1}
        run 200""")
    found = np.array(lmp.numpy.extract_atom("x")[: len(positions)])
    lmp.close()
    return found


def finished(positions, types, box, pbc, element, random, what):
    """Cold or hot, as built or relaxed, and turned at random."""
    is_hot = random.random() < 0.5
    if element and random.random() < 0.4:
        kelvin = 700 if is_hot else 50
        positions = relaxed(positions, box, pbc, element, kelvin, random.integers(10**6))
        what += f", relaxed at {kelvin} K"
    else:
        positions = positions + random.normal(0, 0.11 if is_hot else 0.02, positions.shape)
        what += ", hot" * is_hot
    turn = Rotation.random(random_state=random)
    return Sample(turn.apply(positions), turn.apply(np.diag(box)), tuple(pbc), types, what)


def scattered(turns, degrees, random):
    """By this rms angle."""
    return (
        Rotation.from_rotvec(random.normal(0, np.radians(degrees) / 3**0.5, (len(turns), 3)))
        * turns
    )


def textured(count, element, axis, random):
    """A fibre of a direction of low indices, with a spread of up to 8 degrees."""
    poles = [[0, 0, 1], [1, 0, 0], [0, 1, 0]] if element in ("Mg", "Zr") else np.tri(3)
    upright = Rotation.align_vectors([axis], [poles[random.integers(3)]])[0]
    about = Rotation.from_rotvec(np.outer(2 * np.pi * random.random(count), axis))
    return scattered(about * upright, random.choice([0, 0, 2, 8]), random)


SHAPES = (
    "cube",
    "film",
    "column",
    "fibre",
    "oblique fibre",
    "mosaic",
    "layers",
    "precipitates",
    "particle",
)


def untransformed(seed, most_grains=400):
    random = np.random.default_rng([1, seed])
    shape, element = SHAPES[seed % len(SHAPES)], random.choice(["Cu", "Fe", "Fe", "Mg", "Zr"])
    count = int(2 * (most_grains / 2) ** random.random() ** 1.5 + 0.5)
    volume = METALS[element].volume * (4000 + 700 * count)
    thin = random.uniform(18, 28)
    box, pbc = np.full(3, np.cbrt(volume)), np.ones(3, bool)
    if shape in ("film", "fibre"):
        box, pbc[2] = np.array([*[np.sqrt(volume / thin)] * 2, thin]), random.random() < 0.7
    if shape in ("column", "layers"):
        count = min(count, 12)
        box = np.array([32.0, 32, 22 * count])
    centres, turns = random.random((count, 3)) * box, Rotation.random(count, random)
    if shape in ("fibre", "column", "layers"):
        centres[:, 2] = thin / 2 if shape == "fibre" else 22 * np.arange(count) + 11
    if shape == "layers":
        centres[:, :2] = 16
    if shape in ("fibre", "layers", "oblique fibre"):
        axis = (
            Rotation.random(random_state=random).apply([0, 0, 1]) if " " in shape else np.eye(3)[2]
        )
        turns = textured(count, element, axis, random)
    if shape == "mosaic":
        turns = scattered(turns[[0] * count], random.uniform(5, 25), random)

    lattices = [METALS[element]] * count
    if shape == "precipitates" or (shape == "layers" and random.random() < 0.6):
        # The second metal lies as martensite would. Its volume or else its species gives it away.
        parent, child, relationship = MARTENSITES[random.choice(["ks", "nw", "hcp", "epsilon"])]
        size, species = ((1.15, (1,)), (1.15, (2,)), (1.0, (2,)))[random.integers(3)]
        child = Lattice(size * child.edges, child.basis, species)
        is_second = np.arange(count) % 2 == 1
        lattices, element = [child if own else parent for own in is_second], None
        variants = CUBE[random.integers(24, size=count)] * relationship
        if shape == "layers":
            host = Rotation.align_vectors(
                [[0, 0, 1]], [[1, 1, 1] if len(parent.basis) == 4 else [0, 1, 1]]
            )[0]
            variants = Rotation.concatenate([relationship] * count)
        else:
            host = turns[0]
        turns = Rotation.concatenate(
            [host * variants[k] if own else host for k, own in enumerate(is_second)]
        )
    positions, types = voronoi(box, centres, lattices, turns, random)
    if shape == "particle":
        is_inside, pbc = np.linalg.norm(positions - box / 2, axis=1) < box[0] / 2, ~pbc
        positions, types = positions[is_inside], types[is_inside]
    what = f"{shape} of {count} grains of {element or 'two metals'}"
    return finished(positions, types, box, pbc, element, random, what)


def transformed(seed):
    random = np.random.default_rng([2, seed])
    name = list(MARTENSITES)[seed % len(MARTENSITES)]
    parent, child, relationship = MARTENSITES[name]
    grains, laths = random.choice([1, 1, 2, 3]), random.integers(1, 13)
    retained = random.integers(1, laths + 2) * (random.random() < 0.5)
    count = grains * (laths + retained)
    box = np.full(3, np.cbrt(child.volume * (3000 + 900 * count)))
    centres = random.random((count, 3)) * box
    seeds = centres[random.permutation(count)[:grains]]
    owners = KDTree(seeds, boxsize=box).query(centres)[1]
    is_child = random.permutation(count) < grains * laths
    numbers, scatter = random.integers(24, size=count), random.choice([0, 1, 2, 3])
    hosts = Rotation.random(grains, random)[owners]
    variants = scattered(hosts * CUBE[numbers] * relationship, scatter, random)
    turns = Rotation.concatenate(
        [(variants if own else hosts)[k] for k, own in enumerate(is_child)]
    )
    lattices = [child if own else parent for own in is_child]
    positions, types = voronoi(box, centres, lattices, turns, random)
    element = None if retained else "Fe" if name in STEELS else "Zr" if name == "hcp" else None
    what = f"{name}: {grains} x {laths} laths, {retained} of parent, {scatter} degrees of scatter"
    sample = finished(positions, types, box, np.ones(3, bool), element, random, what)

    # Two laths are one variant if their lattices lie alike.
    bonds = child.within(4.5)[0]
    shapes = [
        (
            owners[k],
            *np.sort((CUBE[numbers[k]] * relationship).apply(bonds) @ [1, 0.37, 0.11]).round(5)
            ** 2,
        )
        for k in np.flatnonzero(is_child)
    ]
    sample.variants = len({(own[0], round(sum(x * x for x in own[1:]), 1)) for own in shapes})
    sample.products = STEELS if name in STEELS else (name,)
    return sample
