"""From the ends of a run to its method, and the whole analysis of atoms in memory."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from ..crystallography.products import AnyProduct, product_or_file
from ..crystallography.transformation import TransformationFile
from ..io.box import position_names
from ..io.files import File
from .choice import choose
from .configuration import Configuration, species_of
from .methods.correspondence import ByCorrespondence
from .methods.crystal import Method
from .methods.orientation import ByOrientation
from .request import Request, Specimen
from .verdict import Verdict


def method_for(
    first: Specimen, last: Specimen, request: Request, frames: Iterable[Specimen] | None = None
) -> tuple[Verdict, Method]:
    """Of a run with these ends, which may be one frame. `frames` are as for choose()."""
    for frame in (end.frame for end in (first, last)):
        if frame and not position_names(frame.names):
            raise ValueError(
                f"{frame} has neither labels nor positions among {' '.join(frame.names)}. "
                "Dump x y z or c_ID[1], or name the compute"
            )
    if request.reference:
        request = replace(request, reference=request.reference.as_reference_of(first))
    verdict = choose(first, last, request, frames)
    request.say(str(verdict))
    if isinstance(product := verdict.product, TransformationFile):
        return verdict, ByOrientation(product, first, last, request)
    is_proven = verdict.evidence in ("history", "inferred")
    return verdict, ByCorrespondence(product, request, is_proven) if product else Method()


def product_of(verdict: Verdict) -> AnyProduct:
    if verdict.product is None:
        raise ValueError(
            f"there are no variants. {verdict.reason} observe() gives its phases and boundaries"
        )
    return verdict.product


def result_of(specimen: Specimen, request: Request) -> Any:
    """The Analysis or the OrientedAnalysis of one frame. It is an error if it has no variants."""
    request = replace(request, wants_variants=True)
    verdict, method = method_for(request.numbered_as or specimen, specimen, request)
    with closing(method):
        product_of(verdict)
        result = method.result(specimen)
        method.finish()
        return result.atoms


def _in_memory(atoms: Any, only: ArrayLike | None, name: str) -> Specimen:
    own = Configuration.in_memory(atoms, only, name)
    return Specimen.of(own, "the sample" if name == "atoms" else f"the {name}", species_of(atoms))


def analyse(
    atoms: Any,
    reference: Any = None,
    product: File | None = None,
    *,
    only: ArrayLike | None = None,
    **thresholds: float,
) -> Any:
    """The variants and the microstructure, in the order and the axes of `atoms`.

    `atoms` and `reference` are each ASE's Atoms, or a tuple (positions, cell, pbc) with the cell's
    vectors as rows. They match by their order. Without a reference, the parent is recovered from
    the atoms themselves. `only` is True for the atoms to analyse.

    The products "hcp", "b19prime" and "orthorhombic" give an Analysis. The name or the file of a
    transformation, such as "ks" or "twins", gives an OrientedAnalysis. Without a product, it is
    chosen from the atoms, as the commands do. A sample with no variants, with several
    candidates, or that the product does not fit, raises a ValueError.
    """
    named = product_or_file(product) if product else None
    now = _in_memory(atoms, only, "atoms")
    before = None if reference is None else _in_memory(reference, None, "reference")
    if before and len(before.atoms.ids) != len(now.atoms.ids):
        raise ValueError(
            f"there are {len(now.atoms.ids)} atoms, and {len(before.atoms.ids)} in the reference. "
            "They match by their order, so give the same ones, or no reference"
        )
    return result_of(now, Request(named, before, thresholds))
