"""A CIRCUITPY drive, as a target of the install."""

import re
from pathlib import Path

from .. import CommandError
from .files import CIRCUITPYTHON, PACKAGE
from .folder import Folder
from .versions import supported


def boot_report(path: Path) -> str | None:
    """What CircuitPython wrote on its drive at start-up; None for any other folder."""
    try:
        report = (path / "boot_out.txt").read_text(errors="replace")
    except OSError:
        return None
    return report if "CircuitPython" in report else None


def unique_id(report: str) -> str | None:
    """The chip's ID, which is also the serial number of its USB ports."""
    found = re.search(r"^UID:(\w+)", report, re.MULTILINE)
    return found[1].upper() if found else None


class Drive(Folder):
    def __init__(self, root: Path) -> None:
        report = boot_report(root)
        if report is None:
            raise CommandError(f"{root} is not a CIRCUITPY drive: it has no boot_out.txt")
        if version := re.search(r"CircuitPython (\d+)\.(\d+)\.(\d+)", report):
            supported(CIRCUITPYTHON, tuple(map(int, version.groups())))
        super().__init__(root / "lib", CIRCUITPYTHON)
        self._root = root
        banner = report.splitlines()[0]  # such as "...; Raspberry Pi Pico with rp2040"
        self.description = f"{banner} at {root}"
        self.processor = banner.rpartition(" with ")[2] if " with " in banner else None

    def check_nothing_shadows(self) -> None:
        for ending in ("", ".py", ".mpy"):
            if (path := self._root / (PACKAGE.name + ending)).exists():
                raise CommandError(
                    f"installed, but the board imports {path} in its place: remove that"
                )
