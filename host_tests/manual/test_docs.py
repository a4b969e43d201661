"""The manual's programs run, and its links and quotations hold."""

import ast
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
    *sorted(ROOT.glob("boards/**/*.md")),
]
FENCE = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def python_blocks():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for block in FENCE.finditer(text):
            if block[2] in ("python", "py") and not block[0].split("\n")[0].endswith(".py"):
                line = text.count("\n", 0, block.start()) + 1
                source = re.sub(rf"(?m)^{block[1]}", "", block[3])
                yield pytest.param(source, id=f"{name_of(page)}:{line}")


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("source", list(python_blocks()))
def test_a_block_runs(source, tmp_path):
    """A block that brings its own bench is for the desktop; any other is a board program."""
    script = tmp_path / "block.py"
    script.write_text(source, encoding="utf-8")
    command = ["-m", "mbi_drivers", "run", script, "--lib", ROOT / "boards" / "pico"]
    if "I2SBus" in source:
        command += ["--board", "esp32"]
    if re.search(r"mbi_drivers(\.| import )sim\b", source):
        has_tests = re.search(r"^def test_", source, re.MULTILINE)
        command = ["-m", "pytest", "-p", "no:cacheprovider", script] if has_tests else [script]
    result = subprocess.run(
        [sys.executable, *command], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_testing_pages_files_pass_as_a_project(tmp_path):
    """A block with a file's name after its language is saved under that name."""
    page = (ROOT / "docs" / "testing.md").read_text(encoding="utf-8")
    for name, source in re.findall(r"^```python (\w+\.py)\n(.*?)^```", page, re.M | re.S):
        (tmp_path / name).write_text(source, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-p", "mbi_drivers._host.pytest_plugin"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0 and "3 passed" in result.stdout, result.stdout + result.stderr


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_relative_links_lead_somewhere(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    broken = []
    for link in re.findall(r"""(?:\]\(|src="|href=")([^)"\s]+)""", text):
        if not re.match(r"\w+:", link):
            path, _, anchor = unquote(link).partition("#")
            target = page.parent / path if path else page
            if not target.exists() or anchor and anchor not in anchors(target):
                broken.append(link)
    assert broken == []


def test_the_quoted_error_messages_are_the_drivers_own():
    page = (ROOT / "docs" / "troubleshooting.md").read_text(encoding="utf-8")
    table = page.split("## By error message")[1].split("\n#")[0]
    cells = re.findall(r"^\| (`.*?`) \|", table, re.MULTILINE)
    quoted = re.findall(r"`(.*?)`", " ".join(cells))
    strings = "\n".join(
        node.value
        for path in ROOT.glob("mbi_drivers/**/*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    )
    assert quoted and [message for message in quoted if message not in strings] == []


@pytest.mark.parametrize("page", sorted(ROOT.glob("boards/*/README.md")), ids=name_of)
def test_every_board_page_warns_of_5v_chips(page):
    """The fault of esp-hub75 #51."""
    assert re.search(r"5 V are out of spec.*wiring\.md#level-shifting", prose(page))
    remedy = (ROOT / "boards" / "wiring.md").read_text(encoding="utf-8").split("## Level shifting")
    assert "out of spec" in remedy[1] and "74AHCT125" in remedy[1]
