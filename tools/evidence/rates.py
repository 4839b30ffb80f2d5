"""Counts both kinds of error in the choice of a product, on samples whose past is known.

usage: rates.py [--first SEED] [--count N]
"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from pathlib import Path

from martensite.analysis.configuration import Configuration
from martensite.analysis.one_frame import verdict_on
from martensite.analysis.request import Specimen

sys.path.append(str(Path(__file__).resolve().parents[2] / "python/tests"))
pasts = import_module("pasts")


def judge(kind: str, seed: int) -> tuple[str, int, str]:
    """The outcome, the number of variants, and a line about it."""
    sample = getattr(pasts, kind)(seed)
    atoms = Configuration.in_memory(sample, None, "the sample")
    verdict = verdict_on(Specimen.of(atoms, "the sample", sample.types))
    outcome: str = verdict.evidence
    if verdict.product:
        outcome = "right" if verdict.product.name in sample.products else "wrong"
    elif sample.products and not set(sample.products) & set(verdict.candidates):
        outcome = "wrong"
    return outcome, sample.variants, f"{outcome}, seed {seed}: {sample.what}. {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1000, help="seeds below 1000 were for design")
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("kinds", nargs="*", default=["untransformed", "transformed"])
    options = parser.parse_args()
    seeds, holds = range(options.first, options.first + options.count), True
    with ProcessPoolExecutor() as pool:
        for kind in options.kinds:
            found = list(pool.map(judge, [kind] * len(seeds), seeds))
            counts = Counter(outcome for outcome, _, _ in found)
            rich = [outcome == "right" for outcome, variants, _ in found if variants >= 5]
            for outcome, variants, line in found:
                if outcome == "wrong" or (variants >= 5 and outcome != "right"):
                    print(" ", line)
            print(f"{kind}: {dict(counts)}", flush=True)
            if kind == "untransformed":
                holds &= counts["wrong"] <= len(seeds) / 100
            else:
                print(f"  right in {sum(rich)} of the {len(rich)} with five variants or more")
                holds &= counts["wrong"] == 0 and sum(rich) >= 0.9 * len(rich)
    sys.exit(0 if holds else 1)


if __name__ == "__main__":
    main()
