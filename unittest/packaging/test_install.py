"""From a fresh clone to an installation that outlives it."""

import os
import shutil
import sys
import tarfile
import time
from pathlib import Path

import pytest

SMALL = ("-var", "cells", 4, "-var", "duration", 10)


@pytest.fixture(scope="module")
def installed(call, checkout, bare, tmp_path_factory):
    """Builds a clone, installs and packs it, and removes the clone and its build."""
    if not (checkout / ".git").exists():
        pytest.skip("this is not a git checkout")
    folder = tmp_path_factory.mktemp("install")
    clone = folder / "my projects" / "martensite"
    call("git", "clone", checkout.as_uri(), clone)
    # The speed of this plugin does not matter. No other build shows that each source stands alone.
    quick = folder / "quick.cmake"
    quick.write_text(
        'set(CMAKE_CXX_FLAGS_RELEASE "-O0 -DHWY_COMPILE_ONLY_STATIC" CACHE STRING "")\n'
        "set(CMAKE_UNITY_BUILD off)\n"
    )
    bare = bare | {"CMAKE_TOOLCHAIN_FILE": str(quick)}
    build = Path(call("./run", "build", cwd=clone, env=bare).splitlines()[-1])
    try:
        start = time.time()
        again = call("./run", "build", cwd=clone, env=bare)
        rebuilt = (build / "martensiteplugin.so").stat().st_mtime > start
        call("cmake", "--install", build, "--prefix", folder / "prefix")
        call("cpack", "--config", build / "CPackConfig.cmake", "-B", folder / "packed")
    finally:
        shutil.rmtree(build)
    shutil.rmtree(clone)
    (archive,) = (folder / "packed").glob("*.tar.gz")
    with tarfile.open(archive) as content:
        content.extractall(folder / "unpacked", filter="data")
    (unpacked,) = (folder / "unpacked").iterdir()
    return {
        "again": again,
        "rebuilt": rebuilt,
        "prefix": folder / "prefix",
        "archive": unpacked,
    }


def test_clone_in_a_path_with_a_space_builds_once(installed):
    assert "building" not in installed["again"]
    assert not installed["rebuilt"]


@pytest.mark.parametrize("route", ["prefix", "archive"])
def test_installation_works_with_the_checkout_gone(call, lmp, installed, route):
    shared = installed[route] / "share/martensite"
    environment = os.environ | {"LAMMPS_PLUGIN_PATH": str(installed[route] / "lib/martensite")}
    output = call(
        lmp, "-sf", "opt", "-in", shared / "examples/01-quench/in.quench", *SMALL, env=environment
    )
    assert "Total wall time" in output
    assert (shared / "doc/fix_npt_piola.md").exists()


def test_pip_installs_the_plotting_package(call, installed):
    package = installed["prefix"] / "share/martensite/python"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--target", "site", package)
    script = "import martensite; print(martensite.__file__, martensite.COLORS[1])"
    output = call(sys.executable, "-c", script, env=os.environ | {"PYTHONPATH": "site"})
    assert "site/martensite/__init__.py #E69F00" in output
    assert Path("site/martensite/py.typed").exists()
    assert Path("site/martensite/transformations/ks.txt").exists()
