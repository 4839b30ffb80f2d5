"""martensite build, against what observe and LAMMPS's reader find."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree

import martensite as ms
from martensite.crystallography.phases import STRUCTURES
from martensite.io.series import Series


@pytest.mark.parametrize(
    ("lattice", "cell", "phase"),
    [
        ("fcc", 3.6, 1),
        ("hcp", (3.2, 5.2), 2),
        ("bcc", 3.3, 3),
        ("b2", 3, 3),
        ("l10", (3.8, 3.6), 1),
    ],
)
def test_the_grains_have_the_orientations_of_the_table(lattice, cell, phase):
    sample = ms.build(lattice, cell, (60, 55, 65), 4, seed=3)
    seen = ms.observe(sample)
    assert len(ms.crystallite_table(seen)) == 4
    inside = (seen.rmsd < 0.03) & (seen.phases > 0)
    assert inside.mean() > 0.5
    assert np.mean(seen.phases[inside] == phase) > 0.999
    true = sample.quaternions[sample.grains[inside] - 1]
    cosines = (STRUCTURES[phase].nearest(seen.quaternions[inside], true) * true).sum(axis=1)
    assert np.median(cosines) > 1 - 1e-6
    distances = KDTree(sample.positions, boxsize=np.diag(sample.cell)).query(sample.positions, 2)[0]
    assert distances[:, 1].min() >= 0.75 * np.median(distances[:, 1]) - 1e-9


@pytest.mark.parametrize(
    ("lattice", "cell", "product"),
    [("b19", (2.8, 4.55, 4.85), "orthorhombic"), ("b19prime", (2.89, 4.12, 4.62, 97), "b19prime")],
)
def test_one_crystal_of_martensite_is_one_variant(lattice, cell, product):
    labels = set(ms.analyse(ms.build(lattice, cell, 25), product=product).labels)
    assert len(labels) == 1
    assert labels.pop() > 0


def test_the_command_writes_a_data_file_and_the_grains(cli):
    words = [
        "build",
        "b2",
        "2.86",
        "--size",
        "30",
        "--grains",
        "3",
        "--species",
        "Al",
        "Ni",
        "--fraction",
        "0.68",
        "-o",
        "a.data",
    ]
    cli(*words)
    first = Path("a.data").read_text()
    columns = Series.of("a.data").frame(0).parse()
    assert np.mean(columns["element"] == "Ni") == pytest.approx(0.68, abs=1e-3)
    rows = list(csv.DictReader(Path("a.grains.csv").read_text().splitlines()))
    assert sum(int(row["atoms"]) for row in rows) == len(columns["id"])
    cli(*words)
    assert Path("a.data").read_text() == first
    cli(*words, "--seed", 2)
    assert Path("a.data").read_text() != first


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (("l10", 3.8, 30), {}, "the cell of l10 is a c"),
        (("fcc", -1, 30), {}, "positive"),
        (("fcc", 3.6, 1), {}, "at least a unit cell"),
        (("fcc", 3.6, 1e5), {}, "that box has"),
        (("fcc", 3.6, 30, 0), {}, "from one grain"),
        (("b2", 3, 30), {"species": ["Ni"]}, "two for an alloy"),
        (("fcc", 3.6, 30), {"species": ["Qq"]}, "no element"),
    ],
)
def test_bad_input_is_named(arguments, keywords, message):
    with pytest.raises(ValueError, match=message):
        ms.build(*arguments, **keywords)
