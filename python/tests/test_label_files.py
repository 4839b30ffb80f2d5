"""What martensite label takes and keeps. The crystals are ideal, so the answer is known."""

import warnings
from pathlib import Path

import ase.io
import numpy as np
import pytest
from crystals import (
    A0,
    STRETCH,
    TURN,
    N,
    alpha,
    beta,
    fcc,
    frame_text,
    melt,
    returned,
    turned,
    warm,
    write_dump,
)
from scipy.spatial.transform import Rotation

import martensite as ms
from martensite.label import label

pytestmark = pytest.mark.usefixtures("lammps_program")
COUNT = 432
SPECIES = ["Ni"] * 216 + ["Ti"] * 216


def labels(file="out.dump"):
    return [set(atoms.labels.tolist()) for atoms in ms.read_frames(file)]


def test_it_renews_and_says_when(cli):
    write_dump("in.dump", *map(warm, (beta(), alpha(), returned(), returned())))
    output = cli("label", "in.dump", "-o", "out.dump")
    assert [line for line in output.splitlines() if "renewed" in line] == [
        "The reference is renewed at step 20."
    ]
    assert labels() == [{0}, {5}, {0}, {0}]


@pytest.mark.parametrize("option", [("--reference", "in.dump"), ("--reference-step", 0)])
def test_a_given_reference_is_kept_with_a_warning(cli, option):
    write_dump("in.dump", beta(), alpha(), returned(), returned())
    with pytest.warns(UserWarning, match="at step 20, 100% .* Leave the reference out") as caught:
        assert "renewed" not in cli("label", "in.dump", "-o", "out.dump", *option)
    assert len(caught) == 1
    assert labels() == [{0}, {5}, {-1}, {-1}]


def test_the_reference_may_be_a_later_frame():
    write_dump("in.dump", alpha(), beta(), beta())
    label("in.dump", "out.dump", reference_step=10)
    np.testing.assert_allclose(
        ms.read_dump("out.dump", frame=0).mean_stretch(5), STRETCH, atol=1e-6
    )
    with pytest.raises(ValueError, match=r"no frame of step 14\. Nearest: 10 and 20"):
        label("in.dump", "out.dump", reference_step=14)


def test_a_run_may_start_as_alpha_or_as_a_melt(cli):
    write_dump("in.dump", *map(warm, (alpha(), returned())))
    assert "undetermined" in cli("label", "in.dump", "-o", "out.dump")
    assert labels() == [{5}, {0}]
    write_dump("in.dump", melt(), beta(), alpha())
    assert "before step 10 are undefined" in cli("label", "in.dump", "-o", "out.dump")
    assert labels() == [{-1}, {0}, {5}]


@pytest.mark.parametrize(("crystal", "reason"), [(melt, "liquid"), (fcc, "it is FCC")])
def test_a_file_without_a_parent_is_refused(crystal, reason):
    with pytest.raises(ValueError, match=reason):
        label(write_dump("in.dump", crystal()), "out.dump", product="hcp")
    assert not Path("out.dump").exists()


def test_deposited_atoms_get_a_reference(cli):
    positions, cell = beta()
    low = np.flatnonzero(positions[:, 2] < 4 * A0)
    Path("in.dump").write_text(
        frame_text(0, (positions[low], cell), id=low + 1) + frame_text(5, beta())
    )
    assert "renewed at step 5." in cli("label", "in.dump", "-o", "out.dump")
    assert labels()[-1] == {0}


