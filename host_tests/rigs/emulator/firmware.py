"""Finds the firmware files, and boots them with the package in place."""

import functools
import os
import shutil
import sys
from pathlib import Path

from mbi_drivers._host.install.compiler import compile_files, mpy_cross
from mbi_drivers._host.install.files import CIRCUITPYTHON, MICROPYTHON, board_files, library_files

from .flash import filesystem_image
from .pico import Pico

CIRCUITPYTHON_COMPILER = "MBI_CIRCUITPYTHON_MPY_CROSS"


class Unavailable(Exception):
    """A file that the user has to supply is not there; the message says which."""


def _named_file(variable, what):
    if not os.environ.get(variable):
        raise Unavailable(f"{variable} is not set: point it at {what}")
    path = Path(os.environ[variable])
    if not path.is_file():
        raise FileNotFoundError(f"{variable} names {path}, which is not a file")
    return path


def uf2(firmware):
    return _named_file(f"MBI_{firmware.upper()}_UF2", f"a {firmware} .uf2 file for the Pico")


def unix_micropython():
    """The path of MicroPython's unix port, or None."""
    folders = f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', '')}"
    return shutil.which("micropython", path=folders)


def compiler(firmware):
    if firmware == MICROPYTHON:
        return [mpy_cross(), "-march=armv6m"]
    return [str(_named_file(CIRCUITPYTHON_COMPILER, "CircuitPython's mpy-cross"))]


def prepared(firmware, files, mpy=None):
    """Source files, as {path on the board: bytes}.

    `mpy=None` compiles where there is a compiler, since source takes far longer to import.
    """
    if mpy is None:
        mpy = firmware == MICROPYTHON or bool(os.environ.get(CIRCUITPYTHON_COMPILER))
    if mpy:
        files = compile_files(files, compiler(firmware))
    return {f"/lib/{name}": data for name, data in files.items()}


def library(firmware, mpy=None):
    """The package and what it depends on, prepared."""
    files = board_files(firmware)
    if firmware == CIRCUITPYTHON:
        files |= library_files("adafruit_framebuf")
    return prepared(firmware, files, mpy)


@functools.cache
def _filesystem(firmware, package, mpy):
    files = library(firmware, mpy) if package else {}
    if micropython := unix_micropython():
        return filesystem_image(firmware, files, micropython)
    pico = Pico(firmware, uf2(firmware))
    pico.put(files)
    return pico.filesystem()


def boot(firmware, *, package=True, mpy=None):
    """A fresh Pico at its prompt. The package is read once for each process."""
    return Pico(firmware, uf2(firmware), _filesystem(firmware, package, mpy))
