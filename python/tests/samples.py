"""Crystals of any structure with a known microstructure, as (positions, cell, pbc)."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

FCC, HCP, BCC = 1, 2, 3
DISTANCE = 2.71
IDEAL = np.sqrt(8 / 3)


def unit_cell(phase, c_over_a=IDEAL):
    """The edges of an orthogonal cell, and the positions in it."""
    if phase == HCP:
        edges = np.array([1, np.sqrt(3), c_over_a])
        basis = [[0, 0, 0], [1 / 2, 1 / 2, 0], [1 / 2, 1 / 6, 1 / 2], [0, 2 / 3, 1 / 2]]
    elif phase == FCC:
        edges, basis = np.full(3, np.sqrt(2)), np.vstack([np.zeros(3), (1 - np.eye(3)) / 2])
    else:
        edges, basis = np.full(3, np.sqrt(4 / 3)), [[0, 0, 0], [1 / 2] * 3]
    return DISTANCE * edges, DISTANCE * edges * basis


def block(phase, cells, c_over_a=IDEAL):
    edges, basis = unit_cell(phase, c_over_a)
    cells = np.broadcast_to(cells, 3)
    corners = np.indices(cells).reshape(3, -1).T * edges
    return (corners[:, None] + basis).reshape(-1, 3), np.diag(cells * edges), True


def ball(phase, radius, c_over_a=IDEAL):
    """With an atom at the origin."""
    edges = unit_cell(phase, c_over_a)[0]
    half = np.ceil(radius / edges).astype(int)
    points = block(phase, 2 * half, c_over_a)[0] - half * edges
    return points[np.linalg.norm(points, axis=1) < radius]


def without_overlaps(points, box=None):
    """The indices of those to keep."""
    pairs = KDTree(points, boxsize=box).query_pairs(0.75 * DISTANCE, output_type="ndarray")
    return np.delete(np.arange(len(points)), pairs[:, 1])


def polycrystal(phase, count, length, seed):
    """The sample, each atom's grain, and the grains' rotations."""
    random = np.random.default_rng(seed)
    centres = random.random((count, 3)) * length
    rotations, tree = Rotation.random(count, random), KDTree(centres, boxsize=length)
    probes = random.random((400 * count, 3)) * length
    distances, owners = tree.query(probes)
    lattice = ball(phase, 1.25 * distances.max())
    radii = np.linalg.norm(lattice, axis=1)
    grains = []
    for k, centre in enumerate(centres):
        offsets = rotations[k].apply(lattice[radii < 1.25 * distances[owners == k].max()])
        points = (centre + offsets[abs(offsets).max(axis=1) < length / 2]) % length
        grains.append(points[tree.query(points)[1] == k])
    points = np.concatenate(grains)
    kept = without_overlaps(points, length)
    labels = np.repeat(np.arange(count), list(map(len, grains)))
    return (points[kept], np.eye(3) * length, True), labels[kept], rotations


def bicrystal(first, second, rotation, normal, radius=30.0, c_over_a=IDEAL):
    """A ball whose half beyond the plane is turned."""
    normal = np.asarray(normal) / np.linalg.norm(normal)
    below, above = ball(first, radius, c_over_a), rotation.apply(ball(second, radius, c_over_a))
    points = np.concatenate([below[below @ normal < 1e-6], above[above @ normal > 1e-6]])
    return points[without_overlaps(points)], np.zeros((3, 3)), False


def stack(letters, across=6):
    """Close-packed layers along z, and each atom's layer. An h layer reverses the stacking."""
    steps = np.cumprod([-1 if letter == "h" else 1 for letter in letters])
    assert steps[-1] == 1, "a periodic stack has an even number of h layers"
    shifts = np.concatenate([[0], np.cumsum(steps)]) * DISTANCE / np.sqrt(3)
    points, cell, _ = block(HCP, (across, across * 2 // 3, 1))
    layer, height = points[points[:, 2] == 0], DISTANCE * IDEAL / 2
    points = np.concatenate(
        [layer + np.array([0, shifts[k], k * height]) for k in range(len(letters))]
    )
    cell[2] = 0, shifts[-1] % (DISTANCE * np.sqrt(3)), len(letters) * height
    return (points, cell, True), np.repeat(np.arange(len(letters)), len(layer))


def bent_bar(phase, degrees, length=80, thickness=10):
    """The sizes are in nearest distances."""
    cells = np.array([length, thickness, thickness]) * DISTANCE / unit_cell(phase)[0]
    points = block(phase, np.ceil(cells).astype(int))[0]
    x, y, z = (points - points.mean(axis=0)).T
    radius = np.ptp(x) / np.radians(degrees)
    angles = x / radius
    bent = np.column_stack([(radius + y) * np.sin(angles), (radius + y) * np.cos(angles), z])
    return bent, np.zeros((3, 3)), False


def disturbed(sample, noise, seed):
    """Turned at random, and with Gaussian noise in units of the nearest distance. Also the turn."""
    random = np.random.default_rng(seed)
    points, cell, pbc = sample
    turn = Rotation.random(random_state=random)
    points = points + random.normal(0, noise * DISTANCE, points.shape)
    return (turn.apply(points), turn.apply(cell), pbc), turn
