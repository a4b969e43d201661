"""Turns source files into .mpy files."""

import ast
import functools
import io
import re
import subprocess
import tempfile
import tokenize
from collections.abc import Sequence
from pathlib import Path

from .. import CommandError
from .files import CIRCUITPYTHON, PACKAGE

# In the order of their numbers in sys.implementation._mpy; 0 is a build with no native code.
_ARCHITECTURES = (
    None, "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp",
    "xtensa", "xtensawin", "rv32imc", "rv64imc",
)  # fmt: skip
# Before this, PyPI's builds give a viper function for RISC-V a stack frame of 400 MB.
_FIRST_RIGHT_FOR_RISCV = (1, 26)
_NATIVE_CODE = re.compile(rb"^\s*@micropython\.", re.MULTILINE)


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
            # -O2 is the highest level that keeps line numbers. -s names the file in tracebacks.
            _run([*command, "-O2", "-s", name, "-o", str(output), str(source)])
            compiled[name.removesuffix(".py") + ".mpy"] = output.read_bytes()
    return compiled


def compile_for(
    files: dict[str, bytes], firmware: str, mpy: int | None, program: str | None = None
) -> tuple[dict[str, bytes], str]:
    """Compile as far as the board allows; returns the files, and their form in words.

    `mpy` is the board's sys.implementation._mpy, or None where there is no REPL to ask.
    """
    if program is None and firmware == CIRCUITPYTHON:
        return _shrunk(files), "as source (--mpy-cross names CircuitPython's compiler)"
    try:
        return _compile_with(program or mpy_cross(), files, firmware, mpy)
    except CompileError as error:
        if program is not None:
            raise CommandError(f"{error}; leave out --mpy-cross, or give the board's own")
        return files, f"as source ({error})"


def _shrunk(files: dict[str, bytes]) -> dict[str, bytes]:
    """Other authors' libraries stay whole, since their comments hold their licences."""
    ours = f"{PACKAGE.name}/"
    return {
        name: bare_source(data) if name.startswith(ours) else data for name, data in files.items()
    }


@functools.cache
def bare_source(source: bytes) -> bytes:
    """The same code on the same lines, without comments, docstrings or imports for type checkers.

    A Pico W's drive is small, and CircuitPython's compiler is often not at hand.
    """
    text = source.decode()
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column].rstrip()
    for parent in ast.walk(ast.parse(text)):
        body = getattr(parent, "body", None)
        for node in body if isinstance(body, list) else ():
            is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
            is_for_types = isinstance(node, ast.If) and ast.unparse(node.test) == "False"
            if is_docstring or is_for_types and not node.orelse:
                first, last = node.lineno - 1, node.end_lineno or node.lineno
                lines[first:last] = [""] * (last - first)
                if body == [node]:
                    lines[first] = " " * node.col_offset + "pass"
    return "\n".join(lines).encode()


def _compile_with(
    program: str, files: dict[str, bytes], firmware: str, mpy: int | None
) -> tuple[dict[str, bytes], str]:
    banner = _run([program, "--version"])
    emits = re.search(r"mpy v(\d+)(?:\.(\d+))?", banner)
    if not emits or not banner.lower().startswith(firmware):
        raise CompileError(f"{program} is not {firmware}'s mpy-cross")
    version = f"{emits[1]}.{emits[2] or 0}"
    if mpy == 0:
        raise CompileError("the board does not say which .mpy files it loads")
    if mpy is not None and int(emits[1]) != mpy & 0xFF:
        raise CompileError(f"the board loads .mpy {mpy & 0xFF}, and mpy-cross writes {version}")
    form = f"as .mpy {version}"
    if firmware == CIRCUITPYTHON:
        return compile_files(files, [program]), form
    architecture = dict(enumerate(_ARCHITECTURES)).get((mpy or 0) >> 10 & 0xF)
    if mpy is None:
        obstacle = "there is no board to ask for its architecture"
    elif not architecture:
        obstacle = "the board names no architecture"
    elif int(emits[2] or 0) != mpy >> 8 & 3:  # which matters to native code alone
        obstacle = f"the board's is .mpy {emits[1]}.{mpy >> 8 & 3}"
    elif architecture.startswith("rv") and _release(banner) < _FIRST_RIGHT_FOR_RISCV:
        obstacle = "RISC-V needs mpy-cross {}.{} or later".format(*_FIRST_RIGHT_FOR_RISCV)
    else:
        compiled = compile_files(files, [program, f"-march={architecture}"])
        return compiled, f"{form} for {architecture}"
    # The board compiles the viper files itself. If it cannot, the drivers use portable code.
    viper = {name: data for name, data in files.items() if _NATIVE_CODE.search(data)}
    rest = {name: data for name, data in files.items() if name not in viper}
    return compile_files(rest, [program]) | viper, f"{form}, with viper as source ({obstacle})"


def _release(banner: str) -> tuple[int, ...]:
    found = re.match(r"\w+ v(\d+)\.(\d+)", banner)
    return tuple(map(int, found.groups())) if found else ()


def _run(command: list[str]) -> str:
    try:
        result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise CompileError(f"{command[0]} does not run: {error.strerror}")
    if result.returncode:
        raise CompileError(f"{Path(command[0]).name} failed: {' '.join(result.stderr.split())}")
    return result.stdout
