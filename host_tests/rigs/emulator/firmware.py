"""Finds the firmware files, and boots them with the package in place."""

import functools
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from mbi_drivers._host.install.compiler import compile_files, mpy_cross
from mbi_drivers._host.install.files import CIRCUITPYTHON, MICROPYTHON, board_files

from . import esp32, pico2
from .flash import filesystem_image
from .pico import Pico

CIRCUITPYTHON_COMPILER = "MBI_CIRCUITPYTHON_MPY_CROSS"
QEMU = "MBI_QEMU"
RP2350JS = "MBI_RP2350JS"

# The kinds of target. The first Pico goes by the name of its firmware.
PICO2, ESP32, ESP32C3 = "pico2", "esp32", "esp32c3"
KINDS = {
    # kind: (board, variable, the files that it names, mpy-cross's -march)
    MICROPYTHON: ("pico", "MBI_MICROPYTHON_UF2", "a MicroPython .uf2 for the Pico", "armv6m"),
    CIRCUITPYTHON: ("pico", "MBI_CIRCUITPYTHON_UF2", "a CircuitPython .uf2 for the Pico", None),
    PICO2: ("pico2", "MBI_PICO2_UF2", "MicroPython's ARM .uf2 for the Pico 2", "armv7emsp"),
    ESP32: ("esp32", "MBI_ESP32_BIN", "MicroPython's ESP32_GENERIC .bin", "xtensawin"),
    ESP32C3: ("esp32c3", "MBI_ESP32C3_BIN", "MicroPython's ESP32_GENERIC_C3 .bin", "rv32imc"),
}


class Unavailable(Exception):
    """A file that the user has to supply is not there; the message says which."""


@dataclass(frozen=True)
class Target:
    """One firmware file for one board. `path` is None where its variable is not set."""

    kind: str
    path: Path | None

    @property
    def board(self):
        """The name of its folder in boards/."""
        return KINDS[self.kind][0]

    @property
    def firmware(self):
        return CIRCUITPYTHON if self.kind == CIRCUITPYTHON else MICROPYTHON

    @property
    def architecture(self):
        return KINDS[self.kind][3]

    @property
    def has_pio(self):
        return self.board in ("pico", "pico2")

    def __str__(self):
        """Such as pico-micropython-1.25.0, pico2-1.28.0, esp32-1.26.1 or c3-1.27.0."""
        names = {PICO2: "pico2", ESP32: "esp32", ESP32C3: "c3"}
        name = names.get(self.kind, f"pico-{self.firmware}")
        if self.path is None:
            return name
        version = re.search(r"\d+\.\d+\.\d+", self.path.name)
        return f"{name}-{version[0] if version else self.path.stem}"


def targets(*kinds):
    """Every file named for those kinds, or for all. A kind with none has one that cannot boot."""
    found = []
    for kind in kinds or KINDS:
        names = filter(None, os.environ.get(KINDS[kind][1], "").split(os.pathsep))
        found += [Target(kind, Path(name)) for name in names] or [Target(kind, None)]
    return found


def _checked(variable, path, what):
    if not path:
        raise Unavailable(f"{variable} is not set: point it at {what}")
    if not Path(path).exists():
        raise FileNotFoundError(f"{variable} names {path}, which is not there")
    return Path(path)


def _named(variable, what):
    return _checked(variable, os.environ.get(variable), what)


def unix_micropython():
    """The path of MicroPython's unix port, or None."""
    return shutil.which("micropython")


def compiler(kind):
    if kind == CIRCUITPYTHON:
        return [str(_named(CIRCUITPYTHON_COMPILER, "CircuitPython's mpy-cross"))]
    return [mpy_cross(), f"-march={Target(kind, None).architecture}"]


def prepared(kind, files, mpy=None):
    """Source files, as {path on the board: bytes}.

    `mpy=None` compiles where there is a compiler, since source takes far longer to import.
    """
    if mpy is None:
        mpy = kind != CIRCUITPYTHON or bool(os.environ.get(CIRCUITPYTHON_COMPILER))
    if mpy:
        files = compile_files(files, compiler(kind))
    return {f"/lib/{name}": data for name, data in files.items()}


def library(kind, mpy=None):
    """The package, prepared."""
    return prepared(kind, board_files(Target(kind, None).firmware), mpy)


@functools.cache
def _filesystem(target, package, mpy):
    files = library(target.kind, mpy) if package else {}
    micropython = unix_micropython()
    if target.board != "pico":
        if not micropython:
            raise Unavailable(
                "this board's files are packed by MicroPython's unix port: install it"
            )
        size = pico2.FILES_SIZE if target.kind == PICO2 else esp32.DISK_SIZE
        return filesystem_image(MICROPYTHON, files, micropython, size)
    if micropython:
        return filesystem_image(target.firmware, files, micropython)
    pico = Pico(target)
    pico.put(files)
    return pico.filesystem()


def boot(target, *, package=True, mpy=None, **options):
    """A fresh board at its prompt; a kind stands for its first file.

    The options are those of Pico. The package is read once for each process.
    """
    if not isinstance(target, Target):
        target = targets(target)[0]
    _, variable, what, _ = KINDS[target.kind]
    _checked(variable, target.path, what)
    if target.board == "pico":
        return Pico(target, _filesystem(target, package, mpy), **options)
    if target.kind == PICO2:
        folder = _named(RP2350JS, f"the folder of npm's rp2350js {pico2.VERSION}")
        if not (node := shutil.which("node")):
            raise Unavailable("the Pico 2's emulator runs on Node.js 18 or later: install it")
        return pico2.Pico2(target, node, folder, _filesystem(target, package, mpy))
    qemu = _named(QEMU, "the folder that holds libqemu-xtensa.so and libqemu-riscv32.so")
    return esp32.Esp32(target, qemu, _filesystem(target, package, mpy))
