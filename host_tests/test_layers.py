"""Which module may know which, read from the source."""

import ast
import graphlib
import importlib.util
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "mbi_drivers"
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}
ON_BOARDS = [name for name in FILES if not re.match(r"\w+\.(_host|sim|testing|__main__)\b", name)]
FIRMWARE = {
    "machine", "rp2", "uctypes", "vfs", "framebuf", "esp32", "board", "busio", "bitbangio",
    "digitalio", "microcontroller", "pwmio", "rp2pio",
}  # fmt: skip


def imported_by(name):
    """Inside functions too, but not what only type checkers read."""
    package = name if FILES[name].stem == "__init__" else name.rpartition(".")[0]
    found, nodes = set(), [ast.parse(FILES[name].read_bytes())]
    while nodes:
        node = nodes.pop()
        if isinstance(node, ast.If) and ast.unparse(node.test) in ("False", "TYPE_CHECKING"):
            continue
        nodes.extend(ast.iter_child_nodes(node))
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            modules = [f"{base}.{alias.name}" for alias in node.names]
            found |= {module if module in FILES else base for module in modules}
    return found


def test_no_imports_run_in_a_circle():
    try:
        graphlib.TopologicalSorter({name: imported_by(name) for name in FILES}).prepare()
    except graphlib.CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def test_board_code_knows_no_desktop_code():
    desktop = set(FILES) - set(ON_BOARDS)
    assert {name: imported_by(name) & desktop for name in ON_BOARDS} == dict.fromkeys(
        ON_BOARDS, set()
    )


def test_only_the_ports_know_a_firmware():
    for name in ON_BOARDS:
        if name != "mbi_drivers" and "._ports" not in name:
            assert not imported_by(name) & FIRMWARE, name
            assert not re.search(r"sys\.(platform|implementation)", FILES[name].read_text()), name


def test_a_port_knows_no_driver():
    for name in ON_BOARDS:
        if re.search(r"_ports\.\w+python", name):
            ours = {each for each in imported_by(name) if each.startswith("mbi_drivers.")}
            assert [each for each in ours if not re.search(r"\._(ports|checks)", each)] == [], name
