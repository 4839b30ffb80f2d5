"""The words of the page: what each figure and each table shows, in the order of the page."""

import re

FIGURES = {
    "curves": "The fractions through the run.",
    "stress": (
        "The stress against the strain, and the fraction of martensite beside it. Tension is "
        "positive."
    ),
    "variants": "The sample by variant. Each parent grain numbers its variants in its own axes.",
    "packets": (
        "A cut by packet: the variants that keep one plane of the parent. For twins, by mode."
    ),
    "bain-groups": "A cut by Bain group: the variants that share one cube axis with the parent.",
    "phases": "A cut by phase. Black lines are the boundaries of the parent grains.",
    "grains": "The parent grains.",
    "boundaries": "The boundaries by kind, and their normals in the parent's cubic axes.",
    "interfaces": "The normals of the flat boundaries in the parent's axes, with the nearest that "
    "theory predicts for its own pair. The size of a disc goes by its area.",
    "work": (
        "The fraction that each variant has of its grain's martensite, against the work of the "
        "load on it."
    ),
    "parent-poles": "Pole figures of the product, with each grain in the axes of its parent.",
    "deviations": "The angle between each atom's orientation and the nearest ideal variant.",
    "pairs": (
        "The area between each two variants. It is added up over the grains, each in its own "
        "numbers."
    ),
    "fractions": (
        "The fractions of the raw labels or of the structures. The variants of all grains are "
        "added up by their numbers."
    ),
    "slices": "A cut by each atom's own label, and by the sign of its shuffle.",
    "poles": "Pole figures of the martensite, in the axes of the box.",
    "ipf": "A cut by the crystal direction of the martensite along a direction of the box.",
    "stretches": "The components of each variant's stretch U, in the parent's cubic axes.",
    "crystal": "A cut by structure and planar fault, and by crystallite. No parent is assumed.",
    "orientations": "A cut by crystal direction, and the misorientations between the crystallites.",
}
TABLES = {
    "interfaces": "Boundaries beside theory",
    "laminates": "Laminates",
    "work": "The work of the load",
    "grains": "Parent grains",
    "candidates": "Parents that fit equally well",
    "relationships": "Orientation relationships",
    "pairs": "Pairs of variants",
    "domains": "Domains",
    "boundaries": "Boundaries by kind",
    "crystallites": "Crystallites",
    "misorientations": "Misorientations",
}
_UNITS = {
    "{}": "a|diameter|spacing",
    "{}²": "area",
    "{}³": "volume",
    "degrees": "angle|turn|phi1|Phi|phi2|misorientation|deviation|median|.*_quartile|.*_off",
    "MJ/m³": "work",
}


def unit_of(column: str, length: str) -> str:
    """Nothing for a count, a fraction or a name."""
    found = (unit for unit, names in _UNITS.items() if re.fullmatch(names, column))
    return next(found, "").format(length)
