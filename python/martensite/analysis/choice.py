"""Which product describes a run, and whether one that was named does."""

from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from ..crystallography.phases import STRUCTURES
from ..crystallography.products import AnyProduct
from ..crystallography.transformation import Transformation, TransformationFile
from ..crystallography.variants import B19PRIME, HCP, ORTHORHOMBIC, Product
from ..io.box import Box
from .analyser import Analyser
from .configuration import Configuration
from .identify import Finding, has_crystal, without_bcc_parent
from .instance import NoParentError
from .observe import Observation, observation_of
from .order import is_ordered_binary
from .request import Request, Specimen

_GLANCE, _MOST_PROBED = 100_000, 6000
_WITHOUT_VARIANTS = "observe(), or a command without --product, gives its phases and boundaries"


class WrongProductError(ValueError):
    """The sample is not what the product describes."""

    def __init__(self, name: str, what: str) -> None:
        super().__init__(f"the product {name} does not describe this sample: it is {what}")


@dataclass(frozen=True)
class Look:
    """At the ends of a run. A slab of a large sample is enough to bear out a BCC parent."""

    first: Observation
    last: Observation
    finding: Finding | None
    """Nothing if the sample may have a BCC parent."""

    @classmethod
    def at(cls, first: Specimen, last: Specimen) -> "Look":
        is_one = np.array_equal(first.atoms.positions, last.atoms.positions)
        if len(last.atoms.ids) > 2 * _GLANCE:
            after = observation_of(last.atoms.slab(_GLANCE))
            before = after if is_one else observation_of(first.atoms.slab(_GLANCE))
            look = cls(before, after, without_bcc_parent(before, after))
            if look.has_crystal and not look.finding:
                return look
        before = last.seen if is_one else first.seen
        return cls(before, last.seen, without_bcc_parent(before, last.seen))

    @property
    def has_crystal(self) -> bool:
        return has_crystal(self.first) or has_crystal(self.last)

    @property
    def description(self) -> str:
        nothing = "a liquid, a glass, or a crystal that is not FCC, HCP or BCC"
        return self.finding.text if self.finding else nothing

    @property
    def rules_out_bcc(self) -> bool:
        return bool(self.finding and not self.finding.can_be_labelled)

    def require(self, product: Product) -> Product:
        if self.finding and self.rules_out_bcc:
            better = self.finding.product
            remedy = f"Give the product {better}" if better else _WITHOUT_VARIANTS
            raise WrongProductError(product.name, f"{self.finding.text}. {remedy}")
        return product


def _likeness_of(atoms: Configuration, product: Product) -> str | None:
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


def _martensite_of_bcc(look: Look, last: Specimen) -> Product | None:
    """The one that suits the last frame, if that is not HCP."""
    likeness = _likeness_of(last.atoms, HCP)
    if likeness == "b19prime":
        return B19PRIME
    if look.last.fractions["HCP"] < 0.2:
        return ORTHORHOMBIC if likeness == "orthorhombic" else None
    if likeness != "orthorhombic" and not is_ordered_binary(last):
        return None
    # Thin twins hide the monoclinic shear from the rule of HCP.
    return ORTHORHOMBIC if _likeness_of(last.atoms, B19PRIME) == "orthorhombic" else B19PRIME


def choose(first: Specimen, last: Specimen, request: Request) -> AnyProduct | None:
    """Nothing for a sample with no variants."""
    if isinstance(request.product, TransformationFile):
        return request.product
    look = Look.at(request.reference or first, last)
    if request.product:
        return look.require(request.product)

    product: AnyProduct | None
    if look.finding:
        product = TransformationFile.read(look.finding.product) if look.finding.product else None
    else:
        may_be_bcc = look.has_crystal or request.looks_past_melts
        product = _martensite_of_bcc(look, last) or (HCP if may_be_bcc else None)
    if product is None:
        request.say(f"This is {look.description}. It has no variants of a BCC parent.")
        return None
    what = f"This is {look.description}. " * bool(look.finding)
    request.say(
        f"{what}The product is {product.name}, as the atoms suggest. --product gives another."
    )
    if product == HCP and is_ordered_binary(last):
        request.say(
            "This is an ordered crystal of two species. If it is B2 or B19', as NiTi is, add "
            "--product b19prime."
        )
    return product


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
    raise WrongProductError(own.name, f"{what}. {remedy}")


def require_own_product(analyser: Analyser) -> None:
    """Of the atoms that it has loaded."""
    if likeness := analyser.likeness:
        what = {
            "fcc": "tetragonal, as L1_0 is. Give the product l10",
            "b19prime": "monoclinic. Give the product b19prime",
            "orthorhombic": "not monoclinic. Give the product orthorhombic, or hcp if it is "
            "hexagonal"
            if analyser.product.is_monoclinic
            else "not hexagonal. Give the product orthorhombic, or b19prime for NiTi",
        }[likeness]
        raise WrongProductError(analyser.product.name, what)
