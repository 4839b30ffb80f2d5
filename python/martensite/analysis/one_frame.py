"""What one frame shows of its past."""

from itertools import combinations

import numpy as np
from scipy.special import logsumexp

from ..crystallography.phases import BCC, FCC, HCP, IDEAL_C_OVER_A, Phase, misorientation
from ..crystallography.products import product_or_file
from ..crystallography.relations import shipped_transformation
from ..io.arrays import Array
from .atoms import once
from .chance import DECISIVE, SAME_VARIANT, SCATTERS, TRANSFORMATION_TWIN, log_odds
from .chemistry import B2_LIKE
from .crystallites import mean_c_over_a, misorientation_table
from .description import (
    MOST_MISFIT,
    commonest_relation,
    continues_layers,
    description,
    difference,
    phases_in,
    twin_law,
)
from .distortion import distortion_in, is_stretched
from .observe import Observation
from .request import Specimen
from .verdict import Verdict

RELATIONSHIPS = {
    "hcp": ("burgers",),
    "epsilon": ("epsilon",),
    "ks": ("ks", "nw", "pitsch", "bain"),
    "l10": ("l10",),
}
"""Those that each kind of martensite may have with its parent. The first is the usual one."""


def _holds_two_variants(seen: Observation, parent: Phase, child: Phase) -> bool:
    """Whether one crystal of the parent is related to two different ones of the product."""
    rows, table = seen.arrays["crystallites"], misorientation_table(seen)
    known: dict[float, Array] = {}
    ends = np.searchsorted(rows[:, 0], np.column_stack([table["first"], table["second"]]))
    for pair in rows[ends[table["relation"] != ""]]:
        host, guest = pair if pair[0, 1] == parent.number else pair[::-1]
        if (host[1], guest[1]) == (parent.number, child.number):
            other = known.setdefault(host[0], guest[3:7])
            if misorientation(other, child, guest[3:7], child) > SAME_VARIANT:
                return True
    return False


def _odds_for(specimen: Specimen, name: str, phases: list[Phase]) -> tuple[float, str]:
    """The logarithm of the odds for this kind of martensite, and the product that says it best."""
    seen, all_own = specimen.seen, list(map(shipped_transformation, RELATIONSHIPS[name]))
    parent, child = all_own[0].parent, all_own[0].product
    has_parent = parent.number in seen.arrays["crystallites"][:, 1]
    # There are then two ways to pass the test, and each must be twice as sure.
    log_tests = np.log(1 + has_parent)
    has_parent = has_parent and not difference(specimen, parent, child)
    is_plain = name == "hcp" and BCC in phases
    if has_parent and not is_plain and not _holds_two_variants(seen, parent, child):
        # One pair of crystals is as related either way round. Order marks the martensite of B2, and
        # otherwise the larger is the parent. Bain's relationship has no direction even then.
        is_ordered = specimen.ordered_share > B2_LIKE and BCC in (parent, child)
        is_larger = seen.shares[parent.number] > seen.shares[child.number]
        has_parent = is_ordered if name == "l10" else is_larger and not is_ordered
        all_own = [own for own in all_own if own.name != "bain" or not has_parent]
    odds = log_odds(seen, all_own, has_parent)
    # With a wide scatter, any of these relationships covers the others.
    sharp = logsumexp(odds[:, SCATTERS <= 1], axis=1)
    is_clear = sharp.max() > logsumexp(odds[0]) + np.log(DECISIVE)
    best = all_own[sharp.argmax()].name if is_clear else name
    return float(logsumexp(odds) - np.log(odds.size) - log_tests), best


def _candidates(seen: Observation, phases: list[Phase]) -> list[str]:
    """The products that have one of these structures."""
    names = {HCP: ["hcp", "epsilon"], BCC: ["ks"], FCC: ["l10"]}
    if abs(mean_c_over_a(seen.arrays["crystallites"]) / IDEAL_C_OVER_A - 1) > MOST_MISFIT:
        names[HCP] = []
    if phases[:1] == [FCC]:
        names[HCP].reverse()
    return [name for phase in (HCP, BCC, FCC) if phase in phases for name in names[phase]]


def _offers(specimen: Specimen, phases: list[Phase], candidates: list[str]) -> list[str]:
    """A cubic crystal is taken for a parent, unless another is beside it or it may be L1_0."""
    if "hcp" in candidates[:1] or (BCC in phases and FCC not in phases):
        return ["hcp"]
    if not phases:
        # The computes may find a crystal that the map does not, and they know omega.
        return ["hcp"] * ("polytype" not in specimen.seen.fractions)
    is_unlikely = {
        "l10": BCC not in phases and specimen.ordered_share <= B2_LIKE,
        "epsilon": FCC not in phases,
        "hcp": phases[0] is FCC,
    }
    return [name for name in candidates if not is_unlikely.get(name)]


