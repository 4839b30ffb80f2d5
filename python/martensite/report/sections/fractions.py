"""The product, and the fractions to publish."""

from ..outputs import Outputs
from ..subject import Subject

ORDER = 10


def write(subject: Subject, outputs: Outputs) -> None:
    product = subject.history.product
    outputs.numbers.update(step=subject.result.atoms.step, product=product and product.name)
    if fractions := subject.result.complete.fractions:
        outputs.note("fractions", fractions, "share of the atoms")
        shares = ", ".join(f"{name} {share:.1%}" for name, share in fractions.items())
        outputs.say([f"The phases are: {shares}."] * bool(product))
