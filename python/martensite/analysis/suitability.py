"""Whether a product describes a sample, and which does."""

from contextlib import closing
from dataclasses import replace

import numpy as np

from ..io.box import Box
from .analyser import Analyser
from .configuration import Configuration
from .crystal import Product
from .identify import Finding, without_bcc_parent
from .instance import NoParentError
from .observe import observation_of

_MOST_PROBED = 6000
_WITHOUT_VARIANTS = "observe(), or a command without --product, gives its phases and boundaries"


class WrongProductError(ValueError):
    """The sample is not what the product describes."""


def require_no_finding(finding: Finding | None, product: Product) -> None:
    if finding and not finding.can_be_labelled:
        raise WrongProductError(
            f"the product {product.name} does not describe this sample: it is {finding.text}. "
            + _WITHOUT_VARIANTS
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
        "fcc": f"tetragonal, as L1_0 is. {_WITHOUT_VARIANTS}",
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
