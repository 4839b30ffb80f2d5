"""The lowest version that the package declares of each dependency passes its tests."""

import os
import re
import sys


def lower_bounds(file):
    return sorted(set(re.findall(r'(?m)(?:^|")([a-z]+)>=([\d.]+)', file.read_text())))


def test_lowest_versions(call, bare, checkout, tmp_path):
    bounds = lower_bounds(checkout / "python/pyproject.toml")
    bounds = [bound for bound in bounds if bound[0] != "setuptools"]
    assert bounds == lower_bounds(checkout / "pyproject.toml")
    assert bounds == lower_bounds(checkout / "tools/requirements/plots.txt")

    call(sys.executable, "-m", "venv", "lowest", env=bare)
    pins = [f"{name}=={version}" for name, version in bounds]
    call("lowest/bin/pip", "install", "--no-compile", "pytest", *pins, env=bare)
    tests = ("-q", "-p", "no:cacheprovider", checkout / "python/tests")
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    environment["PYTHONPYCACHEPREFIX"] = str(tmp_path)
    assert "skipped" not in call("lowest/bin/python", "-m", "pytest", *tests, env=environment)
