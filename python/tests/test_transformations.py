"""Variants by orientation, with the parent and without it."""

from pathlib import Path

import numpy as np
import pytest
from samples import (
    BCC,
    DISTANCE,
    FCC,
    HCP,
    ball,
    bicrystal,
    disturbed,
    without_overlaps,
)
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

import martensite as ms
from martensite.crystallography.phases import STRUCTURES
from martensite.crystallography.transformation import IDS, Transformation, TransformationFile

CUBE = Rotation.create_group("O")
# Variant 1, from its planes and directions.
KS = Rotation.align_vectors(
    [[1, 1, 1] / np.sqrt(3), [-1, 0, 1] / np.sqrt(2)],
    [[0, 1, 1] / np.sqrt(2), [-1, -1, 1] / np.sqrt(3)],
)[0]
NO_CELL = np.zeros((3, 3)), False


def nearest_atoms(phase, rotation, count=500):
    points = ball(phase, 6 * DISTANCE)
    return rotation.apply(points[np.argsort(np.linalg.norm(points, axis=1), kind="stable")[:count]])


def degrees_from(quaternions, rotation):
    """Of cubic crystals."""
    found = Rotation.from_quat(np.roll(np.atleast_2d(quaternions), -1, axis=1))
    return np.degrees([(own.inv() * rotation * CUBE).magnitude().min() for own in found])


def lath_martensite(grains, length, laths, scatter, seed):
    """The sample, each atom's grain, and the grains' rotations. `scatter` is the rms angle."""
    random = np.random.default_rng(seed)
    parents = Rotation.random(grains, random)
    centres, seeds = (random.random((count, 3)) * length for count in (grains, grains * laths))
    prior, blocks = (KDTree(points, boxsize=length) for points in (centres, seeds))
    lattice = ball(BCC, 1.7 * length / np.cbrt(len(seeds)))
    parts, owners = [], prior.query(seeds)[1]
    for k, centre in enumerate(seeds):
        noise = Rotation.from_rotvec(random.normal(0, np.radians(scatter) / 3**0.5, 3))
        lath = noise * parents[owners[k]] * CUBE[random.integers(24)] * KS
        points = (centre + lath.apply(lattice)) % length
        parts.append(points[blocks.query(points)[1] == k])
    points, true = np.concatenate(parts), np.repeat(owners, list(map(len, parts)))
    kept = without_overlaps(points, length)
    return (points[kept], np.eye(3) * length, True), true[kept], parents


@pytest.mark.parametrize(
    ("name", "phase"), [(name, FCC) for name in IDS] + [("twins", HCP), ("twins", BCC)]
)
def test_python_and_the_compute_number_the_variants_alike(name, phase):
    own = Transformation.of(TransformationFile.read(name), STRUCTURES[phase])
    turn = Rotation.from_rotvec([0.2, -0.13, 0.1])
    noise = np.random.default_rng(1).normal(0, 0.04, (500, 3))
    parent = nearest_atoms(own.parent.number, turn) + noise
    for variant, axes in enumerate(own.axes, 1):
        atoms = nearest_atoms(own.product.number, turn * Rotation.from_matrix(axes)) - noise
        if name == "twins":
            # In their own order, the atoms would only have turned.
            atoms[7:19] = atoms[18:6:-1]
            atoms[19:] = atoms[19:][np.arange(481) ^ (np.arange(481) < 480)]
        found = ms.analyse((atoms, *NO_CELL), (parent, *NO_CELL), name)
        assert set(found.labels[:50]) == {variant}
        assert set(found.packets[:50]) == {own.packets[variant - 1]}
        assert set(found.bain_groups[:50]) == {own.bain_groups[variant - 1]}
        assert found.deviations[:50].max() < 1.5


def test_the_answer_is_in_the_callers_axes():
    parent = ms.build("fcc", 3.6, 22)
    strained = parent.positions * [1.12, 0.8, 1.12], parent.cell * [1.12, 0.8, 1.12], True
    turn = Rotation.from_rotvec([0.1, 0.3, -0.2])
    before, after = (
        (turn.apply(x), turn.apply(cell), True)
        for x, cell, _ in ((parent.positions, parent.cell, True), strained)
    )
    found = ms.analyse(after, before, "bain")
    assert (set(found.labels), set(found.bain_groups)) == ({2}, {2})
    assert found.fractions.tolist() == [0, 1, 0, 0, 0]
    assert degrees_from(found.parent_quaternions, turn)[0] < 0.01


