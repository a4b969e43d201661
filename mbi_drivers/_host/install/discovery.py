"""Finds the one attached board."""

import os
import re
import string
from pathlib import Path

from serial.tools.list_ports import comports

from .. import CommandError
from .drive import boot_report, unique_id


def choose() -> tuple[str | None, Path | None]:
    """The board's serial port and CIRCUITPY drive; it has at least one of them."""
    ports = sorted((port for port in comports() if port.vid is not None), key=lambda p: p.device)
    boards: list[tuple[str | None, Path | None]] = []
    names = []
    for volume in volumes():
        if (report := boot_report(volume)) is not None:
            own = [p for p in ports if (p.serial_number or "").upper() == unique_id(report)]
            ports = [port for port in ports if port not in own]
            boards.append((own[0].device if own else None, volume))
            names.append(f"--drive {volume}")
    for port in ports:
        boards.append((port.device, None))
        names.append(f"--port {port.device} ({port.description})")
    if not boards:
        raise CommandError(
            "no board found: plug one in with a cable that carries data, or give --port or --drive"
        )
    if len(boards) > 1:
        raise CommandError(f"several boards found; choose one with {' or '.join(names)}")
    return boards[0]


def volumes() -> list[Path]:
    """Mounted volumes that could be a board's drive."""
    if os.name == "nt":
        return [Path(f"{letter}:/") for letter in string.ascii_uppercase[3:]]
    mounts = Path("/proc/mounts")
    return fat_mounts(mounts.read_text()) if mounts.exists() else sorted(Path("/Volumes").glob("*"))


def fat_mounts(table: str) -> list[Path]:
    """The FAT volumes in Linux's mount table, which writes a space as \\040."""
    rows = (line.split() for line in table.splitlines())
    points = {row[0]: row[1] for row in rows if row[2] in ("vfat", "msdos")}
    return [
        Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), point))
        for point in points.values()
    ]
