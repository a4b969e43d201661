"""Turns source files into .mpy files."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path


class CompileError(Exception):
    """mpy-cross is missing, or refused a file."""


def mpy_cross() -> str:
    """The path of MicroPython's compiler."""
    try:
        import mpy_cross as package
    except (ImportError, SystemExit):  # it exits where its wheel has no program
        raise CompileError("mpy-cross is not installed")
    return str(package.mpy_cross)


def compile_files(files: dict[str, bytes], command: Sequence[str]) -> dict[str, bytes]:
    """`files`, with each .py replaced by the .mpy that `command` makes of it."""
    compiled = {}
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.py"), Path(folder, "out.mpy")
        for name, data in files.items():
            if not name.endswith(".py"):
                compiled[name] = data
                continue
            source.write_bytes(data)
            arguments = [*command, "-s", name, "-o", str(output), str(source)]
            try:
                result = subprocess.run(arguments, capture_output=True, text=True)
            except OSError as error:
                raise CompileError(f"{command[0]} does not run: {error.strerror}")
            if result.returncode:
                raise CompileError(f"{name}: {' '.join(result.stderr.split())}")
            compiled[name.removesuffix(".py") + ".mpy"] = output.read_bytes()
    return compiled
