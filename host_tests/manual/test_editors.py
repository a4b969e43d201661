"""What mypy and Pyright say of a user's code: the manual's programs pass, and slips are found."""

import ast
import inspect
import json
import re
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest
from test_docs import ROOT, python_blocks

import mbi_drivers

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
    program = shutil.which("pyright") or pytest.skip("needs the pyright command")
    # A board's modules are a user's to supply.
    settings = {"extraPaths": [str(ROOT)], "reportMissingImports": False}
    (folder / "pyrightconfig.json").write_text(json.dumps(settings))
    command = [program, "--outputjson", "--pythonpath", sys.executable, "-p", folder]
    output = subprocess.run(command, capture_output=True, text=True)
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


def declared(classes, name):
    """A class's members in `__init__.pyi`, with those that it inherits."""
    members = {}
    for base in reversed(classes[name].bases):
        base = ast.unparse(base).partition("[")[0]
        members |= declared(classes, base) if base in classes else {}
    for node in classes[name].body:
        if isinstance(node, ast.FunctionDef):
            members[node.name] = node
        elif isinstance(node, ast.AnnAssign):
            members[node.target.id] = None
    return members


@pytest.mark.parametrize("name", [name for name in mbi_drivers.__all__ if name != "SMALL_FONT"])
def test_editors_see_each_public_member_with_its_real_parameters(name):
    stub = ast.parse((ROOT / "mbi_drivers" / "__init__.pyi").read_bytes())
    classes = {node.name: node for node in stub.body if isinstance(node, ast.ClassDef)}
    members, real = declared(classes, name), getattr(mbi_drivers, name)
    assert {member for member in dir(real) if member[0] != "_"} <= set(members)
    for member, node in members.items():
        if node and not node.decorator_list and (member[0] != "_" or member == "__init__"):
            given = node.args
            wanted = [each.arg for each in given.posonlyargs + given.args + given.kwonlyargs]
            assert list(inspect.signature(getattr(real, member)).parameters) == wanted, member
