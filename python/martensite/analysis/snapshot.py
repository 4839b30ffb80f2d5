"""The output of the variant computes for one frame."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..crystallography.variants import Product, symmetric_tensor
from ..io.arrays import Array, Integers
from .atoms import Atoms, Output, label_fractions


@dataclass(frozen=True, eq=False, kw_only=True)
class OfProduct(Atoms):
    """With the columns of a variant compute, of compute bcc/hcp/microstructure, or of both."""

    product: Product
    variant: Output = field(default=Output("variant"), repr=False)
    micro: Output = field(default=Output("micro"), repr=False)

    @property
    def outlined(self) -> Integers | None:
        return self.micro.whole(12) if 12 in self.micro.values else None


class Snapshot(OfProduct):
    """One frame with the columns of a variant compute."""

    @property
    def fractions(self) -> Array:
        """The variants, parent, undefined."""
        return label_fractions(self.labels[self.chosen], len(self.product.variants))

    @cached_property
    def labels(self) -> Integers:
        return self.variant.whole(1)

    @property
    def shuffle(self) -> Array:
        return self.variant[3]

    @property
    def stretch(self) -> Array:
        """U, in the order of COMPONENTS."""
        return self.variant.rows(4, 9)

    @property
    def gradient(self) -> Array:
        """F, as 3x3 matrices."""
        return self.variant.rows(10, 18).reshape(-1, 3, 3)

    @property
    def c_axes(self) -> Array:
        return self.variant.rows(19, 21)

    def mean_stretch(self, variant: int) -> Array:
        """The mean U of a variant's atoms, as a 3 x 3 tensor."""
        own = self.labels == variant
        if not own.any():
            raise ValueError(f"no atom is of variant {variant}")
        return symmetric_tensor(self.stretch[own].mean(axis=0))

    def principal_stretches(self, variant: int) -> Array:
        """The mean stretches of a variant's atoms along its e, t and n."""
        axes = self.product.axes(variant)
        return np.diag(axes @ self.mean_stretch(variant) @ axes.T)
