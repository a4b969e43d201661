"""A board's REPL, reached through mpremote, as a target of the install."""

import ast
import base64
import errno
import io
import os
import re
from contextlib import redirect_stdout, suppress
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from .. import CommandError
from .files import PACKAGE
from .update import Survey
from .versions import supported

ANSWER_SECONDS = 3
_SLOWEST_STEP_SECONDS = 60
_CHUNK = 1536

_IDENTIFY = """
import os, sys
_libs = [p for p in sys.path if p.endswith("/lib") and not p.startswith("/rom")]
_it = sys.implementation
_mpy = getattr(_it, "_mpy", getattr(_it, "mpy", 0))
_machine = getattr(_it, "_machine", sys.platform)
print(repr((_it.name, tuple(_it.version)[:3], sys.platform, _machine, _mpy, _libs)))
"""

_SURVEY = """
import os
try:
    from binascii import crc32
except ImportError:
    crc32 = None
def _walk(path):
    stat = os.stat(path)
    if stat[0] & 0x4000:
        print(repr((path, None, None)), end=",")
        for name in os.listdir(path):
            _walk(path + "/" + name)
        return
    crc = 0 if crc32 else None
    with open(path, "rb") as file:
        while crc32:
            data = file.read(512)
            if not data:
                break
            crc = crc32(data, crc)
    print(repr((path, stat[6], crc)), end=",")
print("[")
_walk({folder!r})
print("]")
"""

_LOCATE = """
import gc, sys
import mbi_drivers
print(getattr(mbi_drivers, "__file__", "a frozen copy"))
"""

# The package is unloaded before each name, so that a small board need not hold them all at once.
_IMPORT = """
mbi_drivers = None
for _module in [m for m in sys.modules if m.startswith("mbi_drivers")]:
    del sys.modules[_module]
gc.collect()
import mbi_drivers
mbi_drivers.{name}
"""


