"""The curves of a report, and the temperatures and stresses that it reads off them."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from crystals import alpha, beta, warm, write_dump

from martensite.analysis.curves import Curves
from martensite.io.thermo import Table

FRACTIONS = " ".join(f"c_variant[{k}]" for k in range(1, 9))


def rows_of(file):
    return list(csv.DictReader(Path(file).read_text().splitlines()))


def between(x, start, finish):
    """It is 5% at the start, and 95% at the finish."""
    return 1 / (1 + 19.0 ** ((start + finish - 2 * x) / (finish - start)))


def write_log(names, runs):
    text, step = "LAMMPS (4 Feb 2025)\nunits metal\n", 0
    for *columns, share in runs:
        text += f"Per MPI rank memory\n   Step  {names}  {FRACTIONS}\n"
        for *values, own in zip(*columns, share, strict=True):
            row = (*values, 0, 0, 0, 0, 0.7 * own, 0, 0.7 * (1 - own), 0.3)
            text += f"   {step}  " + "  ".join(f"{value:.8g}" for value in row) + "\n"
            step += 10
        text += "Loop time of\n"
    Path("log").write_text(text)


def summary_of(cli, *options):
    cli("report", "log", write_dump("in.dump", warm(alpha(4))), "--product", "hcp", *options)
    return json.loads(Path("summary.json").read_text())


def cycle(noise, hottest=700):
    cooling, heating = np.linspace(700, 100, 61), np.linspace(100, hottest, 61)
    random = np.random.default_rng(4)
    shares = between(cooling, 342, 268), 1 - between(heating, 455, 531)
    ramps = (ramp + random.normal(0, noise, 61) for ramp in (cooling, heating))
    write_log("Temp", list(zip(ramps, shares, strict=True)))


def test_a_quench_has_no_start_temperature_and_stairs_have_a_rough_one(cli):
    share = between(np.arange(60), 22, 37)
    write_log("Temp", [([1400] * 3, [0] * 3), ([700] * 60, share)])
    assert "Ms" not in summary_of(cli)
    write_log("Temp", [([700 - 50 * k] * 6, share[6 * k : 6 * k + 6]) for k in range(10)])
    found = summary_of(cli)
    assert (found["Ms"], found["Ms_uncertainty"]) == (550, 50)


@pytest.mark.parametrize("noise", [0, 8])
def test_each_temperature_is_right_to_one_frame(cli, noise):
    cycle(noise)
    found = summary_of(cli)
    for name, value in {"Ms": 342, "Mf": 268, "As": 455, "Af": 531, "hysteresis": 188}.items():
        assert found[name] == pytest.approx(value, abs=10)
        assert found[f"{name}_uncertainty"] == pytest.approx(10, abs=0.5)
        assert found["units"][name] == "K"
    series = {row["series"] for row in rows_of("curves-data.csv")}
    assert {"martensite, cooling", "martensite, heating"} <= series


def test_a_temperature_that_is_not_reached_is_left_out_and_runs_are_compared(cli):
    cycle(0, hottest=500)
    found = summary_of(cli)
    assert ("As" in found, "Af" in found, "hysteresis" in found) == (True, False, False)
    cli("compare", ".", Path.cwd(), "-o", "both.svg")
    assert Path("both.svg").read_text().count("heating") == 2
    with pytest.raises(SystemExit, match=r"no column density.*Temp"):
        summary_of(cli, "--against", "density")


def test_the_stresses_of_a_loop(cli):
    load = np.linspace(0, 12000, 61)
    runs = [(load, between(load, 7000, 8000)), (load[::-1], between(load[::-1], 3000, 4400))]
    write_log("Lx  Pxx", [(30 * (1 - p / 8e5 - 0.05 * share), p, share) for p, share in runs])
    found = summary_of(cli)
    for name, value in {"Ms": -0.7, "Mf": -0.8, "As": -0.44, "Af": -0.3}.items():
        assert found[f"stress_{name}"] == pytest.approx(value, abs=0.02)
    assert "Ms" not in found
    assert Path("stress.png").exists()


def test_frames_take_their_temperature_from_the_log_after_a_reset():
    log = [
        Table(["Step", "Temp"], rows) for rows in ([[0, 900], [50, 900]], [[0, 800], [100, 200]])
    ]
    steps, share = np.array([0.0, 50, 100]), np.array([0, 0.5, 1])
    curves = Curves.of({"parent": 1 - share, "martensite": share}, {"Step": steps}, log, "metal")
    assert curves.axis().values.tolist() == [800, 500, 200]


def test_the_load_and_the_work_come_from_an_option(cli):
    write_dump("in.dump", warm(beta()), warm(alpha()))
    # Tension along the long axis of variant 5, which is [1-10].
    output = cli("report", "in.dump", "--stress", -5000, -5000, 0, 5000, 0, 0)
    assert "The load chose the variants of greatest work (5)" in output
    work = {row["variant"]: row for row in rows_of("work.csv")}
    assert float(work["5"]["work"]) == pytest.approx(1000 * (0.889 * 1.5**0.5 - 1), rel=0.03)
    (grain,) = rows_of("grains.csv")
    assert float(grain["allowed_strain"]) == pytest.approx(0.889 * 1.5**0.5 - 1, rel=0.03)