def test_columns_units_and_time_are_kept_to_the_letter():
    order = np.random.default_rng(2).permutation(COUNT)
    speeds = [f"{value:.17e}" for value in np.sqrt(np.arange(COUNT))]
    columns = {"id": order + 1, "element": np.array(SPECIES)[order], "vx": np.array(speeds)[order]}
    frames = [
        frame_text(k, (x[order], cell), **columns) for k, (x, cell) in enumerate((beta(), alpha()))
    ]
    Path("in.dump").write_text(
        "ITEM: UNITS\nmetal\nITEM: TIME\n0.25\n" + "ITEM: TIME\n0.5\n".join(frames)
    )
    label("in.dump", "out.dump")
    text = Path("out.dump").read_text()
    assert text.startswith("ITEM: UNITS\nmetal\nITEM: TIME\n0.25\nITEM: TIMESTEP\n0\n")
    assert "\nITEM: TIME\n0.5\nITEM: TIMESTEP\n1\n" in text
    assert [line.split()[-1] for line in text.splitlines()[-COUNT:]] == speeds
    atoms = ms.read_dump("out.dump")
    assert list(atoms["element"]) == SPECIES
    assert len(set(zip(atoms["type"], SPECIES, strict=True))) == len(set(atoms["type"])) == 2


def test_labelling_again_replaces_the_labels():
    label(write_dump("in.dump", beta(), alpha()), "once.dump", microstructure=True)
    label("once.dump", "twice.dump")
    assert Path("twice.dump").read_text() == Path("once.dump").read_text()
    Path("other.dump").write_text(Path("once.dump").read_text().replace("c_variant", "c_old"))
    label("other.dump", "out.dump", keywords={"shuffle": 2})
    assert labels()[-1] != {5}
    assert set(ms.read_dump("out.dump", "old").labels) == {5}


@pytest.mark.parametrize("handedness", [1, -1])
def test_results_are_in_the_files_own_axes(handedness):
    # The parent's cell is far from LAMMPS's axes. The martensite is turned by 4 degrees about c.
    edges = np.array([[0, 1, 1], [1, 0, 0], [0, 0, -handedness]])
    about_c = Rotation.from_rotvec(np.radians(4) * N / 2**0.5).as_matrix()
    frames = [(x, edges @ cell) for x, cell in (beta(), turned(alpha(), about_c))]
    assert np.sign(np.linalg.det(frames[0][1])) == handedness
    label(write_dump("in.dump", *frames), "out.dump", microstructure=True)

    atoms, micro = ms.read_dump("out.dump"), ms.read_microstructure("out.dump")
    np.testing.assert_array_equal(atoms.cell, frames[1][1])
    np.testing.assert_array_equal(atoms.positions, frames[1][0])
    assert set(atoms.labels) == {5}
    np.testing.assert_allclose(abs(atoms.c_axes @ N), 2**0.5, atol=1e-5)
    np.testing.assert_allclose(atoms.gradient - about_c @ STRETCH, 0, atol=1e-5)
    axes = Rotation.from_quat(np.roll(micro.quaternions, -1, axis=1)).as_matrix()
    np.testing.assert_allclose(axes[:, :, 0] - about_c @ (0, 0, 1), 0, atol=1e-5)
    np.testing.assert_allclose(micro.turns, 4, atol=1e-3)


def test_a_face_may_open_between_frames():
    Path("in.dump").write_text(frame_text(0, beta()) + frame_text(1, beta(), "pp pp ss"))
    label("in.dump", "out.dump")
    atoms = ms.read_dump("out.dump")
    assert set(atoms.labels[abs(atoms.positions[:, 2] - 2.75 * A0) < A0]) == {0}
    assert set(atoms.labels[atoms.positions[:, 2] == 0]) == {-1}


def test_a_reference_that_is_numbered_otherwise_is_refused():
    positions, cell = beta()
    # As two ranks number it.
    order = np.argsort(positions[:, 1] >= 3 * A0, kind="stable")
    write_dump("reference.dump", (positions[order], cell))
    with pytest.raises(ValueError, match=r"do not number their atoms alike.*other ranks"):
        label(write_dump("in.dump", alpha()), "out.dump", "reference.dump")


