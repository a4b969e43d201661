"""Mock SPI buses, in the shapes of both firmwares. They move the clock and data nets."""

from ._bursts import takers

if False:
    from collections.abc import Callable, Hashable
    from typing import Any

    from ._bench import Bench

_RESTING_LEVELS = {"last": None, "low": 0, "high": 1}
_MSB_FIRST = (7, 6, 5, 4, 3, 2, 1, 0)


class _Bus:
    _DEFAULT_BAUDRATE: int
    _data_leads = False  # in phase 1 too, a bit goes out before the clock's first edge

    def __init__(
        self,
        bench: "Bench",
        sck: "Hashable",
        mosi: "Hashable",
        miso: "Hashable" = None,
        *,
        rate: "Callable[[int], float] | None" = None,
        split: "int | None" = None,
        gap_ns: float = 25_000,
        rests: str = "last",
    ) -> None:
        if rests not in _RESTING_LEVELS:
            raise ValueError("rests must be 'last', 'low' or 'high', not %r" % rests)
        if (split is not None and split < 1) or gap_ns < 0:
            raise ValueError("split must be 1 byte or more, and gap_ns 0 or more")
        self._timeline = bench
        self._firmware = bench._firmware
        self._sck = bench._net(sck)
        self._mosi = bench._net(mosi)
        self._miso = None if miso is None else bench._net(miso)
        self._real_rate = rate
        self._split = split
        self._gap_ns = gap_ns
        self._resting_level = _RESTING_LEVELS[rests]
        self._released = False
        self._set_up(self._DEFAULT_BAUDRATE, 0, 0, 8)
        self._mosi.drive(self._resting_level or 0)

    def deinit(self) -> None:
        self._released = True
        self._sck.release()
        self._mosi.release()

    def _set_up(self, baudrate: int, polarity: int, phase: int, bits: int) -> None:
        if baudrate < 1:
            raise ValueError("baudrate must be 1 or more, not %r" % baudrate)
        if polarity not in (0, 1) or phase not in (0, 1):
            raise ValueError("polarity and phase must be 0 or 1")
        if bits != 8:
            raise ValueError("bits must be 8, not %r" % bits)
        self._asked_rate = baudrate
        self._rate = int(self._real_rate(baudrate) if self._real_rate else baudrate)
        self._polarity = int(polarity)
        self._phase = phase
        self._timeline._spend(self._timeline._pin_ns)
        self._sck.drive(self._polarity)

    def _check_alive(self) -> None:
        if self._released:
            raise ValueError("the bus was deinitialised")

    def _transfer(self, data: bytes, into: "Any" = None) -> None:
        self._check_alive()
        if into is not None:
            if self._miso is None:
                raise ValueError("the bus has no MISO pin to read from")
            if len(into) != len(data):
                raise ValueError("the buffers must be of equal length")
        timeline = self._timeline
        timeline._spend(timeline._pin_ns)
        step = self._split or len(data) or 1
        for start in range(0, len(data), step):
            if start:
                timeline._spend(self._gap_ns)
            received = self._burst(data[start : start + step], None if into is None else self._miso)
            if into is not None:
                into[start : start + step] = received

    def _burst(self, data: bytes, miso: "Any") -> bytearray:
        timeline = self._timeline
        advance, clock, put = timeline._advance, self._sck.drive, self._mosi.drive
        idle, late = self._polarity, self._phase
        # The level that SCK takes as a bit goes out, and the one that it takes to sample.
        launch = idle ^ late
        capture = launch ^ 1
        half_ns = 5e8 / self._rate
        start_ns = timeline.now_ns
        halves = 0
        received = bytearray()
        parts = None if miso or len(data) < 3 else takers(self._sck, [self._mosi])
        hold_ns = half_ns if not (late and self._data_leads) else half_ns * 3 / 4
        at = 0
        while at < len(data):
            if at and parts is not None:
                rooms = [part._room(hold_ns, capture) >> 3 for part, _ in parts]
                count = min(rooms + [len(data) - at - 1])
                if count:
                    word = int.from_bytes(data[at : at + count], "big")
                    at, halves = at + count, halves + 16 * count
                    for part, _ in parts:
                        part._take(word, 8 * count, start_ns + (halves - 1) * half_ns)
                    advance(start_ns + halves * half_ns)
            byte, at, word = data[at], at + 1, 0
            for position in _MSB_FIRST:
                if late and self._data_leads:
                    put(byte >> position & 1)
                    advance(start_ns + (halves + 0.25) * half_ns)
                clock(launch)
                put(byte >> position & 1)
                advance(start_ns + (halves + 1) * half_ns)
                if miso:
                    word = word << 1 | miso.sample()
                clock(capture)
                halves += 2
                advance(start_ns + halves * half_ns)
            received.append(word)
        clock(idle)
        if self._resting_level is not None:
            put(self._resting_level)
        return received


