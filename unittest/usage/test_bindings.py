"""LAMMPS's Python module with the plugin. Each script has a process of its own."""

import sys
from textwrap import dedent

PREAMBLE = '''
import numpy as np
from lammps import LMP_STYLE_ATOM, LMP_STYLE_GLOBAL, LMP_TYPE_ARRAY, LMP_TYPE_VECTOR, lammps

def open_lammps(**options):
    return lammps(cmdargs=["-sf", "opt", "-screen", "none", "-log", "none"], **options)

def quench(lmp):
    """Uses all three styles. Returns the fractions, F and each atom's D^2 by ID."""
    lmp.commands_string("""
        units metal
        atom_modify map yes
        lattice bcc 3.324
        region box prism 0 4 0 4 0 4 0 0 0
        create_box 1 box
        mass 1 47.867
        pair_style meam/spline
        pair_coeff * * Ti.meam.spline Ti""")
    sites = np.array([np.add(cell, half) for cell in np.ndindex(4, 4, 4) for half in (0.1, 0.6)])
    lmp.create_atoms(128, list(range(1, 129)), [1] * 128, list(3.324 * sites.ravel()))
    lmp.commands_string("""
        compute v all bcc/hcp/variant
        fix 1 all langevin/overdamped 1400 1400 0.3 1 scheme lm
        run 20
        unfix 1
        fix 1 all npt/piola 700 700 0.1 2
        run 20""")
    fractions = lmp.numpy.extract_compute("v", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR)
    gradient = [lmp.extract_fix("1", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR, k) for k in range(9)]
    columns = lmp.numpy.extract_compute("v", LMP_STYLE_ATOM, LMP_TYPE_ARRAY)
    assert fractions.shape == (8,) and abs(fractions.sum() - 1) < 1e-12 and columns.shape[1] == 21
    d2 = np.array(lmp.gather("c_v", 1, 21)).reshape(128, 21)[:, 1]
    assert d2.min() > 0 and 0 < abs(gradient[0] - 1) < 0.1
    return np.concatenate([fractions, gradient, d2])

def same(a, b):
    np.testing.assert_allclose(a, b, atol=1e-9)
'''


def passes(call, script, *launcher):
    return "passed" in call(
        *launcher, sys.executable, "-c", f"{PREAMBLE}{dedent(script)}print('passed')"
    )


def test_survives_clear(call):
    script = """
        lmp = open_lammps()
        first = quench(lmp)
        lmp.command("clear")
        same(quench(lmp), first)
    """
    assert passes(call, script)


def test_second_instance_outlives_the_first(call):
    script = """
        one, two = open_lammps(), open_lammps()
        first = quench(one)
        same(quench(two), first)
        one.close()
        two.command("run 5")
        two.command("clear")
        same(quench(two), first)
    """
    assert passes(call, script)


def test_survives_closing_and_reopening(call):
    script = """
        results = []
        for _ in range(3):
            lmp = open_lammps()
            results.append(quench(lmp))
            lmp.close()
        same(results[2], results[0])
    """
    assert passes(call, script)


def test_goes_on_after_an_error(call):
    script = """
        lmp = open_lammps()
        first = quench(lmp)
        for command in ("fix 2 all npt/piola 1 1 -1 1", "compute w all bcc/hcp/variant lattice 9"):
            try:
                lmp.command(command)
                raise SystemExit("no error")
            except Exception as error:
                assert "damp" in str(error) or "lattice" in str(error)
        lmp.command("compute w all bcc/hcp/variant")
        lmp.command("run 2")
        lmp.command("clear")
        same(quench(lmp), first)
    """
    assert passes(call, script)


def test_two_ranks_under_mpi4py_match_one(call):
    script = """
        from mpi4py import MPI
        both = open_lammps(comm=MPI.COMM_WORLD)
        assert both.extract_setting("world_size") == 2
        same(quench(both), quench(open_lammps(comm=MPI.COMM_SELF)))
    """
    assert passes(call, script, "mpiexec", "-n", "2")
