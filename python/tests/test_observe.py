"""observe and its tables, on built samples that are turned at random."""

import csv
from pathlib import Path

import numpy as np
import pytest
from crystals import alpha, beta, melt, warm, write_dump
from samples import (
    BCC,
    DISTANCE,
    FCC,
    HCP,
    bent_bar,
    bicrystal,
    block,
    disturbed,
    polycrystal,
    stack,
)
from scipy.spatial.transform import Rotation

import martensite as ms
from martensite.io.series import Series

pytestmark = pytest.mark.usefixtures("lammps_program")
each_phase = pytest.mark.parametrize("phase", [FCC, HCP, BCC])
# In nearest distances, along each axis. A metal melts at about 0.08.
HOT = 0.06


def rotations_in(table):
    return Rotation.from_quat(np.column_stack([table[k] for k in ("qx", "qy", "qz", "qw")]))


def misorientation(phase, first, second):
    symmetries = Rotation.create_group("D6" if phase == HCP else "O")
    return np.degrees((first.inv() * second * symmetries).magnitude().min())


@each_phase
@pytest.mark.parametrize(("count", "length"), [(8, 70), (200, 170)])
def test_a_polycrystal_gives_exactly_its_grains(phase, count, length):
    sample, grains, rotations = polycrystal(phase, count, length, seed=0)
    for noise in (0, HOT):
        atoms, turn = disturbed(sample, noise, seed=0)
        seen = ms.observe(atoms)
        table = ms.crystallite_table(seen)
        owners = [np.bincount(grains[seen.crystallites == name]) for name in table["crystallite"]]
        assert sorted(own.argmax() for own in owners) == list(range(count))
        assert min(own.max() / own.sum() for own in owners) > 0.95
        assert set(table["phase"]) == {phase}
        assert 0.2 < seen.fractions["disordered"] < 0.45
        for own, found in zip(owners, rotations_in(table), strict=True):
            assert misorientation(phase, found, turn * rotations[int(own.argmax())]) < 1


@each_phase
@pytest.mark.parametrize("noise", [0, HOT])
def test_a_bent_crystal_is_one_and_a_boundary_of_five_degrees_parts_two(phase, noise):
    for seed in range(3):
        bar = ms.observe(disturbed(bent_bar(phase, 60), noise, seed)[0])
        assert len(ms.crystallite_table(bar)) == 1

        axis, normal = Rotation.random(random_state=seed).apply([[1, 0, 0], [0.6, 0.8, 0]])
        sample = bicrystal(phase, phase, Rotation.from_rotvec(np.radians(5) * axis), normal)
        atoms, turn = disturbed(sample, noise, seed)
        table = ms.misorientation_table(ms.observe(atoms))
        assert table["angle"] == pytest.approx([5], abs=0.3)
        assert table["area"] == pytest.approx([np.pi * 30**2], rel=0.2)
        assert abs(turn.apply(normal) @ [table[k][0] for k in ("nx", "ny", "nz")]) > 0.99


@pytest.mark.parametrize(
    ("name", "c_over_a", "slope", "azimuth"),
    [
        ("{10-12}", 1.587, 1 / 3**0.5, 30),
        ("{10-12}", 1.624, 1 / 3**0.5, 30),
        ("{10-11}", 1.587, 2 / 3**0.5, 30),
        ("{11-21}", 1.624, 2, 0),
        ("{11-22}", 1.624, 1, 0),
        ("{11-22}", 1.856, 1, 0),
    ],
)
def test_hcp_twins_are_named_with_the_atoms_own_c_over_a(name, c_over_a, slope, azimuth):
    tilt, azimuth = np.arctan(slope * c_over_a), np.radians(azimuth)
    normal = np.array(
        [np.sin(tilt) * np.cos(azimuth), np.sin(tilt) * np.sin(azimuth), np.cos(tilt)]
    )
    sample = bicrystal(HCP, HCP, Rotation.from_rotvec(np.pi * normal), normal, 24, c_over_a)
    seen = ms.observe(disturbed(sample, 0.02, 2)[0])
    crystallites, table = ms.crystallite_table(seen), ms.misorientation_table(seen)
    assert crystallites["c_over_a"] == pytest.approx([c_over_a] * 2, abs=0.01)
    assert crystallites["a"] == pytest.approx([DISTANCE] * 2, rel=0.01)
    assert list(table["relation"]) == [f"{name} twin"]
    assert table["deviation"][0] < 0.5
    assert table["angle"][0] == pytest.approx(90 - abs(90 - 2 * np.degrees(tilt)), abs=0.5)
    # The axis is across the plane of the shear: <11-20> for {10-1n}, and <10-10> for {11-2n}.
    expected = [1, 0, 0] if azimuth else [3**0.5 / 2, 0.5, 0]
    assert [table[k][0] for k in ("ux", "uy", "uz")] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("first", "second", "degrees", "axis", "name"),
    [
        (FCC, FCC, 60, (1, 1, 1), "{111} twin"),
        (BCC, BCC, 60, (1, 1, 1), "{112} twin"),
        (FCC, FCC, 38.94, (1, 1, 0), ""),
        (FCC, BCC, 42.85, (0.968, 0.178, 0.178), "KS"),
        (FCC, BCC, 45.99, (0.976, 0.201, 0.083), "NW"),
        (FCC, BCC, 45, (1, 0, 0), "Bain"),
        (BCC, FCC, 42.85, (0.968, 0.178, 0.178), "KS"),
        (FCC, BCC, 20, (1, 1, 1), ""),
    ],
)
def test_cubic_relations_by_their_published_angles(first, second, degrees, axis, name):
    turn = Rotation.from_rotvec(np.radians(degrees) * np.array(axis) / np.linalg.norm(axis))
    seen = ms.observe(disturbed(bicrystal(first, second, turn, (1, 1, 1), 22), 0.02, 3)[0])
    table = ms.misorientation_table(seen)
    assert list(table["relation"]) == [name]
    assert table["angle"][0] == pytest.approx(degrees, abs=0.5)


