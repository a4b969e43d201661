"""A running state machine, fed by DMA."""

import time

from machine import freq

if False:
    from ..._contracts import Given, Numbers

PIO_BASE, PIO_SIZE = 0x50200000, 0x100000
_TX_FIFO = 0x10


class Machine:
    gaps: "list[tuple[int, int]]" = []  # (block, GPIO) that any machine writes but does not own

    def __init__(
        self,
        state_machine: "Given",
        machine_id: int,
        levels: "list[tuple[Given, bool]]",
        channels: "list[Given]",
        program: "Given",
        gaps: "list[int]",
    ) -> None:
        """`program` is (its block, itself) for the first of the machines that share it."""
        self._machine, self._levels, self._channels = state_machine, levels, channels
        self._program = program
        self.system_hz = freq
        block, index = divmod(machine_id, 4)
        self._gaps = [(block, gpio) for gpio in gaps]
        self.gaps.extend(self._gaps)
        self._data = data = channels[0]
        data.config(
            write=PIO_BASE + block * PIO_SIZE + _TX_FIFO + 4 * index,
            ctrl=data.pack_ctrl(
                inc_write=False,
                treq_sel=8 * block + index,
                bswap=bool(program),
                high_pri=True,
                chain_to=channels[-1].channel,  # to itself, which is no chain, unless it loops
            ),
        )

    def words(self, data: "Numbers") -> "Numbers":
        return data

    def send(self, words: bytearray) -> None:
        self._data.config(read=words, count=len(words) >> 2, trigger=True)

    def wait(self) -> None:
        while self._data.active():
            pass

    def pause(self, cycles: int) -> None:
        time.sleep_us(cycles // (freq() // 1_000_000) + 1)  # type: ignore[attr-defined]

    def starve(self) -> None:
        # Before 1.27, close() leaves a channel running; and an enabled one can restart the other.
        for channel in self._channels:
            channel.ctrl = channel.pack_ctrl(enable=False)
        while self._channels:
            channel = self._channels.pop()
            channel.active(0)
            channel.close()

    def close(self) -> None:
        self._machine.active(0)
        for pin, level in self._levels:
            pin.init(pin.OUT, value=level)
        self.starve()
        for gap in self._gaps:
            self.gaps.remove(gap)
        if self._program:
            self._program[0].remove_program(self._program[1])
