"""Freezes the files of package.json into MicroPython firmware. Runs in this folder."""

# ruff: noqa: F821

import json
import re
import sys
from pathlib import Path


def build_compiles_viper() -> bool:
    """Whether the build names its own CPU to mpy-cross. Early ones for RISC-V name another."""
    architecture = re.search(r"-march=(\w+)", " ".join(sys.argv))
    if architecture is None:
        return False
    cache = Path(sys.argv[sys.argv.index("-b") + 1], "CMakeCache.txt")
    is_riscv = cache.exists() and re.search(rb"(?m)^CMAKE_AR:.*riscv[^/\n]*$", cache.read_bytes())
    return not is_riscv or architecture[1].startswith("rv")


listed = json.loads(Path("package.json").read_bytes())
paths = [path for path, _ in listed["urls"]]
if not build_compiles_viper():
    print("mbi_drivers: this build cannot compile viper for its CPU, so the fast paths stay out")
    paths = [p for p in paths if not re.search(rb"(?m)^\s*@micropython\.", Path(p).read_bytes())]

metadata(description="Drivers for Macroblock's LED chips", version=listed["version"])
package("mbi_drivers", files=[path.partition("/")[2] for path in paths])