@pytest.mark.parametrize(
    ("letters", "phases", "faults", "crystallites"),
    [
        ("ccchcccccchccc", "11111111111111", "00010000001000", 2),
        ("cccchhcccc", "1111111111", "0000220000", 1),
        ("cccchchcccc", "11111111111", "00003030000", 1),
        ("cccchhhhcccc", "111122221111", "000000000000", 2),
        ("hhhchhhhcchhhhccchhh", "2" * 20, "00020000220000333000", 1),
    ],
)
def test_stacking(letters, phases, faults, crystallites):
    sample, layers = stack(letters)
    seen = ms.observe(disturbed(sample, HOT, 4)[0])
    for found, expected in ((seen.phases, phases), (seen.faults, faults)):
        assert np.mean(found == np.array(list(map(int, expected)))[layers]) > 0.99
    assert len(ms.crystallite_table(seen)) == crystallites


def test_bunge_angles_are_those_of_the_quaternion():
    table = ms.crystallite_table(ms.observe(disturbed(block(HCP, 4), 0, 5)[0]))
    angles = np.column_stack([table[k] for k in ("phi1", "Phi", "phi2")])
    apart = Rotation.from_euler("ZXZ", angles, degrees=True).inv() * rotations_in(table)
    assert apart.magnitude() < 1e-6


def test_interstitials_are_left_out_with_only():
    points, cell, _ = block(FCC, 5)
    both = np.concatenate([points[::7] + np.array([DISTANCE / 2**0.5, 0, 0]), points])
    is_metal = np.arange(len(both)) >= len(both) - len(points)
    seen = ms.observe((both, cell, True), only=is_metal)
    assert np.array_equal(seen.structures, is_metal)
    assert set(seen.crystallites[is_metal]) == {is_metal.argmax() + 1}
    assert seen.fractions["FCC"] == 1
    assert ms.observe((both, cell, True)).fractions["FCC"] < is_metal.mean()  # 0.853 and 0.874


@pytest.mark.parametrize("points", [np.empty((0, 3)), [[1, 2, 3]], melt()[0]])
def test_no_crystal_gives_empty_tables(points):
    seen = ms.observe((points, melt()[1], True))
    assert not seen.phases.any()
    assert len(ms.crystallite_table(seen)) == len(ms.misorientation_table(seen)) == 0


def test_report_of_a_copper_polycrystal_has_its_grains_and_no_variants(cli):
    sample = polycrystal(FCC, 8, 70, seed=1)[0]
    output = cli("report", write_dump("in.dump", warm(sample[:2]), warm(sample[:2], 2)))
    assert "This is FCC, in 8 crystallites." in output
    assert "FCC: 8 crystallites" in output
    assert "variant 1" not in output
    pictures = {"crystal.png", "orientations.png", "fractions.png"}
    assert {file.name for file in Path().glob("*.png")} == pictures
    rows = list(csv.DictReader(Path("crystallites.csv").read_text().splitlines()))
    assert [float(row["a"]) for row in rows] == pytest.approx([DISTANCE * 2**0.5] * 8, rel=0.003)


def test_label_adds_the_columns_on_request_and_where_there_is_no_parent(cli):
    def columns(file, *options):
        output = cli("label", file, "-o", "out.dump", *options)
        return output, Series.of("out.dump").frame(-1).parse()

    _, found = columns(write_dump("in.dump", beta(), alpha()), "--crystal")
    assert [set(found[f"c_{name}[1]"]) for name in ("variant", "crystal", "map")] == [{5}, {2}, {2}]
    sample, layers = stack("cccchhcccc")
    output, found = columns(write_dump("in.dump", sample[:2]))
    assert "This is FCC" in output
    assert "c_variant[1]" not in found
    assert np.array_equal(found["c_map[3]"], 2 * np.isin(layers, (4, 5)))
