"""A thermometer and hygrometer with fixed readings."""

from mbi_drivers._host.run.board import running_board


class DHT11:
    _reading: type[float] = int

    def __init__(self, pin: object) -> None:
        self.pin = pin

    def measure(self) -> None:
        running_board().tell("no sensor is wired: a DHT reads 23 degrees and 40 %.")

    def temperature(self) -> float:
        return self._reading(23)

    def humidity(self) -> float:
        return self._reading(40)


class DHT22(DHT11):
    _reading = float
