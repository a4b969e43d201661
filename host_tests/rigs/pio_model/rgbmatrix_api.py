"""CircuitPython's `rgbmatrix`, as a timer that scans the model's pins.

It keeps that module's rules and its bit planes, but not its timing or its FM6126A start-up.
"""

from types import SimpleNamespace

_LOWEST_BIT_CYCLES = 250
_EDGE_CYCLES = 8


def modules(chip):
    shared = {"chip": chip, "running": []}
    return {
        "rgbmatrix": SimpleNamespace(RGBMatrix=type("RGBMatrix", (_RGBMatrix,), shared)),
        "displayio": SimpleNamespace(release_displays=lambda: None),
    }


class _RGBMatrix(bytearray):
    __hash__ = object.__hash__

    def __init__(
        self, *, width, bit_depth, rgb_pins, addr_pins, clock_pin, latch_pin, output_enable_pin
    ):
        assert 1 <= bit_depth <= 6 and len(rgb_pins) == 6 and 1 <= len(addr_pins) <= 5
        if self.running:
            raise RuntimeError("Too many display busses; forgot displayio.release_displays() ?")
        self._pins = [output_enable_pin, clock_pin, latch_pin, *rgb_pins, *addr_pins]
        for pin in self._pins:
            if pin.users:
                raise ValueError(f"GP{pin.gpio} in use")
        self._oe, self._clk, self._le = self._pins[:3]
        self._rgb, self._address, self._width, self._bits = rgb_pins, addr_pins, width, bit_depth
        super().__init__(b"\xa5" * (4 * width << len(addr_pins)))  # its memory is not cleared
        for pin in self._pins:
            pin.users.append(self)
            self._set(pin, pin is self._oe)
        self.running.append(self)
        self._next, self._slots = bytes(self), self._scan()
        self.step()

    def refresh(self):
        self._next = bytes(self)
        while self._next:
            self.chip.run(self.chip.due[self] - self.chip.cycle)

    def deinit(self):
        self.chip.due.pop(self, None)
        for pin in self._pins[:3]:
            self.chip.run(_EDGE_CYCLES)
            self._set(pin, pin is self._oe)
        for cycles in self._latch([[0] * 6] * self._width):
            self.chip.run(cycles)
        for pin in reversed(self._pins):
            self.chip.connect(pin.gpio, None)
            pin.users.remove(self)
        self.running.remove(self)

    def step(self):
        self.chip.due[self] = self.chip.cycle + next(self._slots)

    def _scan(self):
        rows = 1 << len(self._address)
        while True:
            if self._next:
                pixels, self._next = memoryview(self._next).cast("H"), None
            for row in range(rows):
                halves = [pixels[at * self._width :][: self._width] for at in (row, row + rows)]
                levels = [self._levels(a) + self._levels(b) for a, b in zip(*halves)]
                for plane in range(self._bits):
                    self._set(self._oe, 1)
                    yield from self._latch(
                        [[level >> plane & 1 for level in each] for each in levels]
                    )
                    yield _LOWEST_BIT_CYCLES
                    for bit, pin in enumerate(self._address):
                        self._set(pin, row >> bit & 1)
                    yield _LOWEST_BIT_CYCLES
                    self._set(self._oe, 0)
                    yield _LOWEST_BIT_CYCLES << plane

    def _levels(self, pixel):
        red, green, blue = pixel >> 11, pixel >> 5 & 63, pixel & 31
        return [
            six >> 6 - self._bits for six in (2 * red + red // 16, green, 2 * blue + blue // 16)
        ]

    def _latch(self, samples):
        for sample in samples:
            for pin, level in zip(self._rgb, sample):
                self._set(pin, level)
            yield from self._pulse(self._clk)
        yield from self._pulse(self._le)

    def _pulse(self, pin):
        for level in 1, 0:
            yield _EDGE_CYCLES
            self._set(pin, level)
        yield _EDGE_CYCLES

    def _set(self, pin, level):
        self.chip.connect(pin.gpio, int(level))
