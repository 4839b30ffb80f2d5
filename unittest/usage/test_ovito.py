"""OVITO opens our dump, and its atomic strain analysis finds the same F."""

import numpy as np
from ovito.io import import_file
from ovito.modifiers import AtomicStrainModifier

import martensite as ms

SCRIPT = """
compute v all bcc/hcp/variant
fix 1 all npt/piola 0 0 0.1 1 strain xx 1 0.93 strain yy 1 1.06 strain zz 1 1.02 &
  strain xy 0 0.07 strain xz 0 -0.05 strain yz 0 0.03 strain yx 0 0 strain zx 0 0 strain zy 0 0
dump 1 all custom 10 strained.dump id type x y z c_v[*]
dump_modify 1 sort id format float %.15g
run 10
"""


def test_deformation_gradient_matches_atomic_strain(call, lmp, titanium):
    call(lmp, input=titanium + SCRIPT)
    pipeline = import_file("strained.dump")
    pipeline.modifiers.append(AtomicStrainModifier(cutoff=4.0, output_deformation_gradients=True))
    particles = pipeline.compute(1).particles
    # OVITO stores a tensor by columns.
    theirs = np.reshape(particles["Deformation Gradient"], (-1, 3, 3)).transpose(0, 2, 1)

    assert theirs.shape == (128, 3, 3)
    assert abs(theirs[0, 0, 1] - 0.07) < 1e-6
    np.testing.assert_allclose(ms.read_dump("strained.dump").gradient, theirs, atol=1e-6)
