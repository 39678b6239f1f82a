# SPDX-License-Identifier: GPL-2.0-only

"""What the tests of result files and of the report share."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

FLUID = ("--scenario=three-links", "--traffic=fluid", "--solverTime=0")
INPUTS = Path(__file__).resolve().parent / "inputs"

# Names that a browser or a spreadsheet would act on if they were not kept as text.
NAMES = ["=1+1", "</script><script>window.ran=1</script>", "<img src=x onerror=window.ran=1>",
         'New "York", NY', "14"]
ODD_SCENARIO = """format = 1
description = "<b>bold</b> <!-- {{{{data}}}}"
nodes = [{0}, {1}, {2}, {3}, {4}]
linkDefaults = {{ capacity = "10Mbps" }}
link = [
  {{ from = {0}, to = {4} }}, {{ from = {0}, to = {1} }}, {{ from = {1}, to = {2} }},
  {{ from = {2}, to = {3} }}, {{ from = {3}, to = {4} }},
]
demand = [{{ name = {2}, from = {0}, to = {4}, rate = "12Mbps" }}]
""".format(*map(json.dumps, NAMES))


class ResultsCase(unittest.TestCase):
    """Runs the program in a temporary folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def command(self, *options):
        return [os.path.abspath(os.environ["MULTIPATH_TE_RUN"]), *options]

    def execute(self, *options, status=0, **arguments):
        done = subprocess.run(self.command(*options), cwd=self.folder, capture_output=True,
                              encoding="utf-8", timeout=300, **arguments)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def execute_odd_scenario(self):
        (self.folder / "odd.toml").write_text(ODD_SCENARIO, encoding="utf-8")
        self.execute("--scenario=odd.toml", "--traffic=fluid", "--duration=30", "--out=out")

    def rows(self, name):
        with open(self.folder / name, newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file, strict=True))

    def summary(self, out="out"):
        return json.loads((self.folder / out / "summary.json").read_text(encoding="utf-8"))

    def contents(self, out):
        root = self.folder / out
        return {str(p.relative_to(root)): p.is_file() and p.read_bytes() for p in root.rglob("*")}