@pytest.mark.parametrize("types", [["Ti"], [2]])
def test_types_leave_out_interstitials(cli, types):
    def with_oxygen(crystal):
        positions, cell = crystal
        return np.concatenate([positions, positions[:216] + cell[0] / 12]), cell

    elements = ["Ti"] * COUNT + ["O"] * 216
    columns = {"element": elements, "type": [2] * COUNT + [1] * 216}
    write_dump("in.dump", with_oxygen(beta()), with_oxygen(alpha()), **columns)
    cli("label", "in.dump", "-o", "out.dump", "--types", *types)
    assert ms.read_dump("out.dump").labels.tolist() == [5] * COUNT + [-1] * 216
    with pytest.raises(SystemExit, match=r"no atom of the type Zr\. It has 1 2 O Ti"):
        cli("label", "in.dump", "-o", "out.dump", "--types", "Zr")


@pytest.mark.parametrize(
    ("style", "line"),
    [
        ("spin", "{k} 2 {xyz} 0 0 1 2"),
        ("spin", "{k} 2 {xyz} 0.6 0 0.8 2.2 0 0 0"),
        ("dipole", "{k} 2 0.5 {xyz} 0.6 0 0.8"),
        ("charge", "{k} 2 -0.5 {xyz} 0 0 0"),
        ("molecular", "{k} 0 2 {xyz}"),
        ("full", "{k} 7 2 0.0 {xyz}"),
    ],
)
@pytest.mark.parametrize("is_named", [True, False])
def test_data_files_of_other_atom_styles(style, line, is_named):
    positions, cell = warm(beta(4))
    rows = (line.format(k=k, xyz=" ".join(map(str, x))) for k, x in enumerate(positions, 1))
    box = "".join(f"0 {cell[0, 0]} {axis}lo {axis}hi\n" for axis in "xyz")
    Path("in.data").write_text(
        f"title\n\n128 atoms\n2 atom types\n{box}\nMasses\n\n1 16 # O\n2 48 # Ti\n\n"
        f"Atoms {f'# {style}' * is_named}\n\n" + "\n".join(rows)
    )
    label("in.data", "out.dump", types=["Ti"])
    atoms = ms.read_dump("out.dump")
    np.testing.assert_array_equal(atoms.positions, positions)
    assert (set(atoms["type"]), set(atoms.labels)) == ({2}, {0})


@pytest.mark.parametrize("name", ["in.extxyz", "in.traj", "in.cfg", "POSCAR"])
def test_formats_of_ase(name):
    crystals = [alpha()] if name in ("in.cfg", "POSCAR") else [beta(), alpha()]
    frames = [ase.Atoms(SPECIES, x, cell=cell, pbc=True) for x, cell in crystals]
    frames[-1].new_array("weight", np.arange(COUNT) / 4)
    ase.io.write(name, frames)
    assert label(name, "out.dump") == len(frames)
    atoms = ms.read_dump("out.dump")
    assert (set(atoms.labels), list(atoms["element"])) == ({5}, SPECIES)
    np.testing.assert_allclose(abs(atoms.c_axes @ N), 2**0.5, atol=1e-4)
    if name == "in.extxyz":
        np.testing.assert_array_equal(atoms["weight"], np.arange(COUNT) / 4)


def test_a_particle_without_a_cell():
    ase.io.write("in.xyz", ase.Atoms(SPECIES, turned(beta(), TURN)[0]), format="xyz")
    with pytest.warns(UserWarning, match="has no cell"):
        label("in.xyz", "out.dump", microstructure=True)
    assert np.mean(ms.read_microstructure("out.dump").phases == 1) > 0.9


def test_an_unknown_format_is_named():
    Path("in.bin").write_bytes(bytes(range(256)))
    with pytest.raises(ValueError, match="not a LAMMPS text dump or data file, and ASE cannot"):
        label("in.bin", "out.dump")


def test_files_are_ordered_by_their_steps():
    write_dump("heat.dump", beta(4), beta(4))
    write_dump("cool.dump", beta(4), alpha(4), first_step=10)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        label(["cool.dump", "heat.dump"], "out.dump")
    assert [atoms.step for atoms in ms.read_frames("out.dump")] == [0, 10, 10, 20]

    write_dump("again.dump", alpha(4))
    with pytest.warns(UserWarning, match="steps repeat .* order given"):
        label(["heat.dump", "again.dump"], "out.dump")
    assert labels() == [{0}, {0}, {5}]
