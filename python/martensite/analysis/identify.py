"""Says what a sample is, and whether it can have come from a BCC parent."""

from dataclasses import dataclass

import numpy as np

from ..crystallography.phases import BCC, FCC, HCP, IDEAL_C_OVER_A
from ..crystallography.relations import relations_between
from ..crystallography.rotations import inverse, product
from ..crystallography.transformation import Transformation, TransformationFile
from ..io.arrays import Array
from .crystallites import deviations_from, mean_c_over_a, misorientation_table, orientations_across
from .observe import Observation
from .prior_grains import prior_grains

# Of the atoms. With less in any phase, a sample is a liquid or a glass.
_CRYSTAL = 0.05
# Of the ordered atoms. A phase with less is a defect of the others.
_MINOR = 0.03
# Of the ordered atoms. BCC that is under stress makes some FCC, but hardly more than this alone.
_NEARLY_ALL = 0.8
# Degrees. Neighbouring variants relax by a few, and random HCP grains are this near in 7% of pairs.
_VARIANT_TOLERANCE = 6.0
# Of the area between HCP crystallites. Prior grain boundaries make up the rest.
_BETWEEN_VARIANTS = 0.2
# Random BCC grains can be grouped too, but hardly with more of their boundaries inside than this.
_INSIDE_PRIOR_GRAINS, _FEWEST_LATHS = 0.31, 20


@dataclass(frozen=True)
class Finding:
    """A sample that is no BCC crystal, and no martensite of one that the variant computes know."""

    text: str
    """Follows "this is"."""
    can_be_labelled: bool = False
    """The variant computes may still describe it: as FCC, or as grains of one variant each."""
    product: str | None = None
    """The transformation that describes it."""


def has_crystal(seen: Observation) -> bool:
    return seen.fractions["disordered"] < 1 - _CRYSTAL and any(seen.fractions.values())


def _shares(seen: Observation) -> tuple[float, float, float]:
    """Of FCC, HCP and BCC among the ordered atoms."""
    fcc, hcp, bcc = (seen.fractions[structure.name] for structure in (FCC, HCP, BCC))
    return fcc / (fcc + hcp + bcc), hcp / (fcc + hcp + bcc), bcc / (fcc + hcp + bcc)


def _are_variants(between: Array) -> Array:
    """Whether HCP crystals with these misorientations can be Burgers variants of one parent."""
    burgers = relations_between(BCC, HCP, IDEAL_C_OVER_A)[0].rotation
    pairs = product(inverse(burgers), product(BCC.symmetries, burgers))
    nearest = np.min([deviations_from(between, pair, HCP, HCP) for pair in pairs], axis=0)
    return np.asarray(nearest < _VARIANT_TOLERANCE)


def _hcp_alone(seen: Observation) -> Finding | None:
    table = misorientation_table(seen)
    firsts, seconds, between = orientations_across(seen, table["first"], table["second"])
    own = (firsts == HCP.number) & (seconds == HCP.number)
    areas, relations = table["area"][own], table["relation"][own]
    if areas[_are_variants(between[own])].sum() >= _BETWEEN_VARIANTS * areas.sum():
        return None
    if areas[relations != ""].sum() > 0.5 * areas.sum():
        return Finding(f"HCP with a {relations[relations != ''][0]}", product="twins")
    return Finding("a polycrystal of HCP, whose grains are no variants of one parent", True)


def _twin_in(seen: Observation) -> str | None:
    """The law of the largest twin boundary, if those are more than random grains have by chance."""
    table = misorientation_table(seen)
    is_twin = np.char.endswith(table["relation"], "twin")
    has_many = table["area"][is_twin].sum() > _BETWEEN_VARIANTS * table["area"].sum()
    return str(table["relation"][is_twin][0]) if has_many else None


def _bcc_alone(seen: Observation) -> Finding | None:
    """It is most likely a parent, unless its crystallites are the variants of far fewer grains."""
    if len(seen.arrays["crystallites"]) < _FEWEST_LATHS:
        return None
    prior = prior_grains(seen, Transformation.of(TransformationFile.read("ks")))
    if prior.inner_share < _INSIDE_PRIOR_GRAINS:
        return None
    return Finding("BCC in the variants of an FCC parent, as martensite in steel is", True, "ks")


def _alone(seen: Observation) -> Finding | None:
    fcc, hcp, bcc = _shares(seen)
    if fcc > _MINOR and bcc > _MINOR and hcp < 0.25 * fcc:
        return Finding("a mixture of FCC and BCC, as martensite in steel is", product="ks")
    if fcc > 0.5 and hcp > _MINOR:
        return Finding("FCC with HCP in it, as in cobalt", product="epsilon")
    if fcc > 0.5:
        return Finding("FCC with twins", product="twins") if _twin_in(seen) else Finding("FCC")
    if bcc > _NEARLY_ALL and hcp < _MINOR:
        return _bcc_alone(seen)
    return _hcp_alone(seen) if bcc < _MINOR else None


def _has_twinned(first: Observation, last: Observation) -> str | None:
    """The twin that has formed in one HCP crystal, without passing through BCC."""
    if _shares(last)[2] > _MINOR or len(first.arrays["crystallites"]) != 1:
        return None
    table = misorientation_table(last)
    is_twin = np.char.endswith(table["relation"], "twin")
    if is_twin.any():
        return str(table["relation"][is_twin][0])
    # The twin may have taken all of it.
    rows, before = last.arrays["crystallites"], first.arrays["crystallites"][0]
    between = product(inverse(before[3:7]), rows[rows[:, 1] == HCP.number, 3:7])
    for law in relations_between(HCP, HCP, mean_c_over_a(rows)):
        if (deviations_from(between, law.rotation, HCP, HCP) < _VARIANT_TOLERANCE).any():
            return law.name
    return None


def without_bcc_parent(first: Observation, last: Observation) -> Finding | None:
    """Of a run with these frames, which may be one. Nothing if it may have such a parent."""
    if not has_crystal(first):
        return _alone(last) if has_crystal(last) else None
    if first is last or not has_crystal(last):
        return _alone(first)
    _, hcp, bcc = _shares(first)
    if bcc > _NEARLY_ALL:
        is_fcc = _shares(last)[0] > _NEARLY_ALL
        if is_fcc or (_shares(last)[0] > 5 * _MINOR and _shares(last)[1] < _MINOR):
            return Finding("BCC that has become FCC, or L1_0 as in NiAl", True, "l10")
        return None
    if _shares(first)[0] > _NEARLY_ALL and _shares(last)[2] > max(_MINOR, _shares(last)[1]):
        return Finding("FCC that has become BCC, as martensite in steel does", product="ks")
    if _shares(first)[0] > _NEARLY_ALL and _shares(last)[1] > _MINOR:
        return Finding("FCC that has become HCP, as in cobalt", product="epsilon")
    if hcp > _NEARLY_ALL and _shares(last)[2] > 0.5:
        return None
    if hcp > _NEARLY_ALL and (twin := _has_twinned(first, last)):
        return Finding(f"an HCP crystal in which a {twin} has formed", product="twins")
    return _alone(first) and (_alone(last) or _alone(first))