def _by_orientations(specimen: Specimen, odds: dict[str, tuple[float, str]]) -> Verdict | None:
    """One kind must beat chance, and any other that does."""
    decisive = np.log(DECISIVE)
    passed = {name: own for name, own in odds.items() if own[0] > decisive}
    (best, name), (second, _), *_ = *sorted(passed.values(), reverse=True), (0.0, ""), (0.0, "")
    if best - second <= decisive:
        return None
    number = f"{np.exp(best):.0f}" if best < np.log(1e4) else f"10^{best / np.log(10):.0f}"
    reason = (
        f"This is {description(specimen.seen)}. They lie as the variants of a parent do, with odds "
        f"of {number} to 1 against chance and texture."
    )
    return Verdict("inferred", reason, product_or_file(name))


def _with_twins(seen: Observation, phases: list[Phase], candidates: list[str]) -> list[str]:
    """Two variants can be twins too, by some laws."""
    law = twin_law(seen) if len(phases) == 1 else None
    if law == TRANSFORMATION_TWIN:
        return [*candidates, "twins"]
    if law and phases == [HCP] and law != "{10-12} twin":
        return ["twins"]
    return ["twins"] * bool(law) + candidates


@once
def verdict_on(specimen: Specimen) -> Verdict:
    if product := distortion_in(specimen):
        shape = (
            "monoclinic, as B19' is" if product.is_monoclinic else "orthorhombic, as α″ and B19 are"
        )
        reason = f"This crystal is {shape}: a BCC lattice that is stretched and shuffled."
        return Verdict("inferred", reason, product)
    seen = specimen.seen
    phases, what = phases_in(seen), f"This is {description(seen)}."
    candidates = _candidates(seen, phases)
    distinct = {
        pair: own for pair in combinations(phases, 2) if (own := difference(specimen, *pair))
    }
    is_layered = {FCC, HCP} <= set(phases) and {FCC, HCP} not in map(set, distinct)
    is_layered = is_layered and "epsilon" in candidates and continues_layers(seen)
    if is_layered and phases[:2] == [FCC, HCP]:
        reason = f"{what} The HCP lies in bands that continue the close-packed layers of the FCC."
        return Verdict("inferred", reason, product_or_file("epsilon"))

    # Bent and twinned bands of epsilon are not random, and can pass for other variants.
    doubted = {"l10": HCP in phases, "hcp": FCC in phases[:1]}
    tested = [name for name in candidates if not doubted.get(name)]
    odds = {name: _odds_for(specimen, name, phases) for name in tested}
    if "hcp" in odds and odds["hcp"][0] > np.log(DECISIVE):
        # Each variant of titanium may have bands of FCC, so neither is the other's chance.
        if is_layered and BCC not in phases and odds["hcp"][0] < 2 * np.log(DECISIVE):
            del odds["hcp"]
        del odds["epsilon"]
    # Precipitates lie in their matrix as variants do in their parent.
    for name in tested:
        usual = shipped_transformation(RELATIONSHIPS[name][0])
        if {usual.parent, usual.product} in map(set, distinct):
            odds.pop(name, None)
    if found := _by_orientations(specimen, odds):
        return found
    if is_stretched(specimen):
        reason = f"{what} It is stretched along a cube axis by over 15%, as L1_0 is, or by a load."
        return Verdict("undecided", reason, None, ("l10",), ("hcp",))

    candidates = _with_twins(seen, phases, candidates)
    offers = tuple(_offers(specimen, phases, candidates))
    for (first, second), how in distinct.items():
        what += (
            f" The {first.name} and the {second.name} differ in {how}, so they are two phases, "
            "and neither is martensite of the other."
        )
    if len(phases) == 2 and distinct:
        if name := commonest_relation(seen):
            what += f" Most of their boundary has the {name} relationship."
        offers = ("hcp",) * (candidates[:1] == ["hcp"])
        if "composition" in distinct.values():
            return Verdict("none", what, offers=offers)
    if not candidates:
        ratio = mean_c_over_a(seen.arrays["crystallites"])
        return Verdict(
            "none", what + f" No martensite has c/a = {ratio:.3f}." * (HCP in phases), offers=offers
        )
    is_unrelated = all(log <= np.log(DECISIVE) for log, _ in odds.values())
    if len(seen.arrays["crystallites"]) > 1 and is_unrelated and not (distinct or twin_law(seen)):
        what += " Chance or a texture could explain how they lie."
    return Verdict("undecided", what, None, tuple(candidates), offers)
