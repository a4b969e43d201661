"""A 1-Wire bus on which nothing answers."""

from mbi_drivers._host.run.board import running_board


class OneWireError(Exception):
    pass


class OneWire:
    def __init__(self, pin: object) -> None:
        self.pin = pin

    def reset(self, required: bool = False) -> bool:
        running_board().tell("nothing is wired to the 1-Wire bus.")
        if required:
            raise OneWireError
        return False

    def scan(self) -> list[bytes]:
        self.reset()
        return []

    def readbit(self) -> int:
        return 1

    def readbyte(self) -> int:
        return 255

    def readinto(self, buffer: bytearray) -> None:
        buffer[:] = b"\xff" * len(buffer)

    def write(self, data: object) -> None:
        """Nothing listens."""

    writebit = writebyte = select_rom = write
