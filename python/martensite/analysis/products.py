"""Which martensite a name or a dump's columns stand for."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..io.arrays import Array, Integers
from ..io.files import File
from ..io.frame import Frame
from .crystal import B19PRIME, HCP, ORTHORHOMBIC, VARIANTS, Product, symmetric_tensor
from .transformation import NAMES, TransformationFile

PRODUCTS = {product.name: product for product in (HCP, B19PRIME, ORTHORHOMBIC)}
ALL_NAMES = (*PRODUCTS, *NAMES)
PRODUCT_COLUMN = "i_product"
"""martensite label writes the place of the product in ALL_NAMES here, from 1, or 0 for a file. It
leaves the column out for HCP."""


def product_named(name: str) -> Product:
    if name not in PRODUCTS:
        raise ValueError(f"the product is 'orthorhombic', 'hcp' or 'b19prime', not {name!r}")
    return PRODUCTS[name]


def product_or_file(name: File) -> Product | TransformationFile:
    """One whose variants go by correspondence, or else by orientation."""
    if name in PRODUCTS:
        return PRODUCTS[str(name)]
    if name not in NAMES and not Path(name).is_file():
        raise ValueError(
            f"the product is the file of a transformation, or one of {', '.join(NAMES)}, "
            f"'orthorhombic', 'hcp' or 'b19prime', not {str(name)!r}"
        )
    return TransformationFile.read(name)


def marked_product(frame: Frame) -> TransformationFile | None:
    """The shipped transformation that martensite label has named in a dump."""
    marks = frame.sample().get(PRODUCT_COLUMN, ()) if frame.count else ()
    names = (name for place, name in enumerate(ALL_NAMES, 1) if place in marks[:1])
    return next((TransformationFile.read(name) for name in names if name in NAMES), None)


def _product_of_stretches(labels: Integers, stretches: Array) -> Product:
    """In either martensite, t is the longest axis of a variant's stretch."""
    tensors = symmetric_tensor(stretches)
    hcp, own = (np.array([p.axes(k) for k in VARIANTS])[labels - 1] for p in (HCP, B19PRIME))
    gain = np.einsum("ni,nij,nj", own[:, 1], tensors, own[:, 1]) - np.einsum(
        "ni,nij,nj", hcp[:, 1], tensors, hcp[:, 1]
    )
    # Variant 1 has the same axes in both. Only its shear U_et tells them apart.
    shears = np.einsum("ni,nij,nj->n", own[:, 0], tensors, own[:, 1]) * (-1.0) ** (labels + 1)
    return B19PRIME if gain >= 0 and np.mean(shears > 0) > 0.98 and shears.mean() > 0.005 else HCP


def product_in(columns: Mapping[str, Array]) -> Product:
    """The computes have the same columns, so their values must tell. HCP if they cannot."""
    marks = columns.get(PRODUCT_COLUMN, np.zeros(0))[:1]
    for place, product in enumerate(PRODUCTS.values(), 1):
        if place in marks:
            return product
    for name, values in columns.items():
        compute = name.removesuffix("[1]")
        if compute == name or not name.startswith("c_") or len(values) == 0:
            continue
        if f"{compute}[17]" in columns and f"{compute}[18]" not in columns:
            if columns[f"{compute}[2]"].max() > VARIANTS[-1]:
                return B19PRIME
        elif f"{compute}[21]" in columns and (labelled := np.flatnonzero(values > 0)).size:
            some = labelled[:: len(labelled) // 2000 + 1]
            if values.max() > VARIANTS[-1]:
                return B19PRIME
            if all(f"{compute}[{k}]" in columns for k in range(4, 10)):
                rows = np.column_stack([columns[f"{compute}[{k}]"][some] for k in range(4, 10)])
                return _product_of_stretches(values[some].astype(int), rows)
    return HCP
