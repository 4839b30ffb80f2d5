"""A transformation is named only on evidence. tools/checks/evidence counts the errors."""

import json
from pathlib import Path
from types import SimpleNamespace

import ase
import numpy as np
import pasts
import pytest
from ase import spacegroup
from crystals import TURN, alpha, beta, fcc, melt, turned, warm, write_dump
from samples import BCC, DISTANCE, FCC, HCP, ball, bicrystal, block, polycrystal, stack
from scipy.spatial.transform import Rotation
from scipy.special import logsumexp
from test_b19prime import TYPES, b19prime, twinned
from test_products import orthorhombic

import martensite as ms
from martensite.analysis import chance
from martensite.analysis.chemistry import interstitials_among
from martensite.analysis.configuration import Configuration
from martensite.analysis.one_frame import verdict_on
from martensite.analysis.request import Specimen
from martensite.crystallography.relations import shipped_transformation
from martensite.io.series import Series

pytestmark = pytest.mark.usefixtures("lammps_program")
NO_CELL = np.zeros((3, 3)), False
BAIN = np.array([1.1274, 0.7972, 1.1274])


def verdict(sample):
    atoms = Configuration.in_memory(sample, None, "atoms")
    return verdict_on(Specimen.of(atoms, "the sample", getattr(sample, "types", None)))


@pytest.fixture
def report(cli):
    """Gives the summary, with what was printed as its text."""

    def run(*frames, options=(), **columns):
        text = cli("report", write_dump("in.dump", *frames, **columns), *options)
        return json.loads(Path("summary.json").read_text()) | {"text": text}

    return run


def strained(crystal, stretches):
    return tuple(part * stretches for part in crystal[:2])


@pytest.mark.parametrize("seed", range(500, 518))
def test_a_sample_that_never_transformed_gets_no_product(seed):
    assert verdict(pasts.untransformed(seed, most_grains=20)).product is None


@pytest.mark.parametrize("seed", range(504, 513))
def test_a_last_frame_gets_its_product_or_has_it_as_a_candidate(seed):
    sample = pasts.transformed(seed)
    found = verdict(sample)
    assert set(sample.products) & set([found.product.name] if found.product else found.candidates)
    assert found.product or sample.variants < 5


@pytest.mark.parametrize(("name", "phase"), [("ks", BCC), ("burgers", HCP)])
def test_random_orientations_pass_any_odds_no_more_often_than_those_allow(name, phase):
    """Markov's inequality, with three standard errors."""
    random, pairs = np.random.default_rng(4), np.transpose(np.triu_indices(5, 1)) + 1
    boundaries = np.pad(pairs, [(0, 0), (0, 5)], constant_values=1).astype(float)

    def log_odds():
        rows = np.ones((5, 10)) * [1, phase, 500, 1, 1, 1, 1, 1, 1, 1.6]
        rows[:, 0], rows[:, 3:7] = np.arange(5) + 1, Rotation.random(5, random).as_quat()
        arrays = {"crystallites": rows, "boundaries": boundaries}
        seen = SimpleNamespace(arrays=arrays, cell=np.eye(3))
        found = chance.log_odds(seen, [shipped_transformation(name)], False)
        return logsumexp(found) - np.log(found.size)

    odds = np.exp([log_odds() for _ in range(300)])
    for level in (3, 10, chance.DECISIVE):
        assert np.mean(odds > level) < 1 / level + 3 / np.sqrt(level * len(odds))
    assert odds.max() > 1


def test_one_crystal_is_undecided_and_has_no_fractions(report):
    found = report(warm(alpha()))
    assert (found["evidence"], found["product"], found["fractions"]) == ("undecided", None, None)
    assert found["candidates"] == ["hcp", "epsilon"]
    assert "--product" in found["text"]
    assert "martensite 0" not in found["text"]
    given = report(warm(alpha()), options=["--product", "hcp"])
    assert (given["evidence"], given["fractions"]["martensite"]) == ("given", 1)
    assert ms.analyse((*alpha(), True)).product == ms.HCP


def test_the_users_word_is_not_overruled_by_a_guess():
    normal = np.array([0, 1.633 / 3**0.5, 1]) / np.hypot(1.633 / 3**0.5, 1)
    twin = bicrystal(HCP, HCP, Rotation.from_rotvec(np.pi * normal), normal, 20)
    with pytest.raises(ValueError, match=r"undecided.*\{10-12\} twin.*one of twins, hcp"):
        ms.analyse(twin)
    assert ms.analyse(twin, product="hcp").phase_fractions["martensite"] > 0.7


@pytest.mark.parametrize(
    ("parent", "martensite", "product"),
    [
        (beta(8), alpha(8), "hcp"),
        (beta(8), twinned(), "b19prime"),
        (beta(8), orthorhombic(), "orthorhombic"),
        (beta(), fcc(), "l10"),
        (block(FCC, 6)[:2], strained(block(FCC, 6), BAIN), "bain"),
        (stack("c" * 12)[0][:2], stack("cccchhhhhhhh")[0][:2], "epsilon"),
    ],
)
def test_a_run_that_comes_back_has_transformed(report, parent, martensite, product):
    found = report(*(warm(own, k) for k, own in enumerate([parent, parent, martensite, parent])))
    assert (found["product"], found["evidence"]) == (product, "history")
    assert "at step 20" in found["text"]
    assert found["fractions"]["parent"] == 1
    curve = [row.split(",") for row in Path("curves-data.csv").read_text().splitlines()]
    column = curve[0].index("y")
    assert max(float(row[column]) for row in curve if "martensite" in row) > 0.6


