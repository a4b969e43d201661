"""The tests that need no pytest, on a real MicroPython interpreter, with viper and without."""

import re
import subprocess
from pathlib import Path

import pytest
from rigs.emulator.firmware import unix_micropython

TESTS = Path(__file__).parents[1]
MODULES = [
    "test_bad_input",
    "test_field_cases",
    "sinks.test_sinks",
    "strip.test_strip",
    "strip.test_power",
    "scan.test_scan",
    "panel.micropython_only",
    "ports.micropython_only",
    "life_cycle.micropython_only",
]


@pytest.mark.skipif(not unix_micropython(), reason="needs the micropython command")
@pytest.mark.parametrize("mode", [[], ["portable"]], ids=["viper", "portable"])
@pytest.mark.parametrize("module", MODULES)
def test_scenarios(module, mode):
    command = [unix_micropython(), "-X", "heapsize=64M"]
    result = subprocess.run(
        [*command, "-m", "rigs.on_micropython", module, *mode],
        env={"MICROPYPATH": f"{TESTS}:{TESTS.parent}:.frozen"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    source = (TESTS / f"{module.replace('.', '/')}.py").read_text()
    tests = re.findall(r"^def (test_\w+)", source, re.M)
    assert result.stdout.split() == sorted(t for t in tests if not (mode and "viper" in t))
