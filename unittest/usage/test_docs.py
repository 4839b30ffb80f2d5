"""Every input and script that the manual shows runs, and every link in it leads somewhere."""

import re
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
PAGES = [CHECKOUT / "README.md", *sorted((CHECKOUT / "doc").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(f"```{language}\n(.*?)```", page.read_text(), re.DOTALL)
        )
    ]


@pytest.mark.parametrize("block", blocks("lammps"))
def test_lammps_input(call, lmp, plugin, titanium, block):
    script = re.sub(r"^run \d+", "run 3", block, flags=re.MULTILINE)
    script = re.sub(r"\S*/martensiteplugin.so", f"'{plugin}'", script)
    if not re.search("^units", script, re.MULTILINE):
        script = titanium + script + "run 3\n"
    output = call(lmp, "-sf", "mixed", input=script)
    assert "Total wall time" in output
    # LAMMPS warns of a fragment that has no integrator or no pair style.
    assert not re.search("WARNING: (?!No fixes with time|No pairwise|Communication cutoff)", output)


@pytest.mark.parametrize("block", blocks("python"))
def test_python_script(call, lmp, block):
    if "demo-output" in block:
        Path("demo-output").mkdir()
        sizes = ("-var", "cells", 6, "-var", "duration", 30)
        call(
            lmp,
            "-sf",
            "opt",
            "-in",
            CHECKOUT / "examples/01-quench/in.quench",
            *sizes,
            cwd="demo-output",
        )
    assert "Traceback" not in call(sys.executable, "-c", block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