def test_a_crystal_that_melts_and_freezes_as_another_gets_no_product(report):
    order = np.random.default_rng(2).permutation(432)
    frozen = fcc()[0][order], fcc()[1]
    for frames in ((beta(), melt(), frozen), (beta(), frozen)):
        found = report(*map(warm, frames))
        assert (found["product"], found["evidence"]) == (None, "undecided")
        assert "have not kept their neighbours" in found["text"]


@pytest.mark.parametrize("phase", [FCC, BCC])
def test_a_particle_that_turns_as_a_twin_would_has_not_changed(report, phase):
    points = ball(phase, 16)
    turn = Rotation.from_rotvec(np.radians(60) * np.ones(3) / 3**0.5)
    frames = [(own + 40, 80 * np.eye(3)) for own in (points, turn.apply(points))]
    found = report(*map(warm, frames))
    assert (found["evidence"], found["product"]) == ("none", None)
    for product in ("twins", "ks" if phase == FCC else "l10"):
        result = ms.analyse((*warm(frames[1]), True), (*warm(frames[0], 2), True), product)
        assert result.fractions[:-2].sum() == 0
        assert result.fractions[-2] == result.seen.shares[phase]


def test_twins_and_faults_are_not_martensite(report):
    parent = stack("c" * 18)[0][:2]
    found = report(warm(parent), warm(stack("c" * 11 + "hccccch")[0][:2]))
    assert (found["product"], found["fractions"]["martensite"]) == ("twins", 0)
    assert found["fractions"]["twinned"] == pytest.approx(1 / 3, abs=0.06)
    assert "martensite 0" not in found["text"]
    found = report(warm(parent), warm(stack("cccchhcccchhcccccc")[0][:2]))
    assert found["evidence"] == "none"
    assert "This is FCC, with stacking faults." in found["text"]


@pytest.mark.parametrize(
    ("size", "second_type", "said"),
    [(1, 1, None), (1.13, 1, "differ in volume, by 4"), (1, 2, "differ in composition")],
)
def test_composition_or_volume_makes_two_phases(size, second_type, said):
    parent, child, turn = pasts.MARTENSITES["nw"]
    child = pasts.Lattice(size * child.edges, child.basis, (second_type,))
    centres, box = np.array([[15, 15, 8], [15, 15, 30], [15, 15, 47]]), np.array([30, 30, 60.0])
    turns = Rotation.concatenate([Rotation.identity()] * 2 + [turn])
    random = np.random.default_rng(1)
    points, types = pasts.voronoi(box, centres, [parent, parent, child], turns, random)
    found = verdict(pasts.Sample(points, np.diag(box), True, types, ""))
    if said:
        assert (found.evidence, found.product) == ("none" if size == 1 else "undecided", None)
        assert said in found.reason
        assert "the NW relationship" in found.reason
    else:
        assert (found.evidence, found.product.name) == ("inferred", "nw")


def test_cadmium_is_no_martensite(report):
    found = report(block(HCP, (6, 4, 4), 1.886)[:2])
    assert (found["evidence"], found["fractions"]["martensite"]) == ("none", 0)
    assert "c/a = 1.886" in found["text"]


def test_one_bain_crystal_is_one_variant_under_any_relationship():
    before = block(FCC, 7)
    after = (*warm(strained(before, BAIN)), True)
    assert ms.analyse(after, before).transformation.name == "bain"
    for product in ("bain", "ks", "nw"):
        assert len(set(ms.analyse(after, before, product).labels)) == 1


def test_the_labels_of_a_log_are_evidence(cli):
    rows = "".join(f"  {100 * k}  {k / 4} 0 0 0 0 0 {1 - k / 4} 0\n" for k in range(5))
    names = " ".join(f"c_v[{k}]" for k in range(1, 9))
    Path("log").write_text(f"LAMMPS (4 Feb 2025)\n   Step  {names}\n{rows}Loop time of 1\n")
    cli("report", "log", write_dump("in.dump", warm(beta())))
    summary = json.loads(Path("summary.json").read_text())
    assert (summary["product"], summary["evidence"]) == ("hcp", "labels")


def test_a_slim_dump_of_steel_is_not_read_as_titanium(report):
    parent = block(FCC, 6)[:2]
    with pytest.warns(UserWarning, match="labels do not describe this sample: it is FCC at step 0"):
        found = report(warm(parent), warm(strained(parent, BAIN)), **{"c_variant[1]": [2] * 864})
    assert (found["product"], found["evidence"]) == ("bain", "history")


