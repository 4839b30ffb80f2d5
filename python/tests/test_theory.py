"""The theory against published tables and against its own equations, and built twins beside it."""

import warnings
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from crystals import A0, beta
from samples import disturbed, stack
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation

import martensite as ms
from martensite.crystallography.products import PRODUCTS

NITI = ("b19prime", 3.015, (2.889, 4.120, 4.622, 96.8))


def vectors(table, letter):
    return np.column_stack([table[letter + axis] for axis in "xyz"])


def has_habit(table, fraction, normal, strain):
    same = (abs(table["fraction"] - fraction) < 1e-4) & (abs(table["strain"] - strain) < 1e-4)
    return (abs(np.sort(abs(vectors(table, "m")))[same] - np.sort(normal)).max(axis=1) < 2e-4).any()


def test_the_published_table_of_iron_nickel():
    found = ms.theory("ks", 3.591, (2.875,))
    assert len(found.habit_planes) == 24
    np.testing.assert_allclose(found.twins["shear"], 0.7071, atol=1e-4)
    assert {
        "".join(sorted(plane.replace("-", ""))).strip("() ") for plane in found.twins["K1"]
    } == {"112"}
    assert has_habit(found.habit_planes, 0.3855, (0.1851, 0.7827, 0.5942), 0.2258)
    assert all(plane.startswith("~") for plane in found.habit_planes["plane"])


def test_the_published_table_of_niti():
    found = ms.theory(*NITI)
    assert found.lambda2 == pytest.approx(0.9663, abs=1e-4)
    assert len(found.habit_planes) == 192
    kinds = set(zip(found.twins["type"], found.twins["shear"].round(4), strict=True))
    pairs = {(kind, shear) for kind in ("I", "II") for shear in (0.2804, 0.3096, 0.1422)}
    assert kinds == {("compound", 0.2385)} | pairs
    assert has_habit(found.habit_planes, 0.2920, (0.2513, 0.3333, 0.9087), 0.1299)
    assert has_habit(found.habit_planes, 0.2710, (0.8889, 0.4044, 0.2152), 0.1308)
    assert has_habit(found.habit_planes, 0.3201, (0.0009, 0.5811, 0.8138), 0.1088)
    second = (found.twins["type"] == "II") & (found.twins["shear"].round(4) == 0.2804)
    assert {own.replace("-", "") for own in found.twins["eta1"][second]} == {"[0 1 1]"}
    assert found.twins["K1_off"][second].min() > 0


def test_the_twins_and_the_gap_of_titanium():
    found = ms.theory("hcp", 3.324, (0.889 * 3.324, 1.009 * 2**0.5 * 3.324))
    planes = found.twins["K1"][found.twins["type"] == "I"]
    assert {tuple(sorted(abs(int(k)) for k in own.strip("()").split())) for own in planes} == {
        (0, 1, 1, 1)
    }
    assert found.gap(ms.TRIPLETS[0]) == pytest.approx(9.9, abs=0.3)


def is_rotation(matrix):
    return np.allclose(matrix @ matrix.T, np.eye(3), atol=1e-7) and np.linalg.det(matrix) > 0


def assert_solutions_hold(found):
    stretches, twins, habits = found.stretches, found.twins, found.habit_planes
    for i, j, a, n in zip(
        twins["first"], twins["second"], *(vectors(twins, k) for k in "an"), strict=True
    ):
        assert is_rotation((stretches[i - 1] + np.outer(a, n)) @ np.linalg.inv(stretches[j - 1]))
    for k, (b, m) in enumerate(zip(*(vectors(habits, k) for k in "bm"), strict=True)):
        first, second = habits["first"][k], habits["second"][k]
        means = [
            stretches[first - 1] + habits["fraction"][k] * np.outer(twin.a, twin.n)
            for twin in found.twins_between(first, second)
        ]
        shape = np.eye(3) + np.outer(b, m)
        assert any(
            is_rotation(shape @ np.linalg.inv(own)) for own in means or [stretches[first - 1]]
        )
    for table in (twins, habits):
        assert all(
            np.isfinite(own).all() for own in table.columns.values() if own.dtype.kind == "f"
        )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("product", "ideal"),
    [
        ("hcp", (0.9, 1.45)),
        ("b19prime", (0.96, 1.37, 1.53, 97 / 3.1)),
        ("orthorhombic", (0.96, 1.49, 1.41)),
        ("ks", (0.8, 0.83)),
        ("l10", (1.33, 1.13)),
        ("epsilon", (0.707, 1.15)),
    ],
)
def test_each_solution_solves_its_equation(product, ideal, seed):
    cell = 3.1 * np.array(ideal) * np.random.default_rng(seed).uniform(0.98, 1.02, len(ideal))
    found = ms.theory(product, 3.1, cell)
    assert len(found.twins) > 0
    assert_solutions_hold(found)


