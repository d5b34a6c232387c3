"""The wall time of one run on two cores, of which another program keeps one busy. Linux only.

python benchmarks/busy_machine.py
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import SYSTEMS, print_header, print_row, write_campaign

FIXED_LENGTH = {"target_error_mN_m": None, "max_equilibration_ns": 0, "max_production_ns": 0.3}
# Starved threads may take hours, so a run is stopped after this many times the first one's time.
PATIENCE = 3


def wall_s(cores, site, limit_s=None):
    """None if it had to be stopped."""
    campaign = write_campaign("busy-machine", {"hexane": SYSTEMS["hexane"]}, **FIXED_LENGTH)
    with tempfile.TemporaryDirectory() as folder:
        site_file = Path(folder, "site.yaml")
        site_file.write_text(site)
        options = ["--out", Path(folder, "out"), "--cores", str(cores), "--site", site_file]
        start = time.monotonic()
        command = [Path(sys.executable).with_name("tensiomd"), "run", campaign, *options]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
            try:
                if run.wait(limit_s):
                    sys.exit("The run failed.")
            except subprocess.TimeoutExpired:
                run.terminate()
                return None
        return time.monotonic() - start


os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other_program:
    try:
        print_header("run", "wall time, s", "times the first")
        one_core_s = wall_s(1, "version: 1")
        print_row("--cores 1", f"{one_core_s:.0f}", 1)
        for name, site in (("--cores 2", "version: 1"), ("--cores 2, threads: 2", "threads: 2")):
            if took_s := wall_s(2, site, PATIENCE * one_core_s):
                print_row(name, f"{took_s:.0f}", f"{took_s / one_core_s:.2f}")
            else:
                print_row(name, "stopped", f"over {PATIENCE}")
    finally:
        other_program.kill()
