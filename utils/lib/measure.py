# SPDX-License-Identifier: GPL-2.0-only

"""What the scripts that measure the module share: running it, and reading its results."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional, Sequence

RUN = os.environ.get("MULTIPATH_TE_RUN", str(Path(__file__).resolve().parents[1] / "run"))


@dataclass
class Usage:
    """What a command, and the processes that it waited for, used and printed."""

    cpu: float
    wall: float
    megabytes: float
    output: str


def execute(command: Sequence[str], quiet: bool = False) -> Usage:
    """Run a command, and exit as it does if it fails. Quiet hides its progress until then."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=errors if quiet else None)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        wall = time.monotonic() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.stderr.write(errors.read())
            sys.exit(process.returncode)
        return Usage(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, output.read())


def simulate(out: Path, *options: str) -> Any:
    """Run the module on all cores, and return its summary."""
    execute([RUN, f"--jobs={os.cpu_count() or 1}", f"--out={out}", *options])
    return read_summary(out)


def read_summary(out: Path) -> Any:
    return json.loads((out / "summary.json").read_text(encoding="utf-8"))


def read_links(out: Path) -> Iterator[dict[str, str]]:
    with open(out / "links.csv", newline="", encoding="utf-8") as file:
        yield from csv.DictReader(file)


def get_load(row: dict[str, str]) -> float:
    return float(row["offered_bps"]) / float(row["capacity_bps"])


def get_median(algorithm: Any, figure: str, phase: int = 0) -> Optional[float]:
    """The median of a figure over an algorithm's runs; None if it was never reached."""
    median: Optional[float] = algorithm["phases"][phase]["figures"][figure]["median"]
    return median


def get_repetita(data: Path, name: str) -> list[str]:
    """The options for a REPETITA network and its first matrix."""
    return [f"--topology={data / name}.graph", f"--demands={data / name}.0000.demands"]


def show_seconds(seconds: Optional[float]) -> str:
    return "never" if seconds is None else f"{seconds:.0f} s"


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows, the first of which is the header, as a reStructuredText table."""
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    rule = ["=" * width for width in widths]
    for row in [rule, rows[0], rule, *rows[1:], rule]:
        print(" ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())
    print(flush=True)