def test_degenerate_cells():
    exact = ms.theory("orthorhombic", 3.1, (2.9, 4.7, 3.1 * 2**0.5))
    assert exact.lambda2 == pytest.approx(1, abs=1e-12)
    assert np.sum(exact.habit_planes["fraction"] == 0) == 12
    no_change = ms.theory("orthorhombic", 3.1, 3.1 * np.sqrt([1, 2, 2]))
    assert len(no_change.twins) == len(no_change.habit_planes) == 0
    cobalt = ms.theory("epsilon", 3.5, (3.5 / 2**0.5, 7 / 3**0.5))
    assert "(1 1 1)" in cobalt.habit_planes["plane"]
    for found in (exact, cobalt, ms.theory("b19prime", 3.0, (2.9, 4.1, 4.6, 90))):
        assert_solutions_hold(found)


def test_the_work_is_the_most_over_all_rotations():
    found, stress = ms.theory(*NITI), np.array([[3.0, 0.4, 0], [0.2, 1.1, 0.3], [0, 0.5, 0.7]])
    for stretch, work in zip(found.stretches, found.work(stress), strict=True):

        def loss(turn, stretch=stretch):
            return -np.sum(stress * (Rotation.from_rotvec(turn).as_matrix() @ stretch - np.eye(3)))

        assert work == pytest.approx(-minimize(loss, np.zeros(3)).fun, abs=1e-7)
    with pytest.warns(UserWarning, match="held=True"):
        found.work([-2, 0, 0, 0, 0, 0])
    assert found.work([-2, 0, 0, 0, 0, 0], held=True).argmax() < 4


