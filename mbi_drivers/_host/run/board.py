"""The board that a program finds itself on."""

import re
from collections.abc import Callable, Hashable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from ...sim import Bench

SPIPins = tuple[int, int, int]  # SCK, MOSI, MISO

# What one turn of a `while` loop costs. With none, `while True: pass` would freeze the clock.
_STEP_S = 20e-6
_SLICE_S = 0.05


@dataclass(frozen=True)
class Model:
    board_id: str
    chip: str
    gpios: Sequence[int]
    cpu_hz: int
    spi_pins: dict[int, SPIPins] = field(default_factory=dict)  # machine.SPI's defaults, by id
    board_spi: SPIPins | None = None
    pin_prefix: str = "IO"

    @property
    def has_pio(self) -> bool:
        return self.chip.startswith("RP")

    @property
    def has_linux(self) -> bool:
        return self.chip.startswith("BCM")


_RP2_SPI = {0: (18, 19, 16), 1: (10, 11, 8)}
MODELS = {
    "pico": Model("raspberry_pi_pico", "RP2040", range(30), 125_000_000, _RP2_SPI, None, "GP"),
    "pico2": Model("raspberry_pi_pico2", "RP2350", range(30), 150_000_000, _RP2_SPI, None, "GP"),
    "esp32": Model(
        "esp32", "ESP32", range(40), 160_000_000, {1: (14, 13, 12), 2: (18, 23, 19)}, (18, 23, 19)
    ),
    "esp32s3": Model(
        "esp32s3", "ESP32S3", range(49), 160_000_000, {1: (12, 11, 13), 2: (36, 35, 37)}
    ),
    "esp32c3": Model("esp32c3", "ESP32C3", range(22), 160_000_000, {1: (6, 7, 2)}),
    "raspberry_pi": Model(
        "RASPBERRY_PI_4B", "BCM2711", range(28), 1_500_000_000, {}, (11, 10, 9), "D"
    ),
}


class TimeUp(BaseException):
    """Ends the program. Not an Exception, so that the program's own handlers let it by."""


class Board:
    """A bench, posing as one model under one firmware for so many seconds."""

    running: "Board | None" = None

    def __init__(self, model: Model, firmware: str, seconds: float) -> None:
        self.bench = Bench()
        self.model = model
        self.firmware = firmware
        self.at_power_off = ExitStack()
        self.at_time_up: Callable[[], None] = lambda: None
        self._end_ns = seconds * 1e9 + 1

    def __enter__(self) -> "Board":
        Board.running = self
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.at_power_off.close()
        finally:
            Board.running = None

    def sleep(self, seconds: float) -> None:
        """Every wait of the program's comes here, so time never runs out inside a frame."""
        if seconds < 0:
            raise ValueError("sleep length must be non-negative")
        wake_ns = self.bench.now_ns + seconds * 1e9
        # In slices, so that stop_soon() can cut a long sleep short.
        while (left_ns := min(wake_ns, self._end_ns) - self.bench.now_ns) >= 1:
            self.bench.sleep(min(left_ns / 1e9, _SLICE_S))
        if self._end_ns - self.bench.now_ns < 1:
            self.at_time_up()
            raise TimeUp

    def step(self) -> None:
        self.sleep(_STEP_S)

    def stop_soon(self) -> None:
        """End the program at its next wait."""
        self._end_ns = 0

    def gpio(self, name: object) -> int | str:
        """The net of a pin, given its number or its name."""
        if name == "LED":
            return "LED"
        prefixes = "GP|GPIO" if self.model.has_pio else "IO|GPIO|D"
        named = re.fullmatch(rf"(?:{prefixes})(\d+)", name) if isinstance(name, str) else None
        number = int(named[1]) if named else name
        if not isinstance(number, int) or number not in self.model.gpios:
            raise ValueError(
                f"{self.model.board_id} has no pin {name!r}; --board chooses another board"
            )
        return number


def net_of(pin: Any) -> Hashable:
    """The net behind a GPIO number, a board pin, a machine.Pin or a DigitalInOut."""
    if pin is None or isinstance(pin, int):
        return pin
    name: Hashable = pin._net.name if hasattr(pin, "_net") else pin.id
    return name


def running_board() -> Board:
    if Board.running is None:
        raise ImportError("the stand-ins work only under `mbi-drivers run`")
    return Board.running