def test_b19prime_needs_no_option_even_where_it_fits_no_template(report):
    assert ms.analyse(ase.Atoms(TYPES, *b19prime()[:1], cell=b19prime()[1], pbc=True)).product == (
        ms.B19PRIME
    )
    sites = [(0.365, 0.25, 0.22), (0.08, 0.25, 0.67)]
    crystal = (
        spacegroup.crystal("TiNi", sites, spacegroup=11, cellpar=[2.9, 3.98, 4.84, 90, 105.5, 90])
        * 4
    )
    found = report((crystal.positions, crystal.cell[:]), type=crystal.numbers)
    assert (found["product"], found["fractions"]["martensite"]) == ("b19prime", 1)
    assert found["cell"][3] == pytest.approx(105.5, abs=0.1)
    assert "though it is a crystal" in found["text"]


def omega(cells=6):
    """Two of three {111} layers of beta collapse into one."""
    sites, cell = beta(cells)
    layers = np.rint(2 * sites.sum(axis=1) / cell[0, 0] * cells) % 3
    return sites + np.outer(np.array([0, 1, -1])[layers.astype(int)], np.ones(3)) * cell[
        0, 0
    ] / cells / 12, cell


def test_omega_is_named(report):
    seen = ms.observe((*warm(turned(omega(), TURN)), True))
    assert (seen.fractions["omega"], seen.fractions["BCC"]) == (
        pytest.approx(1, abs=0.02),
        pytest.approx(0, abs=0.02),
    )
    table = ms.crystallite_table(seen)
    assert (table["structure"][0], table["a"][0]) == (
        "omega",
        pytest.approx(3.324 * 2**0.5, rel=0.02),
    )
    assert "This is the omega phase" in report(warm(omega()))["text"]
    assert "has the omega phase at step 10" in report(warm(beta()), warm(omega()))["text"]
    for share in (0.4, 0.5, 0.6):
        between = [
            share * new + (1 - share) * old for new, old in zip(alpha(), beta(), strict=True)
        ]
        assert "omega" not in ms.observe((*warm(between), True)).fractions
    hot = beta()[0] + np.random.default_rng(1).normal(0, 0.22, (432, 3))
    assert "omega" not in ms.observe((hot, beta()[1], True)).fractions


@pytest.mark.parametrize(("layers", "share"), [("hc" * 6, 50), ("hcc" * 4, 33), ("hhc" * 4, 67)])
def test_a_polytype_is_named_with_its_share_of_h_layers(layers, share):
    sample = stack(layers)[0]
    fractions = ms.observe(sample).fractions
    assert (fractions["polytype"], fractions["FCC"], fractions["HCP"]) == (1, 0, 0)
    assert f"polytype: {share}% of its layers are h" in verdict(sample).reason


def test_interstitials_are_left_out_by_themselves(report, cli):
    points, cell, _ = block(FCC, 6)
    both = np.concatenate([points, points[::11] + np.array([DISTANCE / 2**0.5, 0, 0])])
    types = 1 + (np.arange(len(both)) >= len(points))
    frames = warm((both, cell)), warm(strained((both, cell), BAIN))
    found = report(*frames, type=types)
    assert "The 79 atoms of type 2 sit in holes" in found["text"]
    assert found["fractions"]["martensite"] == 1
    before, after = (
        ase.Atoms(np.array([0, 26, 6])[types], x, cell=box, pbc=True) for x, box in frames
    )
    assert ms.observe(before).fractions["FCC"] == 1
    assert ms.analyse(after, before).phase_fractions == found["fractions"]

    # Carbon may push all but two of its neighbours far away, and a solute none.
    shell = np.concatenate([np.eye(3), -np.eye(3)]) * [1.9, 2.6, 2.6]
    squeezed = np.concatenate([points, shell - 50, [[-50, -50, -50]]])
    assert interstitials_among(squeezed, 1 + (np.arange(871) == 870)) == [2]
    assert interstitials_among(points, 1 + (np.arange(864) % 9 == 0)) == []
    indenter = ball(FCC, 8) * 0.55 + cell[0] * 1.5
    both = np.concatenate([points, indenter])
    kinds = 1 + (np.arange(len(both)) >= len(points))
    assert interstitials_among(both, kinds) == []
    cli("label", write_dump("in.dump", warm(beta(8)), type=TYPES), "-o", "out.dump")
    assert not Series.of("out.dump").frame(0).parse()["c_variant[1]"].any()


def test_a_glance_at_a_large_run_finds_its_transformation(report, monkeypatch):
    monkeypatch.setattr("martensite.analysis.request._GLANCE", 3000)
    monkeypatch.setattr("martensite.analysis.configuration._IN_BLOCK", 1000)
    found = report(warm(beta(16)), warm(alpha(16)), warm(beta(16), 2))
    assert (found["product"], found["evidence"]) == ("hcp", "history")


def test_grains_of_a_thin_box_are_not_taken_for_steel():
    assert verdict(ms.build("bcc", 3.165, (110, 110, 22), 20, seed=4)).candidates == ("ks",)


@pytest.mark.parametrize("seed", [1, 2])
def test_random_bcc_grains_are_not_taken_for_steel(seed):
    assert verdict(polycrystal(BCC, 40, 110, seed)[0]).evidence == "undecided"