def test_a_users_own_correspondence():
    Path("own").write_text(
        "parent fcc\nproduct bcc\nplane 0 0 1 0 0 1\ndirection 1 0 0 1 1 0\n"
        "correspondence 0.5 -0.5 0  0.5 0.5 0  0 0 1\n"
    )
    for product in ("own", [[0.5, -0.5, 0], [0.5, 0.5, 0], [0, 0, 1]]):
        assert len(ms.theory(product, 3.591, 2.875).habit_planes) == 24


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("twins", 3, (3,)), "no lattice correspondence"),
        (("b19prime", 3, (2.9, 4.1)), r"\(a, b, c, degrees\)"),
        (("hcp", 0.33, (2.9, 4.7)), "one unit"),
        (("hcp", np.nan, (2.9, 4.7)), "must be positive"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        ms.theory(*arguments)


def twinned(found, twin, seed):
    """A ball of the parent and of its laminate, turned at random and warm."""
    sites = (beta(18)[0] / A0 - 9) * found.parent
    sites = sites[np.linalg.norm(sites, axis=1) < 9 * found.parent]
    heights = sites @ twin.n - 0.1
    points = sites @ found.stretches[twin.first - 1] + np.outer(heights.clip(0), twin.a)
    for variant, own, turn in (
        (twin.first, heights < 0, np.eye(3)),
        (twin.second, heights > 0, twin.rotation),
    ):
        _, t, n = PRODUCTS[found.correspondence.name].axes(variant)
        sides = 1 - 2 * (np.rint(sites[own] @ n * 2**0.5 / found.parent) % 2)
        points[own] += np.outer(sides, turn @ t) * 0.1 * found.parent
    random = np.random.default_rng(seed)
    turn = Rotation.random(random_state=random)
    points = points + random.normal(0, 0.05, points.shape)
    return [(turn.apply(own), np.zeros((3, 3)), False) for own in (points, sites)]


@pytest.mark.parametrize("arguments", [NITI, ("hcp", 3.324, (2.955, 4.743))], ids=["NiTi", "Ti"])
def test_built_twins_of_every_kind_get_their_name_and_their_cell(arguments):
    found = ms.theory(*arguments)
    twins = [twin for second in found.variants for twin in found.twins_between(1, second)]
    kinds = {(twin.type, round(twin.shear, 4), abs(twin.n).max().round(2)): twin for twin in twins}
    for seed, twin in enumerate(kinds.values()):
        result = ms.analyse(*twinned(found, twin, seed), arguments[0])
        cells = ms.measure_cells(result)
        np.testing.assert_allclose(cells.cell[:3], found.cell[:3], rtol=0.003)
        np.testing.assert_allclose(cells.cell[3:], found.cell[3:], atol=0.3)
        table = ms.interface_table(result, cells.theory)
        assert twin.type in table["name"][0].split()
        assert table["angle"][0] < 2
        assert table["shear"][0] == pytest.approx(twin.shear, abs=0.01)
        assert table["chance"][0] == pytest.approx(2 * (1 - np.cos(np.radians(5))), rel=0.2)
        laminate = ms.laminate_table(result, cells.theory, table)
        assert laminate["fraction"][0] == pytest.approx(0.5, abs=0.08)


def test_the_cells_of_l10_are_measured():
    parent = ms.build("b2", 2.86, 30)
    strain = np.array([0.94, 1.13, 0.94])
    warm = parent.positions * strain + np.random.default_rng(2).normal(
        0, 0.06, parent.positions.shape
    )
    cells = ms.measure_cells(ms.analyse((warm, parent.cell * strain, True), parent, "l10"), 2.86)
    np.testing.assert_allclose(cells.cell, (2.86 * 0.94 * 2**0.5, 2.86 * 1.13), rtol=0.003)
    assert 0 < max(cells.errors) < 0.01


@pytest.mark.parametrize("seed", [1, 2])
def test_a_band_of_hcp_meets_its_parent_on_the_habit_plane(seed):
    result = ms.analyse(disturbed(stack("c" * 12 + "h" * 8)[0], 0.02, seed)[0], product="epsilon")
    cells = ms.measure_cells(result)
    table = ms.interface_table(result, cells.theory)
    assert (table["first"][0], table["name"][0]) == (0, "habit plane")
    assert table["angle"][0] < 2
    np.testing.assert_allclose([abs(table[f"p{k}"][0]) for k in "xyz"], 3**-0.5, atol=0.03)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_axes_of_cu_al_ni_may_be_in_any_order(order):
    cell = np.array([2.918 * 0.9178, 4.222, 4.382])[list(order)]
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        found = ms.theory("orthorhombic", 2.918, cell)
    assert found.principal_stretches == pytest.approx([0.918, 1.023, 1.062], abs=5e-4)
    assert len(found.habit_planes) == 96
    assert ["is taken as a" in str(own.message) for own in said] == [True] * (order[0] != 0)


def test_other_settings_give_the_same_theory_and_say_so():
    with pytest.warns(UserWarning, match=r"c = 4.12 is taken as b, b = 4.622 is taken as c"):
        assert ms.theory("b19prime", 3.015, (2.889, 4.622, 4.12, 96.8)).cell == NITI[2]
    with pytest.warns(UserWarning, match="body-centred"):
        found = ms.theory("l10", 2.86, (2.68, 3.25))
    assert found.principal_stretches == pytest.approx(np.array([2.68, 2.68, 3.25]) / 2.86)


@pytest.mark.parametrize(
    "arguments", [("hcp", 3.3, (4.68, 2.95)), ("ks", 3.6, 3.6), ("orthorhombic", 3, (3, 3, 4.3))]
)
def test_stretches_that_no_martensite_has_are_refused(arguments):
    with pytest.raises(ValueError, match=r"no martensite has.*come from lengths"):
        ms.theory(*arguments)
