"""A PIO state machine fed by DMA, under MicroPython. `circuitpython_pio` has the same shape."""

from array import array

import machine
import rp2
from uctypes import addressof

from .pins import resolve
from .registers import gpio_number

if False:
    from typing import Any

system_hz = machine.freq

_PIO_BASE, _PIO_SIZE, _TX_FIFO = 0x50200000, 0x100000, 0x10
_DMA_BASE, _DMA_SIZE, _READ_AND_TRIGGER = 0x50000000, 0x40, 0x3C


def pin_for(given: "Any") -> "Any":
    pin = resolve(given)
    gpio = gpio_number(pin) if type(pin) is machine.Pin else None
    if gpio is None or gpio > 31:
        raise ValueError("PIOBus needs pins from GPIO 0 to 31, not %r: or use BitBang" % given)
    return pin


def as_words(data: bytearray) -> bytearray:
    return data


class Machine:
    """Runs `program`, after the instructions of `set_up`, with every pin a low output.

    `beside` makes it the second machine of a scan: in that one's block and program, with its
    side-set pin high, `out_count` out pins at `out_levels`, and words that are not byte-swapped.
    """

    _program: "list[Any]"
    _spare_id: int

    def __init__(
        self,
        program: "array[int]",
        set_up: "list[int]",
        divider: int,
        side: "Any",
        out: "Any",
        latch: "Any",
        *,
        scan: bool = False,
        beside: "Machine | None" = None,
        out_count: int = 1,
        out_levels: int = 0,
    ) -> None:
        low, high = rp2.PIO.OUT_LOW, rp2.PIO.OUT_HIGH
        out_init = tuple([high if out_levels >> bit & 1 else low for bit in range(out_count)])
        self._pins = [(side, 1 if beside else 0)] + ([(latch, 0)] if latch else [])
        first_out: "Any" = gpio_number(out)
        for bit in range(out_count):
            self._pins.append((machine.Pin(first_out + bit), out_levels >> bit & 1))
        self._program = beside._program if beside else _assemble(program, scan)
        self._shares_program = beside is not None
        self._channels: "list[Any]" = []
        try:
            for _ in range(2 if scan else 1):
                self._channels.append(rp2.DMA())
            self._id = beside._spare_id if beside else self._claim(2 if scan else 1)
        except OSError:
            self.starve()
            raise RuntimeError(
                "no PIO state machine, program memory or DMA channel is free: "
                "deinit() what holds one, or use SPIBus or BitBang"
            )
        self._machine = rp2.StateMachine(
            self._id,
            # The last three fields say how the out, set and side-set pins start.
            self._program[:-3] + [out_init, low if latch else None, high if beside else low],
            freq=system_hz() // divider,
            sideset_base=side,
            out_base=out,
            set_base=latch,
        )
        for word in set_up:
            self._machine.exec(word)
        self._machine.active(1)
        self._data = data = self._channels[0]
        block, index = divmod(self._id, 4)
        data.config(
            write=_PIO_BASE + block * _PIO_SIZE + _TX_FIFO + 4 * index,
            ctrl=data.pack_ctrl(
                inc_write=False,
                treq_sel=8 * block + index,
                bswap=not beside,
                high_pri=True,
                chain_to=self._channels[-1].channel,  # to itself, which is no chain, unless a scan
            ),
        )
        self._next = array("I", [0])  # where a loop starts over
        self._size = 0

    def send(self, words: bytearray) -> None:
        """Start sending `words` once."""
        self._data.config(read=words, count=len(words) >> 2, trigger=True)

    def wait(self) -> None:
        """Return once DMA has done with the words of send()."""
        while self._data.active():
            pass

    def loop(self, words: "Any") -> None:
        """Send `words` over and over, from the end of the present pass. Sizes must not change."""
        self._next[0] = addressof(words)
        if not self._size:
            self._size = len(words) if isinstance(words, bytearray) else 4 * len(words)
            self._data.count = self._size >> 2
            # Each time the data channel ends, this one gives it its start again.
            restart = self._channels[1]
            restart.config(
                read=self._next,
                write=_DMA_BASE + self._data.channel * _DMA_SIZE + _READ_AND_TRIGGER,
                count=1,
                ctrl=restart.pack_ctrl(inc_read=False, inc_write=False, high_pri=True),
                trigger=True,
            )

    def loop_pending(self) -> bool:
        """Whether DMA may still read the words that the last loop() replaced."""
        return not 0 <= self._data.read - self._next[0] < self._size

    def starve(self) -> None:
        """Stop DMA for good, and give its channels back."""
        # Before 1.27, close() leaves a channel running; and an enabled one can restart the other.
        for channel in self._channels:
            channel.ctrl = channel.pack_ctrl(enable=False)
        while self._channels:
            channel = self._channels.pop()
            channel.active(0)
            channel.close()

    def close(self) -> None:
        """Stop, and leave each pin as it started."""
        self._machine.active(0)
        for pin, level in self._pins:
            pin.init(pin.OUT, value=level)
        self.starve()
        if not self._shares_program:
            rp2.PIO(self._id // 4).remove_program(self._program)

    def _claim(self, count: int) -> int:
        """Load the program into a block with `count` idle machines, and return the first's id."""
        # From the top down, since other code counts up from 0, and may not have started yet.
        for block in (2, 1, 0):
            try:
                pio = rp2.PIO(block)
                pio.add_program(self._program)
            except (ValueError, OSError):  # no such block, or no room in it
                continue
            idle = []
            # Asking reserves a machine against the wireless driver, so ask no more than needed.
            for machine_id in filter(_is_idle, range(4 * block + 3, 4 * block - 1, -1)):
                idle.append(machine_id)
                if len(idle) == count:
                    self._spare_id = machine_id
                    return idle[0]
            pio.remove_program(self._program)
        raise OSError


def _is_idle(machine_id: int) -> bool:
    try:
        return not rp2.StateMachine(machine_id).active()
    except ValueError:  # the wireless driver has it
        return False


def _assemble(program: "array[int]", scan: bool) -> "list[Any]":
    @rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=scan, fifo_join=rp2.PIO.JOIN_TX)
    def assembled() -> None:
        for instruction in program:
            emitted = word(instruction)  # type: ignore[name-defined]  # noqa: F821
            # The words carry their side-set bits. This tells the assembler that none is optional.
            if not scan:
                emitted.side(0)

    return assembled