class Board:
    def __init__(self, port: str) -> None:
        self._port = port
        try:
            self._transport = SerialTransport(port)
        except (TransportError, ValueError):
            raise CommandError(_why_closed(port))
        try:
            self.restart()
            self._identify()
        except BaseException:
            self.__exit__()
            raise

    def __enter__(self) -> "Board":
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError):
            self._transport.exit_raw_repl()
        with suppress(OSError):
            self._transport.close()

    def has_module(self, name: str) -> bool:
        try:
            self.run(f"import {name}")
        except TransportExecError as error:
            # A copy that is there but broken is still the user's own.
            return f"no module named '{name}'" not in error.error_output
        return True

    def survey(self) -> Survey:
        found = Survey()
        with suppress(FileNotFoundError):
            for full, size, crc in self._ask(_SURVEY.format(folder=self._full(PACKAGE.name))):
                path = full[len(self.lib) + 1 :]
                if size is None:
                    found.folders.add(path)
                else:
                    found.files[path] = size, crc
        return found

    def space(self) -> tuple[int, int]:
        mount = self.lib.rpartition("/")[0] or "/"
        _, block, _, _, free_blocks, *_ = self._ask(f"print(os.statvfs({mount!r}))")
        return free_blocks * block, block

    def make_folder(self, path: str) -> None:
        with suppress(FileExistsError):
            self._ask(f"os.mkdir({self._full(path)!r})")

    def write(self, path: str, data: bytes) -> None:
        self._ask(f"_file = open({self._full(path)!r}, 'wb')")
        for start in range(0, len(data), _CHUNK):
            chunk = data[start : start + _CHUNK]
            literal = repr(chunk)
            if self._has_base64:  # for an .mpy file, about half as many characters
                literal = f"binascii.a2b_base64({base64.b64encode(chunk)!r})"
            # On a full FAT disk, a write can come back short with no error.
            if self._ask(f"print(_file.write({literal}))") != len(chunk):
                raise OSError(errno.ENOSPC, path)
        self._ask("_file.close()")

    def remove(self, path: str) -> None:
        self._ask(f"os.remove({self._full(path)!r})")

    def remove_folder(self, path: str) -> None:
        self._ask(f"os.rmdir({self._full(path)!r})")

    def flush(self) -> None:
        self._ask("if hasattr(os, 'sync'): os.sync()")

    def check_import(self, names: list[str]) -> None:
        self.restart()
        try:
            home = self.run(_LOCATE)
            if not home.startswith(self._full(PACKAGE.name) + "/"):
                raise CommandError(
                    f"installed, but the board imports another copy in its place ({home}): "
                    "remove that, or rebuild the firmware if it is frozen in"
                )
            for name in names:
                self.run(_IMPORT.format(name=name))
        except TransportExecError as error:
            reason = error.error_output.strip().splitlines()[-1]
            raise CommandError(f"installed, but the import fails on the board: {reason}")

    def restart(self) -> None:
        """Stop the board's program and soft reset, so that no old module stays loaded."""
        transport = self._transport
        # CircuitPython swallows the first keys after its program has ended, hence the retry.
        for _ in range(3):
            with suppress(TransportError, OSError), redirect_stdout(io.StringIO()):
                transport.serial.timeout = ANSWER_SECONDS
                transport.enter_raw_repl(soft_reset=False, timeout_overall=ANSWER_SECONDS)
                transport.serial.timeout = _SLOWEST_STEP_SECONDS  # boot.py may take its time
                transport.enter_raw_repl(timeout_overall=_SLOWEST_STEP_SECONDS)
                return
        raise CommandError(
            f"no REPL answers on {self._port}: check that the board runs MicroPython or "
            "CircuitPython and that no other program has the port open, then reset it"
        )

    def _identify(self) -> None:
        self.firmware: str
        self.mpy: int | None
        self.firmware, version, platform, machine, self.mpy, libs = self._ask(_IDENTIFY)
        self.description = f"{supported(self.firmware, version)}; {machine} on {self._port}"
        # A board's maker chooses the machine's name, so it is trusted only to tell ESP32s apart.
        chip = machine.rpartition(" with ")[2]
        self.processor: str | None = chip if chip.upper().startswith("ESP32") else platform
        if not libs:
            raise CommandError("the board has no lib folder in sys.path: see what boot.py does")
        self.lib: str = libs[0]
        self._has_base64 = self.has_module("binascii")

    def _full(self, path: str) -> str:
        return self.lib if path == "." else f"{self.lib}/{path}"

    def run(self, code: str) -> str:
        try:
            output, traceback = self._transport.exec_raw(code, timeout=_SLOWEST_STEP_SECONDS)
        except (TransportError, OSError):
            raise CommandError(f"lost the board on {self._port}: check the cable and run again")
        if traceback:
            raise TransportExecError(output, traceback.decode(errors="replace"))
        # CircuitPython writes its status into the terminal's title.
        return re.sub(r"\x1b\]0;.*?\x1b\\", "", output.decode(errors="replace")).strip()

    def _ask(self, code: str) -> Any:
        """The Python literal that `code` prints, if any. The board's OSError is raised here."""
        try:
            return ast.literal_eval(self.run(code) or "None")
        except TransportExecError as error:
            reason = error.error_output.strip().splitlines()[-1]
            number = re.match(r"OSError: (?:\[Errno )?(\d+)", reason)
            if number is None:
                raise CommandError(f"the board failed with {reason}")
            raise OSError(int(number[1]), reason)


def _why_closed(port: str) -> str:
    if port.startswith("/") and not os.path.exists(port):
        return f"there is no port {port}: `mpremote devs` lists them"
    if port.startswith("/") and not os.access(port, os.R_OK | os.W_OK):
        return f"no permission to open {port}: join the group that owns it, often dialout"
    if port.startswith("/"):
        return f"{port} is busy: close the program that has it open, such as Thonny or mpremote"
    return (
        f"cannot open {port}: it is busy in another program, or not one that `mpremote devs` lists"
    )