def _bytes(buffer: "Any") -> bytes:
    # Through a memoryview, so that a list or an int is refused as the firmware would refuse it.
    return bytes(memoryview(buffer))


class MachineSPI(_Bus):
    """Shaped like machine.SPI: init() keeps what is omitted, and only repr has the real rate."""

    MSB = 0
    _DEFAULT_BAUDRATE = 1_000_000

    def init(
        self,
        baudrate: "int | None" = None,
        *,
        polarity: "int | None" = None,
        phase: "int | None" = None,
        bits: int = 8,
        firstbit: int = MSB,
    ) -> None:
        if firstbit != self.MSB:
            raise ValueError("firstbit must be SPI.MSB")
        self._set_up(
            self._asked_rate if baudrate is None else baudrate,
            self._polarity if polarity is None else polarity,
            self._phase if phase is None else phase,
            bits,
        )
        self._released = False

    def write(self, buffer: "Any") -> None:
        self._transfer(_bytes(buffer))

    def write_readinto(self, out_buffer: "Any", in_buffer: "Any") -> None:
        self._transfer(_bytes(out_buffer), in_buffer)

    def readinto(self, buffer: "Any", write: int = 0) -> None:
        self._transfer(bytes((write,)) * len(buffer), buffer)

    def read(self, count: int, write: int = 0) -> bytes:
        buffer = bytearray(count)
        self.readinto(buffer, write)
        return bytes(buffer)

    def __repr__(self) -> str:
        settings = (self._rate, self._polarity, self._phase)
        return "SPI(baudrate=%d, polarity=%d, phase=%d, bits=8)" % settings


class BusioSPI(_Bus):
    """Shaped like busio.SPI: it needs its lock, and configure() resets what is omitted."""

    _DEFAULT_BAUDRATE = 250_000
    _locked = False

    def try_lock(self) -> bool:
        self._check_alive()
        was_free = not self._locked
        self._locked = True
        return was_free

    def unlock(self) -> None:
        self._locked = False

    def configure(
        self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._check_locked()
        self._set_up(baudrate, polarity, phase, bits)

    @property
    def frequency(self) -> int:
        return self._rate

    def write(self, buffer: "Any", *, start: int = 0, end: "int | None" = None) -> None:
        self._check_locked()
        self._transfer(_bytes(memoryview(buffer)[start:end]))

    def readinto(
        self, buffer: "Any", *, start: int = 0, end: "int | None" = None, write_value: int = 0
    ) -> None:
        self._check_locked()
        into = memoryview(buffer)[start:end]
        self._transfer(bytes((write_value,)) * len(into), into)

    def write_readinto(
        self,
        out_buffer: "Any",
        in_buffer: "Any",
        *,
        out_start: int = 0,
        out_end: "int | None" = None,
        in_start: int = 0,
        in_end: "int | None" = None,
    ) -> None:
        self._check_locked()
        data = _bytes(memoryview(out_buffer)[out_start:out_end])
        self._transfer(data, memoryview(in_buffer)[in_start:in_end])

    def __enter__(self) -> "BusioSPI":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def _check_locked(self) -> None:
        self._check_alive()
        if not self._locked:
            raise RuntimeError("the bus needs its lock: call try_lock() first")
