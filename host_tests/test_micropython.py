"""The scenarios, on a real MicroPython interpreter, with viper and without."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from emulator.firmware import unix_micropython

HERE = Path(__file__).parent
MODULES = [path.stem for path in sorted(HERE.glob("scenarios/test_*.py"))] + ["micropython_only"]


@pytest.mark.skipif(sys.platform != "linux", reason="the micropython package is for Linux")
@pytest.mark.parametrize("mode", [[], ["portable"]], ids=["viper", "portable"])
@pytest.mark.parametrize("module", MODULES)
def test_scenarios(module, mode):
    command = [unix_micropython(), "-X", "heapsize=64M"]
    result = subprocess.run(
        [*command, "-m", "scenarios.on_micropython", module, *mode],
        env={"MICROPYPATH": f"{HERE}:{HERE.parent}:.frozen"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    tests = re.findall(r"^def (test_\w+)", (HERE / "scenarios" / f"{module}.py").read_text(), re.M)
    assert result.stdout.split() == sorted(t for t in tests if not (mode and "viper" in t))
