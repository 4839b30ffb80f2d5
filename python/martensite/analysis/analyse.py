"""From the ends of a run to its method, and the whole analysis of atoms in memory."""

from contextlib import closing
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from ..crystallography.products import product_or_file
from ..crystallography.transformation import TransformationFile
from ..crystallography.variants import HCP
from ..io.box import position_names
from ..io.files import File
from .choice import choose
from .configuration import Configuration
from .methods.correspondence import ByCorrespondence
from .methods.crystal import Method
from .methods.orientation import ByOrientation
from .request import Request, Specimen


def method_for(first: Specimen, last: Specimen, request: Request) -> Method:
    """Of a run with these ends, which may be one frame."""
    for frame in (end.frame for end in (first, last)):
        if frame and not position_names(frame.names):
            raise ValueError(
                f"{frame} has neither labels nor positions among {' '.join(frame.names)}. "
                "Dump x y z or c_ID[1], or name the compute"
            )
    if request.reference:
        request = replace(request, reference=request.reference.as_reference_of(first))
    product = choose(first, last, request)
    if isinstance(product, TransformationFile):
        return ByOrientation(product, first, last, request)
    return ByCorrespondence(product, request) if product else Method()


def result_of(specimen: Specimen, request: Request) -> Any:
    """The Analysis or the OrientedAnalysis of one frame. It is an error if it has no variants."""
    first = request.numbered_as or specimen
    method = method_for(first, specimen, request)
    if method.product is None:
        method = method_for(first, specimen, replace(request, product=HCP))
    with closing(method):
        result = method.result(specimen)
        method.finish()
        return result.atoms


def _in_memory(atoms: Any, only: ArrayLike | None, name: str) -> Specimen:
    species = getattr(atoms, "numbers", getattr(atoms, "types", None))
    return Specimen.of(Configuration.in_memory(atoms, only, name), f"the {name}", species)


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
    chosen from the atoms, as the commands do. A sample that the product does not describe raises a
    ValueError.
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
