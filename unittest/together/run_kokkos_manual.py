"""Runs each lmp command of doc/kokkos.md as it is written, on a small box.

    run_kokkos_manual.py LMP WORD...

The words take the place of `-k on g 1`, since the machine may have no GPU.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

CHECKOUT = Path(__file__).resolve().parents[2]
SMALL = ["-var", "cells", "4", "-var", "duration", "1", "-var", "steps", "10"]

program, *instead_of_gpu = sys.argv[1:]
page = (CHECKOUT / "doc/kokkos.md").read_text()
commands = re.findall(r"(?:^ *|`)lmp (-[^#`\n]*)", page, re.MULTILINE)
assert len(commands) >= 4, commands
for command in commands:
    on_gpu = "-k on g 1" in command
    words = shlex.split(command.replace("-k on g 1", shlex.join(instead_of_gpu)))
    environment = os.environ | {"OMP_WAIT_POLICY": "passive"}
    if on_gpu:
        environment["MARTENSITE_GPU_KERNEL"] = "1"
    with TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(CHECKOUT / "examples")
        done = subprocess.run(
            [program, *words, *SMALL], cwd=folder, env=environment, capture_output=True, text=True
        )
    assert done.returncode == 0, f"lmp {command}\n{done.stdout[-2000:]}{done.stderr}"
    assert "Total wall time" in done.stdout, command
    if "mixed/kk" in command:
        assert re.search(r"pair meam\S*/mixed/kk", done.stdout), done.stdout
    print("ran: lmp", command)
