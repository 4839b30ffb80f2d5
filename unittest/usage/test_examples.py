"""Every example runs, at a small size, and its scripts draw what it wrote."""

import re
import sys
from pathlib import Path

import numpy as np
import pytest

import martensite as ms

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def example(call, lmp):
    def run(name, *switches, **variables):
        values = [word for item in variables.items() for word in ("-var", *item)]
        output = call(lmp, *switches, "-in", EXAMPLES / name, *values)
        assert not re.search("WARNING: (?!No fixes with time integration)", output)
        return output

    return run


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*/in.*")), ids=lambda file: file.name)
def test_runs_with_the_bundled_pair_style_alone(call, lmp, file):
    # The bundled style is slow, so every run is cut short.
    def shortened(path):
        return re.sub(r"^run .*", "run 50", path.read_text(), flags=re.MULTILINE)

    if "label-dump" in file.name:
        call(lmp, "-var", "cells", 4, input=shortened(EXAMPLES / "04-label-md/in.label-md"))
    output = call(lmp, "-var", "cells", 4, input=shortened(file))
    assert "Total wall time" in output
    assert "meam/spline/opt" not in output


def test_demo_reports_whatever_it_finds(call, checkout):
    sizes = ("-var", "cells", 6, "-var", "duration", 60)
    output = call(checkout / "run", "--np", 2, "demo", "right here", *sizes)
    assert " on 2 procs" in Path("right here/log.lammps").read_text()
    atoms = ms.read_dump("right here/quench.dump")
    for variant in ms.VARIANTS:
        assert f"variant {variant}  {np.mean(atoms.labels == variant):6.1%}" in output
    assert np.mean(atoms.labels == ms.PARENT) < 0.5
    assert {"variants.png", "fractions.png"} <= {file.name for file in Path("right here").iterdir()}


def test_demo_shows_a_lammps_error(call, checkout):
    output = call(checkout / "run", "demo", "-var", "cells", 3, fails=True)
    assert "too thin to tell a neighbour from its image" in output


def test_fixed_box_prints_the_pressure_that_npt_piola_gives(example):
    example("02-fixed-box/in.fixed-box", "-sf", "opt", cells=4, duration=1)
    script = (EXAMPLES / "02-fixed-box/in.fixed-box").read_text()
    held = " ".join(f"strain {axis}{axis} 1 1" for axis in "xyz")
    script = script.replace("langevin/overdamped", "npt/piola").replace(
        "scheme lm\n", f"scheme lm shape diagonal {held}\n"
    )
    script = re.sub(
        r"(variable pressure equal).*", r"\1 (f_move[19]+f_move[20]+f_move[21])/3", script
    )
    Path("in.held").write_text(script)
    printed = ms.read_log("log.lammps")["v_pressure"]
    example(Path("in.held").resolve(), "-sf", "opt", cells=4, duration=1)
    np.testing.assert_allclose(ms.read_log("log.lammps")["v_pressure"], printed, atol=0.1)


def test_labelling_a_dump_gives_the_fractions_of_the_run(example):
    example("04-label-md/in.label-md", "-sf", "opt", cells=6, steps=800)
    during = ms.read_log("log.lammps").fractions[::2]
    example("03-label-dump/in.label-dump")
    # The dump rounds the positions, which can move an atom across a threshold.
    np.testing.assert_allclose(ms.read_log("log.lammps").fractions, during, atol=2.5 / 432)
    assert during[-1, 6] < 0.5 < during[0, 6]


def test_tension_selects_the_variant_of_the_largest_work(call, example):
    example(
        "05-select-by-stress/in.select",
        "-sf",
        "opt",
        cells=6,
        duration=60,
        tension=20000,
        h=0,
        l=-1,
    )
    output = call(sys.executable, EXAMPLES / "05-select-by-stress/plot.py")
    assert "largest work: variant 1; largest fraction: variant 1" in output
    assert Path("select.png").exists()


def test_loading_stretches_against_a_tension(call, example):
    example("06-loading/in.loading", "-sf", "opt", cells=6, duration=40)
    history = ms.read_log("log.lammps")
    assert history["v_extension"][-1] == pytest.approx(0.08)
    assert history["v_tension"][1:].mean() > 0.1
    call(sys.executable, EXAMPLES / "06-loading/plot.py")
    assert Path("loading.png").exists()


def test_paper_figures_are_redrawn(call, example, monkeypatch, tmp_path):
    for box, seed in (("free", 1), ("fixed", 1), ("fixed", 2)):
        (tmp_path / f"{box}-6-seed{seed}").mkdir()
        monkeypatch.chdir(tmp_path / f"{box}-6-seed{seed}")
        example(
            "07-paper/in.paper", "-sf", "opt", box=box, cells=6, seed=seed, duration=60, samples=10
        )
    output = call(sys.executable, EXAMPLES / "07-paper/figures.py", tmp_path)
    assert "fixed-6-seed2" in output
    assert len(list(tmp_path.glob("paper-*.png"))) == 5


def test_python_example_reads_the_outputs(call):
    output = call(sys.executable, EXAMPLES / "08-python/quench.py")
    assert float(output.split()[-1]) > 0.5
