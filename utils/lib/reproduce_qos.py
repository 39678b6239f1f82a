# SPDX-License-Identifier: GPL-2.0-only

"""Compare dual-price with WSP on qos-isp, against load and against the update interval.

Any other option, such as --runs=5 or --build=tuned, goes to utils/run.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

RUN = os.environ.get("MULTIPATH_TE_RUN") or str(Path(__file__).resolve().parent.parent / "run")
SCENARIO_RATE = 5  # The arrivals a second at each node of qos-isp.
INTERVAL_RATE = 6  # Those at which the paper varies the update interval.
ADVERTISED = "dual-price[AdvertisedPrices=true]"
STYLES = {
    "upper bound": "lines dashtype 2 linecolor 'black'",
    "dual-price": "linespoints pointtype 7 linecolor '#0072b2'",
    "wsp": "linespoints pointtype 5 linecolor '#d55e00'",
    "wsp-min-hop": "linespoints pointtype 9 linecolor '#009e73'",
}

Results = dict[str, dict[str, float]]  # By algorithm, then by figure.


@dataclass
class Table:
    """One figure of several algorithms against one setting."""

    name: str
    title: str
    setting: str
    rows: dict[float, dict[str, float]] = field(default_factory=dict)

    def columns(self) -> list[str]:
        return [name for name in STYLES if all(name in row for row in self.rows.values())]

    def show(self) -> None:
        print(f"\n{self.title}")
        print(self.setting + "".join(f"{name:>13}" for name in self.columns()))
        for value, row in self.rows.items():
            cells = "".join(f"{row[name]:13.1f}" for name in self.columns())
            print(f"{value:{len(self.setting)}g}{cells}")

    def save(self, folder: Path) -> None:
        with open(folder / f"{self.name}.csv", "w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow([self.setting, *self.columns()])
            for value, row in self.rows.items():
                writer.writerow([value, *(row[name] for name in self.columns())])

    def plot(self) -> str:
        lines = ", ".join(
            f"'{self.name}.csv' using 1:{number} skip 1 with {STYLES[name]} linewidth 2 "
            f"title '{name}'"
            for number, name in enumerate(self.columns(), 2)
        )
        return f"set title '{self.title}'\nset xlabel '{self.setting}'\nplot {lines}\n"


def simulate(folder: Path, algorithms: list[str], duration: float, options: list[str]) -> Results:
    """Run qos-isp, for this long unless an option says otherwise, and return the mean figures."""
    if not any(option.startswith("--duration=") for option in options):
        options = [f"--duration={max(duration, 1000):.0f}", *options]
    print(f"running {folder}", file=sys.stderr, flush=True)
    command = [RUN, "--scenario=qos-isp", f"--algorithm={','.join(algorithms)}", f"--out={folder}"]
    status = subprocess.run(command + options, stdout=subprocess.DEVNULL, check=False).returncode
    if status != 0:
        sys.exit(status)
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return {
        algorithm["name"].split("[")[0]: {
            key: figure["mean"]
            for key, figure in algorithm["phases"][-1]["figures"].items()
            if figure["mean"] is not None
        }
        for algorithm in summary["algorithms"]
    }


def pick(results: Results, key: str, scale: float) -> dict[str, float]:
    """Return one figure of each algorithm, and of the upper bound where it was solved."""
    row = {name: scale * figures.get(key, math.nan) for name, figures in results.items()}
    if f"{key}_bound" in results["dual-price"]:
        row["upper bound"] = scale * results["dual-price"][f"{key}_bound"]
    return row


def compare_loads(out: Path, rates: list[float], options: list[str]) -> list[Table]:
    setting = "Arrivals a second at each node"
    revenue = Table("revenue", "Revenue a second", setting)
    ratio = Table("revenue-ratio", "Revenue, in percent of the upper bound", setting)
    blocking = Table("blocking", "Calls blocked, in percent", setting)
    for rate in rates:
        results = simulate(
            out / f"rate-{rate:g}",
            ["dual-price", "wsp", "wsp-min-hop"],
            2000 / rate,  # Few calls need longer to average out.
            [f"--loadScale={rate / SCENARIO_RATE}", *options],
        )
        row = revenue.rows[rate] = pick(results, "revenue", 1)
        bound = row.get("upper bound", math.nan)
        ratio.rows[rate] = {name: 100 * value / bound for name, value in row.items()}
        blocking.rows[rate] = pick(results, "blocking", 100)
    return [revenue, ratio, blocking]


def compare_intervals(out: Path, intervals: list[float], options: list[str]) -> Table:
    title = f"Calls blocked at {INTERVAL_RATE} arrivals a second, in percent"
    table = Table("update-interval", title, "Seconds between updates")
    for interval in intervals:
        results = simulate(
            out / f"interval-{interval:g}",
            [ADVERTISED, "wsp-min-hop"],
            20 * interval,  # Prices move once in each interval.
            [
                f"--loadScale={INTERVAL_RATE / SCENARIO_RATE}",
                f"--ns3::QosRouter::UpdateInterval={interval}s",
                *options,
            ],
        )
        table.rows[interval] = pick(results, "blocking", 100)
    return table


def draw(tables: list[Table], out: Path) -> None:
    script = (
        "set terminal pngcairo size 1200,900 font 'sans,11'\nset output 'comparison.png'\n"
        "set datafile separator ','\nset grid\nset multiplot layout 2,2\n"
    )
    for table in tables:
        ratio = table.name == "revenue-ratio"
        script += f"set key {'bottom' if ratio else 'top'} left reverse Left\n"
        script += f"set xrange [0:{max(table.rows)}]\nset yrange [{'*' if ratio else 0}:*]\n"
        script += "set offsets 0, 0, graph 0.1, 0\n" + table.plot()
    if subprocess.run(["gnuplot"], input=script, text=True, cwd=out, check=False).returncode != 0:
        sys.exit(f"gnuplot failed; the tables are in {out}")
    print(f"\nThe plots are in {out / 'comparison.png'}, beside the tables and each run's results.")


def positive_numbers(text: str) -> list[float]:
    numbers = sorted({float(word) for word in text.split(",")})
    if not all(0 < number < math.inf for number in numbers):
        raise ValueError(text)
    return numbers


def main() -> None:
    parser = argparse.ArgumentParser("utils/reproduce-qos", description=__doc__, allow_abbrev=False)
    parser.add_argument("--out", type=Path, default="results/qos", help="default: %(default)s")
    parser.add_argument("--rates", type=positive_numbers, default="1,2,3,4,5,6,7,8,9,10",
                        help="arrivals a second at each node (default: %(default)s)")
    parser.add_argument("--intervals", type=positive_numbers, default="1,10,30,100",
                        help="seconds between updates (default: %(default)s)")
    parser.add_argument("--jobs", default=os.cpu_count() or 1, help="processes at once")
    arguments, options = parser.parse_known_args()
    for option in options:
        if option.split("=")[0] in ("--scenario", "--topology", "--algorithm", "--loadScale"):
            parser.error(f"{option}: the comparison sets this itself")
    options.append(f"--jobs={arguments.jobs}")

    tables = compare_loads(arguments.out, arguments.rates, options)
    tables.append(compare_intervals(arguments.out, arguments.intervals, options))
    for table in tables:
        table.show()
        table.save(arguments.out)
    draw(tables, arguments.out)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
