"""No command replaces a file that it did not write and was not told to write."""

from pathlib import Path

import pytest
from crystals import alpha, beta, warm, write_dump

from martensite.report.outputs import Outputs

pytestmark = pytest.mark.usefixtures("lammps_program")
THEORY = ("theory", "hcp", "--parent", 3.3, "--cell", 2.95, 4.68, "--folder", ".")
BUILD = ("build", "bcc", 3.3, "--size", 10, "-o", "iron.data")


def contents():
    return {file: file.read_bytes() for file in Path().rglob("*") if file.is_file()}


def run_of_two():
    return write_dump("in.dump", warm(beta()), warm(alpha()))


@pytest.mark.parametrize(
    ("mine", "command"),
    [
        ("summary.json", ("report", "in.dump")),
        ("grains.csv", ("report", "in.dump")),
        ("slices-data.csv", ("report", "in.dump")),
        ("poles.svg", ("report", "in.dump", "--format", "svg")),
        ("iron.grains.csv", BUILD),
        ("twins.csv", THEORY),
        ("log.lammps", ("demo", ".")),
        ("report.html", ("demo", ".")),
    ],
)
def test_it_stops_before_any_work(mine, command, cli, capsys):
    run_of_two()
    Path(mine).write_text("mine")
    before = contents()
    with pytest.raises(SystemExit, match=f"has {mine}, which .* Move it away, or give another"):
        cli(*command)
    assert capsys.readouterr().out == ""
    assert contents() == before


@pytest.mark.parametrize(
    ("own", "command"),
    [("grains.csv", ("report", "in.dump")), ("iron.grains.csv", BUILD), ("twins.csv", THEORY)],
)
def test_it_replaces_its_own_file_unless_that_was_edited(own, command, cli):
    run_of_two()
    cli(*command)
    cli(*command)
    Path(own).write_text("my notes")
    with pytest.raises(SystemExit, match="changed since"):
        cli(*command)
    assert Path(own).read_text() == "my notes"


def test_stale_files_go_and_compare_does_not_find_them(cli):
    cli("report", run_of_two(), "--folder", "run", "--format", "svg")
    Path("compare-data.csv").write_text("mine")
    with pytest.raises(SystemExit, match=r"has compare-data\.csv"):
        cli("compare", "run")
    Path("told.png").write_text("old")
    cli("compare", "run", "-o", "told.png")
    assert Path("told.png").read_bytes().startswith(b"\x89PNG")

    Path("run/poles.svg").write_text("edited")
    cli("report", write_dump("one.dump", warm(alpha())), "--folder", "run")
    assert [file.name for file in Path("run").glob("*.svg")] == ["poles.svg"]
    with pytest.raises(SystemExit, match=r"there is no run.curves-data\.csv"):
        cli("compare", "run", "-o", "told.png")


def test_a_report_that_fails_leaves_the_last_one(cli):
    cli("report", run_of_two())
    before = contents()
    for folder in (".", "new/deep"):
        with pytest.raises(SystemExit, match="no frame of step 7"):
            cli("report", "in.dump", "--step", 7, "--folder", folder)
    assert contents() == before
    assert not Path("new").exists()


@pytest.mark.parametrize("record", ["", "[1]", '{"summary.json": null}', '{"../x": "0"}'])
def test_a_damaged_record_vouches_for_nothing(record, cli):
    Path(".report.martensite.json").write_text(record)
    Path("summary.json").symlink_to("elsewhere")
    with pytest.raises(SystemExit, match=r"has summary\.json"):
        cli("report", run_of_two())


def test_what_fails_in_another_process_is_still_reported(tmp_path, monkeypatch):
    def fail(_):
        raise ValueError("it cannot be")

    monkeypatch.setenv("MARTENSITE_THREADS", "3")
    outputs = Outputs(tmp_path)
    for number in range(8):
        outputs.write(f"{number}.txt", fail if number % 2 else lambda file: file.write_text("x"))
    with pytest.warns(UserWarning, match="since it cannot be") as caught:
        assert outputs.finish() == ["0.txt", "2.txt", "4.txt", "6.txt"]
    assert sum(warning.category is UserWarning for warning in caught) == 4
