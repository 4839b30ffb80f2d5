"""martensite.analyse, on ideal crystals."""

import os
from pathlib import Path

import numpy as np
import pytest
from ase import Atoms
from ase.build import bulk
from crystals import STRETCH, TURN, N, alpha, beta, fcc, melt, returned, turned, warm
from matplotlib.figure import Figure

import martensite as ms

pytestmark = pytest.mark.usefixtures("lammps_program")


def test_results_are_in_the_callers_order_and_axes():
    order = np.random.default_rng(4).permutation(432)
    before, after = (
        Atoms("Ti432", x[order], cell=cell, pbc=True)
        for x, cell in (turned(beta(), TURN), turned(alpha(), TURN))
    )
    after.positions[7] += 0.9
    given = after.positions.copy()
    result = ms.analyse(after, before)

    np.testing.assert_array_equal(result.positions, given)
    np.testing.assert_array_equal(after.positions, given)
    assert result["c_variant[2]"].argmax() == 7
    np.testing.assert_allclose(
        np.median(result.gradient, axis=0), TURN @ STRETCH @ TURN.T, atol=1e-9
    )
    assert np.median(abs(result.c_axes @ TURN @ N)) == pytest.approx(2**0.5)
    assert len(result.undetermined) == 0
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("repeats", [(1, 1, 1), (7, 6, 4)])
def test_a_crystal_that_was_built_as_hcp(repeats):
    result = ms.analyse(bulk("Zr") * repeats)
    assert set(result.phases) == {ms.PHASES.index("alpha")}
    assert list(result.undetermined) == [1]
    np.testing.assert_allclose(abs(result.c_axes[:, 2]), 1)


def test_every_plot_and_table_takes_the_result():
    result = ms.analyse((*warm(alpha()), True))
    assert list(ms.domain_table(result)["variant"]) == [5]
    assert list(ms.grain_table(result)["alpha"]) == [1]
    assert len(ms.boundary_table(result)) == 0
    assert ms.crystal_map(result).phases.names == ["alpha"]
    plots = (ms.plot_slice, ms.plot_block, ms.plot_boundaries, ms.plot_phases, ms.plot_grains)
    for plot in (*plots, ms.plot_ipf_map, ms.plot_pole_figure):
        axes = Figure().subplots()
        plot(axes, result)
        assert axes.images if plot is ms.plot_pole_figure else axes.collections


def test_thresholds_and_a_choice_of_atoms():
    assert set(ms.analyse((*alpha(), True), shuffle=2, distortion=0.01).labels) == {-1}
    only = np.arange(432) != 5
    assert list(np.flatnonzero(ms.analyse((*beta(), True), only=only).labels)) == [5]
    assert ms.analyse((*beta(), True), only=only).fractions[-2:].tolist() == [1, 0]


def test_a_reference_that_the_atoms_have_left_gets_a_warning():
    with pytest.warns(UserWarning, match="100% of the atoms have left"):
        assert ms.analyse((*returned(), True), (*beta(), True)).astray == 1


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ([(*melt(), True)], {}, "liquid"),
        ([(*fcc(), True)], {}, "no variants. This is FCC"),
        ([(*fcc(), True)], {"product": "hcp"}, "it is FCC"),
        ([Atoms()], {}, "no atoms|without a volume"),
        ([Atoms("Ti")], {}, "not BCC or HCP"),
        ([beta()], {}, "must be ASE's Atoms, or a tuple"),
        (["file.dump"], {}, "must be ASE's Atoms"),
        ([(beta()[0], np.zeros((3, 3)), True)], {}, "without a volume"),
        ([(beta()[0] * np.nan, np.eye(3), True)], {}, "not a number"),
        ([(*beta(), True), (*beta(4), True)], {}, "432 atoms, and 128"),
        ([(*melt(), True), (*beta(), True)], {}, "do not number their atoms alike"),
        ([(*beta(), True)], {"shufle": 1}, "shufle is no threshold"),
        ([(*beta(), True)], {"shuffle": -1}, "0 or more"),
        ([(*beta(), True)], {"product": "fcc"}, "the product is"),
    ],
)
def test_bad_input_is_named(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        ms.analyse(*arguments, **options)


def test_a_thousand_calls_leak_nothing():
    def usage(calls):
        for _ in range(calls):
            ms.analyse((*beta(3), True))
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return np.array(
            [pages * os.sysconf("SC_PAGE_SIZE"), len(list(Path("/proc/self/fd").iterdir()))]
        )

    before = usage(30)
    memory, files = usage(1000) - before
    assert memory < 1_000_000
    assert files == 0
