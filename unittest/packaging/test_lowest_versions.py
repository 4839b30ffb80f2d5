"""The lowest version that the package declares of each dependency passes its tests."""

import os
import re
import sys


def lower_bounds(file):
    """Without those of the build, and of the extra that brings 500 MB."""
    bounds = set(re.findall(r'(?m)(?:^|")([a-z][a-z0-9]*)>=([\d.]+)', file.read_text()))
    return sorted(bound for bound in bounds if bound[0] not in ("setuptools", "ovito"))


def test_lowest_versions(call, bare, checkout, tmp_path):
    bounds = lower_bounds(checkout / "python/pyproject.toml")
    assert bounds == lower_bounds(checkout / "pyproject.toml")
    assert bounds == lower_bounds(checkout / "tools/requirements/plots.txt")

    call(sys.executable, "-m", "venv", "lowest", env=bare)
    pins = [f"{name}=={version}" for name, version in bounds]
    call("lowest/bin/pip", "install", "--no-compile", "pytest", *pins, env=bare)
    modifier = f"--ignore={checkout}/python/tests/test_ovito_modifier.py"
    # Further cases of a test call the libraries as its first does.
    chosen = ("--first-cases", "-k", "not ovito and not browser and not leak", modifier)
    tests = ("-q", "-p", "no:cacheprovider", *chosen, checkout / "python/tests")
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(tmp_path)}
    assert "skipped" not in call("lowest/bin/python", "-m", "pytest", *tests, env=environment)