@pytest.mark.parametrize("seed", [3, 5], ids=["unrelated parents", "two within 6 degrees"])
def test_prior_grains_of_lath_martensite(seed):
    sample, true, parents = lath_martensite(20, 150, 24, 3.0, seed)
    atoms, turn = disturbed(sample, 0.02, seed)
    found = ms.analyse(atoms, product="ks")
    errors = np.array([degrees_from(found.parent_quaternions, turn * own) for own in parents])
    assert np.mean(errors[true, found.grains - 1] < 3) > 0.95
    assert ms.relationship_table(found)["relationship"][0] == "KS"
    assert (
        ms.pair_table(found)["area"].sum() > 0.4 * ms.misorientation_table(found.seen)["area"].sum()
    )


def test_one_packet_leaves_the_parent_and_its_twin():
    second = Rotation.from_rotvec(np.radians(120) * np.ones(3) / 3**0.5) * KS
    points = bicrystal(BCC, BCC, KS.inv() * second, (1, 2, 3), 22)[0]
    found = ms.analyse((KS.apply(points), *NO_CELL), product="ks")
    assert found.undetermined.tolist() == [1]
    twin = Rotation.from_rotvec(np.pi * np.ones(3) / 3**0.5)
    for parent in (Rotation.identity(), twin):
        assert degrees_from(found.candidates[0], parent).min() < 1
    assert len(ms.candidate_table(found)) == len(found.candidates[0])


def test_the_larger_crystal_is_the_parent_of_a_twin():
    normal = np.array([2 * 1.633, 0, 1]) / np.hypot(2 * 1.633, 1)
    points = bicrystal(HCP, HCP, Rotation.from_rotvec(np.pi * normal), normal, 26)[0]
    points = points[points @ normal < 14]
    found = ms.analyse((points, *NO_CELL), product="twins")
    assert {found.modes[k - 1] for k in found.packets[found.labels > 0]} == {"{11-21}"}
    assert (points[found.labels > 0] @ normal).min() > -2
    assert found.phase_fractions["parent"] > found.phase_fractions["twinned"] > 0.15
    assert found.phase_fractions["martensite"] == 0


def test_a_sample_of_another_kind_is_refused_with_the_product_that_fits():
    steel = bicrystal(FCC, BCC, KS, (1, 1, 1), 20)
    with pytest.raises(ValueError, match=r"does not describe.*only 3\d% .*product ks"):
        ms.analyse(steel, product="epsilon")
    with pytest.raises(ValueError, match="product hcp"):
        ms.analyse(ms.build("hcp", 2.95, 20), product="ks")
    with pytest.raises(ValueError, match="no threshold"):
        ms.analyse(steel, product="ks", shuffle=0.3)


START = "# steel\nParent FCC\nproduct bcc\n"


def test_a_users_file_gives_the_numbers_of_a_shipped_one():
    Path("my $file.txt").write_text(START + "plane (1 1 1) (0 1 1)\r\ndirection -1 0 1 -1 -1 1")
    steel = disturbed(bicrystal(FCC, BCC, KS, (1, 1, 1), 20), 0.02, 3)[0]
    own, shipped = (ms.analyse(steel, product=name) for name in (Path("my $file.txt"), "ks"))
    np.testing.assert_array_equal(own.labels, shipped.labels)
    assert own.fractions[:24].max() > 0.2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file ends without a line for the parent"),
        (START + "plane 1 1 1 0 1\ndirection 1", "line 4: 'plane' needs 3"),
        (START + "plane 1 1 1 0 1 1\ndirection 1 0 1 -1 -1 1", "line 5: the direction of FCC"),
        (START + "plane 1 1 a 0 1 1\ndirection 1", "line 4: expected a whole number"),
        (START + "habit 2 2 5", "line 4: there is no keyword"),
        ("twin hcp 1 0 1 2", "line 1: the first three"),
    ],
)
def test_a_wrong_file_names_its_line(text, message):
    Path("wrong.txt").write_text(text)
    with pytest.raises(ValueError, match=message):
        TransformationFile.read("wrong.txt")
