"""The boards that `run` poses as, with the pins that MicroPython's stock firmware gives them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

FIRMWARES = ("micropython", "circuitpython", "blinka")
SPIPins = tuple[int, int, int]  # SCK, MOSI, MISO


@dataclass(frozen=True)
class Model:
    board_id: str
    chip: str
    gpios: Collection[int]
    cpu_hz: int
    spi_pins: Mapping[int, SPIPins] = field(default_factory=dict)  # machine.SPI's defaults, by id
    board_spi: SPIPins | None = None
    pin_prefix: str = "IO"
    input_only: Collection[int] = ()
    flash_pins: Collection[int] = ()
    adc_pins: Collection[int] = ()
    dac_pins: Collection[int] = ()
    touch_pins: Collection[int] = ()
    timers: Collection[int] = (-1,)
    uarts: int = 2
    i2cs: int = 2
    counters: int = 0

    @property
    def has_pio(self) -> bool:
        return self.chip.startswith("RP")

    @property
    def has_linux(self) -> bool:
        return self.chip.startswith("BCM")

    def pins_for(self, bus: str, number: int, role: str) -> list[int]:
        """The GPIOs that can be one line of a bus. Only the RP2 chips tie their buses to pins."""
        if not self.has_pio:
            is_input = role in ("MISO", "RX")
            return [gpio for gpio in self.gpios if is_input or gpio not in self.input_only]
        # Each role repeats every `period` GPIOs, and the two buses alternate every `run` GPIOs.
        period, place = _RP2_LINES[role]
        run, lead = {"SPI": (8, 0), "I2C": (2, 0), "UART": (8, 4)}[bus]
        if bus == "UART" and self.chip == "RP2350":
            period = 2
        return [
            gpio
            for gpio in self.gpios
            if gpio % period == place and (gpio + lead) // run % 2 == number
        ]


_RP2_LINES = {
    **{"MISO": (4, 0), "SCK": (4, 2), "MOSI": (4, 3)},
    **{"SDA": (2, 0), "SCL": (2, 1), "TX": (4, 0), "RX": (4, 1)},
}
_PICO = Model(
    "raspberry_pi_pico",
    "RP2040",
    range(30),
    125_000_000,
    {0: (18, 19, 16), 1: (10, 11, 8)},
    pin_prefix="GP",
    adc_pins=range(26, 30),
)
MODELS = {
    "pico": _PICO,
    "pico2": replace(_PICO, board_id="raspberry_pi_pico2", chip="RP2350", cpu_hz=150_000_000),
    "esp32": Model(
        "esp32",
        "ESP32",
        (*range(24), 25, 26, 27, *range(32, 40)),
        160_000_000,
        {1: (14, 13, 12), 2: (18, 23, 19)},
        board_spi=(18, 23, 19),
        input_only=range(34, 40),
        flash_pins=range(6, 12),
        adc_pins=(0, 2, 4, 12, 13, 14, 15, 25, 26, 27, *range(32, 40)),
        dac_pins=(25, 26),
        touch_pins=(0, 2, 4, 12, 13, 14, 15, 27, 32, 33),
        timers=range(4),
        uarts=3,
        counters=8,
    ),
    "esp32s3": Model(
        "esp32s3",
        "ESP32S3",
        (*range(22), *range(33, 49)),
        160_000_000,
        {1: (12, 11, 13), 2: (36, 35, 37)},
        adc_pins=range(1, 21),
        touch_pins=range(1, 15),
        timers=range(4),
        uarts=3,
        counters=4,
    ),
    "esp32c3": Model(
        "esp32c3",
        "ESP32C3",
        (*range(14), 20, 21),
        160_000_000,
        {1: (6, 7, 2)},
        flash_pins=(12, 13),
        adc_pins=range(6),
        timers=range(2),
        i2cs=1,
    ),
    "raspberry_pi": Model(
        "RASPBERRY_PI_4B", "BCM2711", range(28), 1_500_000_000, {}, (11, 10, 9), "D"
    ),
}
