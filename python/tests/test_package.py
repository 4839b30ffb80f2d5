"""The plotting package, on files that are written here."""

import subprocess
import sys

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

import martensite as ms

STRETCHES = (0.887, 1.087, 1.007)
FRACTIONS = " ".join(f"c_v[{k}]" for k in range(1, 9))
LOG = f"""Per MPI rank memory allocation (min/avg/max) = 1 | 1 | 1 Mbytes
Step v_tau {FRACTIONS}
0 0 0 0 0 0 0 0 1 0
10 0.7 0.1 0.2 0 0 0 0.3 0.25 0.15
Loop time of 1 on 1 procs for 10 steps with 512 atoms
"""


def frame(step):
    """Variant 1 with a positive shuffle at low x, and variant 4 with a negative one at high x."""
    rows = []
    for number, site in enumerate(np.ndindex(8, 8, 8), start=1):
        variant = 1 if site[0] < 6 else 4
        u = ms.ideal_stretch(variant, STRETCHES)
        columns = [variant, 1.3, 1 if variant == 1 else -1, *np.diag(u), u[0, 1], u[0, 2], u[1, 2]]
        row = [number, 1, *(3.0 * np.array(site) - 10.5), *columns, *u.flat, 0, 0.6, 0.8]
        rows.append(" ".join(map(str, row)))
    names = " ".join(f"c_v[{k}]" for k in range(1, 22))
    return (
        f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n512\nITEM: BOX BOUNDS pp pp pp\n"
        + "-12 12\n" * 3
        + f"ITEM: ATOMS id type x y z {names}\n"
        + "\n".join(rows)
        + "\n"
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "log").write_text(LOG)
    (tmp_path / "dump").write_text(frame(0) + frame(10))
    return tmp_path


def test_ideal_stretch_is_the_papers_table():
    mean, shear = (1.087 + 1.007) / 2, (1.007 - 1.087) / 2
    expected = [[mean, 0, -shear], [0, 0.887, 0], [-shear, 0, mean]]
    np.testing.assert_allclose(ms.ideal_stretch(4, STRETCHES), expected, atol=1e-15)


def test_each_triplet_shares_a_111_direction():
    for triplet in ms.TRIPLETS:
        normals = [ms.HCP.axes(variant)[2] for variant in triplet]
        shared = np.cross(normals[0], normals[1])
        np.testing.assert_allclose(np.abs(shared), 0.5)
        assert shared @ normals[2] == pytest.approx(0)


def test_dump_gives_labels_stretches_and_frames(folder):
    atoms = ms.read_dump(folder / "dump")
    assert (atoms.step, ms.read_dump(folder / "dump", frame=0).step) == (10, 0)
    assert np.mean(atoms.labels == 4) == 0.25
    np.testing.assert_allclose(atoms.principal_stretches(4), STRETCHES)
    np.testing.assert_allclose(atoms.mean_stretch(4), ms.ideal_stretch(4, STRETCHES), atol=1e-12)
    np.testing.assert_allclose(atoms.fractional_positions[0], 1 / 16)


def test_fractions_are_drawn_in_the_variants_colours(folder):
    axes = Figure().subplots()
    ms.plot_fractions(axes, ms.read_log(folder / "log"))
    drawn = {to_hex(line.get_color()): tuple(line.get_xydata()[-1]) for line in axes.lines}
    assert drawn[to_hex(ms.COLORS[6])] == (0.7, 0.3)
    assert drawn[to_hex(ms.COLORS[ms.PARENT])] == (0.7, 0.25)


@pytest.mark.parametrize("color_by", ["variant", "shuffle"])
def test_slice_puts_each_colour_where_its_atoms_are(folder, color_by):
    axes = Figure().subplots()
    ms.plot_slice(axes, ms.read_dump(folder / "dump"), color_by=color_by)
    (discs,) = axes.collections
    right = discs.get_offsets()[:, 0] > 18
    colours = [{to_hex(face) for face in discs.get_facecolors()[side]} for side in (~right, right)]
    assert [len(side) for side in colours] == [1, 1]
    assert colours[0] != colours[1]
    assert (colours[1] == {to_hex(ms.COLORS[4])}) == (color_by == "variant")


def test_histograms_peak_on_the_theory(folder):
    panels = list(Figure().subplots(2, 3).flat)
    ms.plot_stretches(panels, ms.read_dump(folder / "dump"), theory=STRETCHES)
    for panel in panels:
        for outline, line in zip(panel.patches, panel.lines, strict=True):
            x, y = outline.get_xy().T
            assert x[y.argmax()] == pytest.approx(line.get_xdata()[0], abs=0.003)


def test_colours_stay_apart_for_colour_blind_readers():
    # Full protanopia and deuteranopia in linear RGB (Machado, Oliveira and Fernandes, 2009).
    deficiencies = (
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    )
    linear = np.array([to_rgb(color) for color in ms.COLORS.values()]) ** 2.2
    for matrix in deficiencies:
        seen = np.clip(linear @ np.transpose(matrix), 0, 1) ** (1 / 2.2)
        distances = np.linalg.norm(seen[:, None] - seen, axis=2)
        assert distances[np.triu_indices(8, 1)].min() > 0.15


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("log", "", "thermo output of 0 runs"),
        ("dump", frame(0)[:9000], "dump"),
        ("dump", LOG, "dump"),
    ],
    ids=["empty log", "cut dump", "not a dump"],
)
def test_report_says_what_is_wrong_with_a_file(folder, name, text, message):
    (folder / name).write_text(text)
    command = [sys.executable, "-m", "martensite", "report", "log", "dump"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.splitlines()[-1].startswith("error: ")
    assert message in done.stderr
