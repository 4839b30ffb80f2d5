"""Whether a product describes a sample, and which does."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from ..io.box import Box
from .analyser import Analyser
from .configuration import Configuration
from .crystal import Product
from .identify import Finding, has_crystal, without_bcc_parent
from .instance import NoParentError
from .observe import Observation, observation_of
from .structures import STRUCTURES
from .transformation import Transformation

_MOST_PROBED = 6000
_WITHOUT_VARIANTS = "observe(), or a command without --product, gives its phases and boundaries"


class WrongProductError(ValueError):
    """The sample is not what the product describes."""


def require_no_finding(finding: Finding | None, product: Product) -> None:
    if finding and not finding.can_be_labelled:
        raise WrongProductError(
            f"the product {product.name} does not describe this sample: it is {finding.text}. "
            + (f"Give the product {finding.product}" if finding.product else _WITHOUT_VARIANTS)
        )


def require_transformation(own: Transformation, first: Observation, last: Observation) -> None:
    """`first` is the reference, or else the last frame itself."""
    before, now = (
        {number: seen.fractions[STRUCTURES[number].name] for number in STRUCTURES}
        for seen in (first, last)
    )
    pair = {own.parent.number, own.product.number}
    third = sum(share for number, share in now.items() if number not in pair)
    has_parent = first is last or before[own.parent.number] > 0.1 * sum(before.values())
    if has_crystal(first) and has_parent and third <= max(now[own.product.number], 0.05):
        return
    finding = without_bcc_parent(first, last)
    what, remedy = "BCC, or a martensite of it", "Give the product hcp, b19prime or orthorhombic"
    if not has_crystal(first):
        what, remedy = "no FCC, HCP or BCC crystal", _WITHOUT_VARIANTS
    elif finding:
        what = finding.text
        is_other = finding.product not in (None, own.name)
        remedy = f"Give the product {finding.product}" if is_other else _WITHOUT_VARIANTS
    if has_crystal(first) and not has_parent:
        what += f", and the reference is not {own.parent.name}"
    raise WrongProductError(
        f"the product {own.name} does not describe this sample: it is {what}. {remedy}"
    )


def require_bcc_parent(first: Configuration, last: Configuration, product: Product) -> None:
    seen = observation_of(last)
    require_no_finding(
        without_bcc_parent(seen if first is last else observation_of(first), seen), product
    )


def require_own_product(analyser: Analyser) -> None:
    """Of the atoms that it has loaded."""
    likeness, product = analyser.likeness, analyser.product
    if likeness is None:
        return
    what = {
        "fcc": "tetragonal, as L1_0 is. Give the product l10",
        "b19prime": "monoclinic. Give the product b19prime",
        "orthorhombic": "not monoclinic. Give the product orthorhombic, or hcp if it is hexagonal"
        if product.is_monoclinic
        else "not hexagonal. Give the product orthorhombic, or b19prime for NiTi",
    }[likeness]
    raise WrongProductError(
        f"the product {product.name} does not describe this sample: it is {what}"
    )


def likeness_of(atoms: Configuration, product: Product) -> str | None:
    """As Analyser.likeness, from a ball in the middle of a large sample."""
    if atoms.chosen.sum() > _MOST_PROBED:
        apart = atoms.positions - np.median(atoms.positions[atoms.chosen], axis=0)
        squares = np.einsum("ij,ij->i", apart, apart)
        atoms = atoms.with_only(squares <= np.partition(squares, _MOST_PROBED)[_MOST_PROBED])
        atoms = replace(atoms, box=Box(np.zeros(3), atoms.box.cell, (False,) * 3))
    try:
        with closing(Analyser(atoms, product, {})) as analyser:
            analyser.load(atoms)
            return analyser.likeness
    except NoParentError:
        return None
