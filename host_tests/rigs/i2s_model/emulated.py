"""Puts the model in the place of an emulated ESP32's I2S1, which QEMU leaves dead."""

from .block import Block

_CLOCKS, _RESETS, _I2S1 = 0x3FF0_00C0, 0x3FF0_00C4, 1 << 21  # in DPORT
_PAGE = 4096


class EmulatedBlock(Block):
    """The firmware and the drivers set its registers, and it reads the board's own RAM.

    It catches up whenever the emulator pauses, as that does for each access to a register. So it
    sees RAM as it is then, and it raises no interrupt.
    """

    def __init__(self, board):
        self._board, self._pages, self._read_at_ns = board, {}, None
        super().__init__(1, board.chip.wiring, self._read_ram)
        self._dport = {
            at: int.from_bytes(board.read_memory(at, 4), "little") for at in (_CLOCKS, _RESETS)
        }
        board.chip.attach(self.base, 0x100, self)
        board.chip.attach(_CLOCKS, 8, self)

    def read(self, address):
        return self._dport[address] if address in self._dport else super().read(address)

    def write(self, address, value):
        if address not in self._dport:
            return super().write(address, value)
        self._dport[address] = value
        if address == _CLOCKS:
            self.set_clock(bool(value & _I2S1))
        elif value & _I2S1:
            self.reset()

    def _read_ram(self, address, count):
        if self._read_at_ns != self._board.now_ns:
            self._pages, self._read_at_ns = {}, self._board.now_ns
        page, at = divmod(address, _PAGE)
        if page not in self._pages:  # with a burst's length over
            self._pages[page] = self._board.read_memory(page * _PAGE, _PAGE + 256)
        return self._pages[page][at : at + count]


def one_refresh(board, bench, leds, gpios, le, slots):
    """(its seconds, the exposure of `leds`), for a scan that is running, of so many latches.

    The chips are only wired meanwhile, since to play each sample is slow.
    """
    board.wire(bench, gpios)
    latches, light = [], []

    def on_le(level, at_ns):
        latches.extend([at_ns] * level)
        if level and len(latches) == 3:  # by which a whole slot has shifted in
            bench.violations.clear()
            leds.reset_exposure()
        elif level and len(latches) == 3 + slots:
            light.append(leds.exposure)

    board.chip.wiring.watchers[le].append(on_le)
    for _ in range(30):
        board.sleep(0.0005)
        if light:
            board.unwire()
            return (latches[2 + slots] - latches[2]) / 1e9, light[0]
    raise TimeoutError("nothing refreshes the LEDs")
