"""Emulated boards, running real firmware, with their pins on virtual chips.

    for target in targets():                      # each firmware file that the variables name
        board = boot(target)                      # the package is in its /lib
        board.wire(bench, [2, 4, 5], inputs=[6])  # what it drives, and what it reads
        board.run("from mbi_drivers import MBI5025, BitBang; ...")

board.py has what every board can do. pico.py, pico2.py and esp32.py say what their emulators
cannot show.
"""

from .board import Board, BoardError
from .firmware import (
    CIRCUITPYTHON,
    ESP32,
    ESP32C3,
    MICROPYTHON,
    PICO2,
    Target,
    Unavailable,
    boot,
    library,
    targets,
)

__all__ = [
    "CIRCUITPYTHON",
    "ESP32",
    "ESP32C3",
    "MICROPYTHON",
    "PICO2",
    "Board",
    "BoardError",
    "Target",
    "Unavailable",
    "boot",
    "library",
    "targets",
]
