"""A new on/off sink takes one entry in each of three tables, as docs/architecture.md says."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
# Each file, the line that the entry goes before, and the entry.
ENTRIES = [
    ("__init__.py", '    "MBI5167": (', '"MBI5999": (8, 9_000_000, 9_000_000, 300),'),
    (
        "sim/_sinks.py",
        '    "MBI5167": (',
        '"MBI5999": (8, (40, 35, 5, 5, 300), (40, 35, 5, 5, 300)),',
    ),
    (
        "electrical.py",
        '    "MBI5167": _Chip(',
        '"MBI5999": _Chip(supplies=((3.0, 5.5, 45, 8.0),), least_ma=3, knee=((45, 0.8),),'
        ' packages={"GP": 80}, skew=(3, 6), channels=8),',
    ),
]
PROGRAM = """
from mbi_drivers import MBI5999, BitBang
MBI5999(BitBang(2, 3), 4, 5, chips=2)[9] = 1
"""


def test_a_new_sink_is_driven_shown_calculated_and_installed(tmp_path):
    for folder in "mbi_drivers", "stubs":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for file, before, entry in ENTRIES:
        path = tmp_path / "mbi_drivers" / file
        path.write_text(path.read_text("utf-8").replace(before, f"    {entry}\n{before}"), "utf-8")
    (tmp_path / "board").mkdir()
    (tmp_path / "board" / "main.py").write_text(PROGRAM)

    def output(command):
        line = [sys.executable, "-m", "mbi_drivers", *command.split()]
        result = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    shown = output("run board/main.py --seconds 0.1")
    assert "2 x MBI5999" in shown and shown.count("#") == 1
    assert "MBI5999" in output("calc MBI5999 --ma 10")
    output("install MBI5999 BitBang --to lib --firmware micropython")
    assert list(tmp_path.glob("lib/mbi_drivers/_sinks/sink.*"))
