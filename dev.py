#!/usr/bin/env python3
"""Run a project task in .venv, which is made and filled on first use."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# task: (what to install, the commands to run; further arguments go to the last one)
TASKS = {
    "demo": (".", [["-m", "mbi_drivers", "demo"]]),
    "test": (".[test]", [["-m", "pytest", "-n", "auto"]]),
    "lint": (
        ".[lint]",
        [
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            ["-m", "mypy"],
            ["-m", "mypy", "stubs"],
        ],
    ),
    "bench": (".[test]", [["host_tests/benchmark"]]),
}


def install(requirement: str) -> None:
    """Install into .venv, unless that was done since pyproject.toml last changed."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + requirement.encode())
    stamp = VENV / f"installed-{digest.hexdigest()[:16]}"
    if stamp.exists():
        return
    print(f"Installing {requirement} into {VENV.name} ...", file=sys.stderr)
    if not any(VENV.glob("installed-*")):
        venv.create(VENV, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--editable", requirement], cwd=ROOT, check=True, stdout=sys.stderr)
    stamp.touch()


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in TASKS:
        print(f"usage: python3 dev.py {{{','.join(TASKS)}}} [arguments]", file=sys.stderr)
        return 2
    requirement, commands = TASKS[arguments[0]]
    path = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    try:
        install(requirement)
        for command in [*commands[:-1], commands[-1] + arguments[1:]]:
            subprocess.run(
                [PYTHON, *command], cwd=ROOT, env=os.environ | {"PATH": path}, check=True
            )
    except subprocess.CalledProcessError as failure:
        return failure.returncode
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
