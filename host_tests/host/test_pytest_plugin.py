"""The `mbi_board` fixture, from a wheel that is installed outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from rigs.wheel import install_wheel

EXAMPLE = Path(__file__).parents[2] / "boards" / "examples" / "button"
FAULTY = """
import pytest

def clock_under_le():
    from machine import Pin
    from mbi_drivers import MBI5025, BitBang
    MBI5025(BitBang(2, 3), 4, 5)
    Pin(4).on(); Pin(2).on()

def test_breaks_the_datasheet(mbi_board):
    clock_under_le()

def test_expects_to(mbi_board):
    clock_under_le()
    mbi_board.violations.clear()

def test_crashes(mbi_board):
    mbi_board.run("crash.py")

@pytest.mark.mbi_board("esp32")
def test_has_another_board(mbi_board):
    import esp32
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return install_wheel(tmp_path_factory.mktemp("wheel"))


def run_pytest(site, folder, *options):
    command = [sys.executable, "-m", "pytest", "--strict-markers", *options]
    environment = {**os.environ, "PYTHONPATH": str(site), "COLUMNS": "200"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_example_passes_under_xdist_and_from_another_folder(site, tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "project")
    result = run_pytest(site, tmp_path, "-n", "2", "project")
    assert result.returncode == 0 and "2 passed" in result.stdout, result.stdout + result.stderr


def test_a_violation_fails_its_test_by_name_and_a_crash_shows_only_the_users_lines(site, tmp_path):
    (tmp_path / "test_faulty.py").write_text(FAULTY)
    (tmp_path / "crash.py").write_text("import time\ntime.sleep_ms(5)\n1 / 0\n")
    output = run_pytest(site, tmp_path).stdout
    assert "2 failed, 2 passed in" in output, output
    assert "test_breaks_the_datasheet - Failed: clock-under-le" in output
    assert "crash.py:3: ZeroDivisionError" in output and "_host/run" not in output


def test_a_run_that_does_not_use_it_loads_nothing_heavy(site, tmp_path):
    (tmp_path / "test_other.py").write_text(
        "import sys\n"
        "def test_modules():\n"
        "    print([name for name in sorted(sys.modules) if name.startswith(('mbi', 'PIL'))])\n"
        "    print(sys.modules['mbi_drivers'].__file__)\n"
    )
    output = run_pytest(site, tmp_path, "-s").stdout
    assert "['mbi_drivers', 'mbi_drivers._host', 'mbi_drivers._host.pytest_plugin']" in output
    assert str(site) in output
