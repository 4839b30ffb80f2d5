"""Dumps that a release has labelled open as they did then."""

import json
from pathlib import Path

import pytest

import martensite as ms
from martensite.crystallography.products import ALL_IDS, PRODUCTS
from martensite.crystallography.transformation import FOLDER, IDS

FIXTURES = Path(__file__).parents[2] / "unittest/fixtures/labelled1"
EXPECTED = json.loads((FIXTURES / "expected.json").read_text())


def test_each_product_has_an_id_of_its_own():
    assert {file.stem for file in FOLDER.glob("*.txt")} == set(IDS)
    assert len({0, *ALL_IDS.values()}) == 1 + len(PRODUCTS) + len(IDS)


@pytest.mark.usefixtures("lammps_program")
@pytest.mark.parametrize("name", EXPECTED)
def test_report_finds_what_the_release_found(name, cli):
    cli("report", FIXTURES / f"{name}.dump.gz")
    summary, expected = json.loads(Path("summary.json").read_text()), EXPECTED[name]
    assert (summary["product"], summary["step"]) == (name, expected["step"])
    if name == "twins":
        # The release called them martensite.
        assert summary["fractions"]["martensite"] == 0
        summary["fractions"]["martensite"] = summary["fractions"].pop("twinned")
    assert summary["fractions"] == pytest.approx(expected["fractions"])


@pytest.mark.parametrize("name", PRODUCTS)
def test_the_readers_know_the_product(name):
    file = FIXTURES / f"{name}.dump.gz"
    assert ms.read_dump(file).product.name == ms.read_microstructure(file).product.name == name
    assert ms.read_microstructure(file).phase_fractions == EXPECTED[name]["fractions"]
