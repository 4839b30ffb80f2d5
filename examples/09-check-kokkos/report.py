"""Tests the Kokkos forms, times them, and prints one table.

    python3 report.py                                   in an archive of tools/archive/pack.py
    python3 report.py --parts bench -- lmp -k on g 1    with a LAMMPS of your own

Your own LAMMPS must find the plugin and the potentials, through LAMMPS_PLUGIN_PATH and
LAMMPS_POTENTIALS. The table and all logs go to a new folder as they come, so a run that is stopped
loses nothing. This needs only the standard library of Python 3.8.
"""

from __future__ import annotations

import argparse
import platform
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import checks
import quench
import timings
from programs import Lammps, RunError, Setup, packed_setup
from table import Table

PARTS = ("test", "bench", "quench")


def parse() -> tuple[argparse.Namespace, Setup]:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--parts", nargs="+", choices=PARTS, default=PARTS[:2], help="default: test bench")
    add("--cells", type=int, nargs="+", help="the sizes of titanium to time; the first is quenched")
    add("--minutes", type=float, default=7.5, help="the time for all parts (default: 7.5)")
    add("--folder", type=Path, default=Path(), help="where the new folder is made")
    add("--under", default="", metavar="TOOL", help="a command to run each program under")
    add("command", nargs=argparse.REMAINDER, help="LAMMPS, with -k on ...")
    options = parser.parse_args()
    if options.minutes <= 0 or min(options.cells or [4]) < 4:
        parser.error("--minutes must be positive, and --cells at least 4")

    words = [word for word in options.command if word != "--"]
    start = next((place for place, word in enumerate(words) if word in ("-k", "-kokkos")), 0)
    setup = None if words else packed_setup()
    if start > 0 and (program := shutil.which(words[0])):
        # The programs run in the new folder.
        setup = Setup([str(Path(program).absolute()), *words[1:start]], words[start:])
    if setup is None:
        parser.error("give a LAMMPS that has Kokkos, with its switches, as in: lmp -k on g 1")
    return options, setup


def describe(lammps: Lammps, table: Table) -> bool:
    """Says what is being tested. True if LAMMPS has its positions in double precision."""
    output = lammps.run("start", "info config\n")
    table.say(f"switches: {shlex.join(lammps.setup.switches)}")
    wanted = r"^(LAMMPS version|KOKKOS package|Kokkos library|Compiler).*"
    for line in dict.fromkeys(match[0].strip() for match in re.finditer(wanted, output, re.M)):
        table.say(line[:100])
    table.say(f"system: {platform.platform()}")
    for lister in (["nvidia-smi", "-L"], ["rocm-smi", "--showproductname"], ["sycl-ls"]):
        if shutil.which(lister[0]):
            listed = subprocess.run(lister, capture_output=True, text=True, check=False)
            table.say(listed.stdout.strip()[:400])
    if lammps.setup.note:
        table.say(lammps.setup.note)
    table.say("")
    return not re.search(r"KOKKOS package precision:.*(mixed|single)", output)


def main() -> None:
    options, setup = parse()
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        prefix = time.strftime("check-%Y%m%d-%H%M%S-")
        folder = Path(tempfile.mkdtemp(prefix=prefix, dir=options.folder)).resolve()
    except OSError as error:
        sys.exit(f"Cannot make a folder for the results ({error}). Name another with --folder.")
    table = Table(folder / "table.txt")
    seconds = 60 * options.minutes
    lammps = Lammps(setup, shlex.split(options.under), folder, time.monotonic() + seconds)
    cells = options.cells or ([36, 171] if setup.has_gpu else [12, 24])

    # A queue ends a job with the first, and a lost connection with the second.
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, signal.default_int_handler)
    try:
        is_double = describe(lammps, table)
        if "test" in options.parts:
            share = 1.0 if set(options.parts) == {"test"} else 0.6
            checks.run(lammps.for_at_most(share * seconds), table, is_double)
        if "bench" in options.parts:
            timings.run(lammps, table, cells)
        if "quench" in options.parts:
            quench.run(lammps, table, cells[0])
    except RunError as error:
        table.fail("starting LAMMPS with Kokkos", str(error))
    except KeyboardInterrupt:
        table.is_complete = False
    table.say(f"\nThe table and the logs are in {folder}\n{table.verdict()}")
    sys.exit(0 if table.verdict() == "PASSED" else 1)


if __name__ == "__main__":
    main()
