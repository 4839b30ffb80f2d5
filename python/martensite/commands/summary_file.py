"""The numbers of a report, for other programs."""

import json

from ..analysis.crystal import Product
from ..analysis.observe import Observation
from .outputs import Outputs


def write_summary(
    outputs: Outputs,
    step: int,
    product: Product | None,
    fractions: dict[str, float],
    seen: Observation | None,
) -> None:
    content = {"step": step, "product": product.name if product else None, "fractions": fractions}
    units = {"fractions": "share of the atoms"}
    if seen:
        content |= {"structures": seen.fractions, "crystallites": len(seen.arrays["crystallites"])}
        units["structures"] = units["fractions"]
    text = json.dumps(content | {"units": units}, indent=2) + "\n"
    outputs.write("summary.json", lambda file: file.write_text(text))
