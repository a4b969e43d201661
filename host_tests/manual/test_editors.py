"""What mypy and Pyright say of a user's code: the manual's programs pass, and slips are found."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest
from test_docs import ROOT, python_blocks

SET_UP = """
from mbi_drivers import MBI5025, MBI6020, BitBang, Dimmer, Matrix, PIOBus
sink = MBI5025(BitBang(clk=2, sdi=3), le=4, oe=5)
strip = MBI6020(PIOBus(clk=6, sdi=7), 8)
matrix = Matrix(sink, rows=[8, 9])
"""
SLIPS = [
    "from mbi_drivers import MBI5026",
    "strip.shwo()",
    "MBI6020(PIOBus(6, 7), 8, gama=2.2)",
    "BitBang(clock=2, sdi=3)",
    'strip.fill("red")',
    'strip[0] = "red"',
    "strip[0] + 1",
    "strip[0].red",
    "red, green = strip[0]",
    "sink[0] = (255, 0, 0)",
    "matrix.pixel(1, 2, (255, 0, 0))",
    "Dimmer(strip)",
    "import mbi_drivers; mbi_drivers.sim.Bench().sinsk",
    "from mbi_drivers import electrical; electrical.r_extt",
]


def programs():
    found = {block.id: block.values[0] for block in python_blocks()}
    for path in sorted(ROOT.glob("boards/examples/*.py")):
        found[path.name] = path.read_text(encoding="utf-8")
    return found


def mypy(folder):
    command = ["-m", "mypy", "--config-file=", "--ignore-missing-imports", "--check-untyped-defs"]
    command += ["--follow-imports=silent", "--cache-dir", folder / "cache", folder]
    output = subprocess.run([sys.executable, *command], cwd=ROOT, capture_output=True, text=True)
    assert output.returncode == 1, output.stderr
    return re.findall(r"(\w+)\.py:(\d+): error: (.*)", output.stdout)


def pyright(folder):
    # A board's modules are a user's to supply.
    settings = {"extraPaths": [str(ROOT)], "reportMissingImports": False}
    (folder / "pyrightconfig.json").write_text(json.dumps(settings))
    command = ["-m", "pyright", "--outputjson", "--pythonpath", sys.executable, "-p", folder]
    output = subprocess.run([sys.executable, *command], capture_output=True, text=True)
    return [
        (Path(found["file"]).stem, found["range"]["start"]["line"] + 1, found["message"])
        for found in json.loads(output.stdout)["generalDiagnostics"]
        if found["severity"] == "error"
    ]


@pytest.mark.parametrize("checker", [mypy, pyright])
def test_right_programs_pass_and_each_slip_is_found(checker, tmp_path):
    sources = programs() | {slip: SET_UP + slip for slip in SLIPS}
    names = {f"program_{index}": name for index, name in enumerate(sources)}
    for stem, name in names.items():
        (tmp_path / f"{stem}.py").write_text(sources[name], encoding="utf-8")
    errors = defaultdict(list)
    for stem, line, message in checker(tmp_path):
        errors[names[stem]].append((int(line), message))
    assert {name: found for name, found in errors.items() if name not in SLIPS} == {}
    last_line = SET_UP.count("\n") + 1
    assert [slip for slip in SLIPS if {line for line, _ in errors[slip]} != {last_line}] == []
