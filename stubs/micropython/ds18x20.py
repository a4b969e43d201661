"""One thermometer, with a fixed reading."""

from mbi_drivers._host.run.board import running_board


class DS18X20:
    def __init__(self, onewire: object) -> None:
        self.ow = onewire

    def scan(self) -> list[bytearray]:
        return [bytearray(b"\x28\0\0\0\0\0\0\x1e")]

    def convert_temp(self) -> None:
        running_board().tell("no sensor is wired: one DS18B20 is found, and reads 23 degrees.")

    def read_temp(self, rom: bytes) -> float:
        return 23.0
