"""Mock pins, in the shapes of both firmwares."""

if False:
    from collections.abc import Hashable
    from typing import Any

    from ._bench import Bench


class _GPIO:
    def __init__(self, bench: "Bench", net: "Hashable") -> None:
        self._timeline = bench
        self._firmware = bench._firmware if isinstance(self, Pin) else bench._timerless_firmware
        self._net = bench._net(net)

    def _configure(self, is_output: bool, level: "Any" = None) -> None:
        net = self._net
        self._timeline._spend(net.write_ns)
        had_net = net.is_output or net.pwm
        if net.pwm:
            net.pwm.deinit()
        if level is not None:
            net.output_level = 1 if level else 0
        net.is_output = is_output
        if is_output:
            net.drive(net.output_level)
        elif had_net:
            net.release()

    def _write(self, level: "Any") -> None:
        net = self._net
        timeline = self._timeline
        timeline._advance(timeline.now_ns + net.write_ns)
        net.output_level = level = 1 if level else 0
        if net.is_output and not net.pwm:
            net.drive(level)

    def _read(self, pulled_up: bool) -> int:
        self._timeline._spend(self._timeline._pin_ns)
        return int(pulled_up) if self._net.level is None else self._net.sample()


class Pin(_GPIO):
    """Shaped like machine.Pin. An input until init() says otherwise."""

    IN = 0
    OUT = 1
    PULL_UP = 1
    PULL_DOWN = 2
    _pull: "int | None" = None

    def init(self, mode: int = -1, pull: "int | None" = -1, *, value: "Any" = None) -> None:
        if mode not in (-1, self.IN, self.OUT):
            raise ValueError("mode must be Pin.IN or Pin.OUT, not %r" % mode)
        if pull not in (-1, None, self.PULL_UP, self.PULL_DOWN):
            raise ValueError("pull must be None, Pin.PULL_UP or Pin.PULL_DOWN, not %r" % pull)
        if pull != -1:
            self._pull = pull
        if mode != -1:
            self._configure(mode == self.OUT, value)
        elif value is not None:
            self._write(value)

    def value(self, level: "Any" = None) -> "Any":
        if level is None:
            return self._read(self._pull == self.PULL_UP)
        self._write(level)
        return None

    __call__ = value

    def on(self) -> None:
        self._write(1)

    def off(self) -> None:
        self._write(0)

    def toggle(self) -> None:
        self._write(not self._net.output_level)

    def __repr__(self) -> str:
        return "Pin(%s)" % (self._net.name,)


def _is(constant: "Any", name: str) -> bool:
    """Recognise one of digitalio's constants, from whichever digitalio it came."""
    return str(constant).endswith(name)


class DigitalPin(_GPIO):
    """Shaped like digitalio.DigitalInOut. An input until it is switched."""

    pull: "Any" = None
    _released = False

    def switch_to_output(self, value: "Any" = False, drive_mode: "Any" = None) -> None:
        self._check_alive()
        self._configure(True, bool(value))

    def switch_to_input(self, pull: "Any" = None) -> None:
        self._check_alive()
        self.pull = pull
        self._configure(False)

    @property
    def direction(self) -> str:
        return "digitalio.Direction." + ("OUTPUT" if self._net.is_output else "INPUT")

    @direction.setter
    def direction(self, direction: "Any") -> None:
        if _is(direction, "OUTPUT"):
            self.switch_to_output()
        elif _is(direction, "INPUT"):
            self.switch_to_input()
        else:
            raise ValueError("direction must be Direction.INPUT or Direction.OUTPUT")

    @property
    def value(self) -> bool:
        self._check_alive()
        return bool(self._read(_is(self.pull, "UP")))

    @value.setter
    def value(self, level: "Any") -> None:
        self._check_alive()
        if not self._net.is_output:
            raise AttributeError("%r is an input: call switch_to_output() first" % self)
        self._write(level)

    def deinit(self) -> None:
        if not self._released:
            self._configure(False)
            self._released = True

    def __enter__(self) -> "DigitalPin":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "DigitalInOut(%s)" % (self._net.name,)

    def _check_alive(self) -> None:
        if self._released:
            raise ValueError("%r was deinitialised" % self)
