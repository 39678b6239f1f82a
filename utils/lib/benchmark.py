# SPDX-License-Identifier: GPL-2.0-only

"""Measures speed and memory as ratios within one run. Exits with 1 if a target is missed."""

import argparse
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Callable, Optional

from measure import (RUN, Usage, execute, get_median, get_repetita, print_table, read_links,
                     read_summary)

TUNED = os.environ.get("MULTIPATH_TE_TUNED", "")
REPEATS = 5


class Bench:
    """Runs the module in a scratch folder, and collects the figures."""

    def __init__(self, folder: Path, data: Optional[Path]) -> None:
        self.out = folder / "out"
        self.data = data
        self.rows = [["Figure", "Value", "Target"]]
        self.missed = False

    def run(self, *options: str, program: str = RUN) -> Usage:
        return execute([program, f"--out={self.out}", "--overwrite", "--solverTime=0", *options],
                       quiet=True)

    def note(self, figure: str, value: str) -> None:
        self.rows.append([figure, value, ""])

    def check(self, figure: str, value: float, least: float = 0, most: float = 0) -> None:
        met = value >= least if least else value <= most
        self.missed = self.missed or not met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        self.rows.append([figure, f"{value:.2f}", target + ("" if met else ": MISSED")])

    def hop_rate(self, program: str, algorithm: str, seconds: int) -> float:
        usage = self.run("--scenario=isp", f"--algorithm={algorithm}", f"--duration={seconds}",
                         program=program)
        return sum(int(row["offered_packets"]) - int(row["dropped_packets"])
                   for row in read_links(self.out)) / usage.cpu


def packets(bench: Bench, tuned: bool = False) -> None:
    def plain() -> float:
        usage = execute([os.environ["MULTIPATH_TE_PLAIN"], "--duration=3"])
        return int(usage.output) / usage.cpu

    cases: dict[str, Callable[[], float]] = {
        "plain script": plain,
        "module": lambda: bench.hop_rate(RUN, "spsa", 8),
        "module without overlay": lambda: bench.hop_rate(RUN, "shortest-path", 8),
    }
    if tuned:
        cases["tuned module"] = lambda: bench.hop_rate(TUNED, "spsa", 20)
        cases["tuned module without overlay"] = lambda: bench.hop_rate(TUNED, "shortest-path", 20)
    # A machine's speed drifts, so each ratio is taken within a turn, and the median turn counts.
    turns = [{name: case() for name, case in cases.items()} for _ in range(REPEATS)]

    def ratio(above: str, below: str) -> float:
        return statistics.median(turn[above] / turn[below] for turn in turns)

    rate = statistics.median(turn["plain script"] for turn in turns)
    bench.note("Plain script on isp, packet-hops a CPU second", f"{rate:,.0f}")
    for name, least in (("module", 2), ("tuned module", 5))[:2 if tuned else 1]:
        bench.check(f"{name.capitalize()} with SPSA / plain script",
                    ratio(name, "plain script"), least=least)
        bench.check(f"{name.capitalize()}: cost of overlay and monitoring, %",
                    100 * (ratio(f"{name} without overlay", name) - 1), most=15)


def fluid(bench: Bench) -> None:
    slow = bench.run("--duration=10").cpu / 10
    fast = statistics.median(bench.run("--traffic=fluid").cpu / 3600 for _ in range(REPEATS))
    bench.check("Fluid / packets on three-links, speed", slow / fast, least=300)


def memory(bench: Bench) -> None:
    for traffic, seconds, scale in (("fluid", 1000, 1), ("packet", 30, 0.03)):
        short, long = (bench.run("--scenario=isp", "--algorithm=measured-slope",
                                 f"--traffic={traffic}", f"--rateScale={scale}",
                                 f"--duration={duration}").megabytes
                       for duration in (seconds, 10 * seconds))
        bench.check(f"Memory of a {traffic} run ten times as long", long / short, most=1.1)


def scale(bench: Bench) -> None:
    if not bench.data:
        sys.exit("benchmark: 'scale' needs --data, a folder with REPETITA's Rocketfuel files")
    periods, sizes = [], []
    for name in ("rf1755", "rf1239"):
        options = [*get_repetita(bench.data, f"{name}_real_hard"), "--traffic=fluid",
                   "--algorithm=measured-slope", "--cost=max-utilization"]
        first = bench.run(*options, "--duration=1").cpu
        bench.run(*options, "--duration=1", "--solverTime=20")
        best = get_median(read_summary(bench.out)["algorithms"][0], "optimum_cost") or 0
        usage = bench.run(*options, "--duration=100")
        result = read_summary(bench.out)["algorithms"][0]
        periods.append((usage.cpu - first) / 99)
        sizes.append(usage.megabytes)
        bench.note(f"{name}: set-up, each period (CPU s)", f"{first:.1f}, {periods[-1]:.2f}")
        bench.note(f"{name}: maximum utilisation; optimum or its bound",
                   f"{get_median(result, 'max_utilization'):.3f}; {best:.3f}")
        bench.note(f"{name}: control overhead", f"{get_median(result, 'control_overhead'):.3%}")
    bench.check("rf1239: memory, GB", sizes[1] / 1024, most=4)
    bench.check("rf1239 / rf1755: time for each period", periods[1] / periods[0], most=20)
    bench.check("rf1239 / rf1755: memory", sizes[1] / sizes[0], most=20)


def mpi(bench: Bench) -> None:
    one, two = (bench.run("--scenario=isp", "--duration=30", f"--ranks={ranks}", program=TUNED).wall
                for ranks in (1, 2))
    bench.note("Two MPI ranks / one process on isp, speed", f"{one / two:.2f}")


PARTS: dict[str, Callable[[Bench], None]] = {
    "packets": packets, "tuned": lambda bench: packets(bench, tuned=True), "fluid": fluid,
    "memory": memory, "scale": scale, "mpi": mpi}


def main() -> None:
    parser = argparse.ArgumentParser(prog="utils/benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"any of {', '.join(PARTS)}; tuned includes packets "
                             "(default: all, but scale only with --data)")
    parser.add_argument("--data", type=Path, help="a folder with REPETITA's Rocketfuel files")
    parser.add_argument("--needs", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    default = ["tuned", "fluid", "memory", "mpi"] + (["scale"] if arguments.data else [])
    parts = arguments.parts or default
    for part in parts:
        if part not in PARTS:
            parser.error(f"there is no part '{part}'")
    if arguments.needs:
        print("tuned" if {"tuned", "mpi"} & set(parts) else "debian")
        return

    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.data)
        for part in parts:
            print(f"benchmark: {part}", file=sys.stderr)
            PARTS[part](bench)
    print_table(bench.rows)
    sys.exit(bench.missed)


if __name__ == "__main__":
    main()
