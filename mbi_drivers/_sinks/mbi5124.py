"""MBI5124: a sink with a configuration register, reached by clocking while LE is high."""

from .._checks import refusal
from .._ports import ALL
from .._transports.transport import Limits
from .sink import Sink

if False:
    from .._contracts import Bytes, Write

_WORDS = {"red": 0x7D6B, "green": 0xF16B, "blue": 0xED6B}
_WRITE_CLOCKS = 4
_READ_CLOCKS = 5
_MARKERS = b"\x00", b"\xff"


class MBI5124(Sink):
    """A chain of MBI5124s: 16 channels each, with pre-charge against ghosting."""

    # The datasheet gives the shortest /OE pulse as 50 to 70 ns.
    _limits = Limits("MBI5124", 16, 25_000_000, 18_800_000, 70)
    show = Sink.show  # MicroPython finds it sooner here than in the base class

    def configure(self, setting: object) -> None:
        """Write "red", "green", "blue" or a 16-bit word; or a list of them, nearest chip first."""
        settings = setting if isinstance(setting, (list, tuple)) else [setting] * self._chips
        if len(settings) != self._chips:
            message = "give one setting, or one for each of the %d chips, not %d"
            raise ValueError(message % (self._chips, len(settings)))
        words = [_word(each).to_bytes(2, "big") for each in reversed(settings)]
        self._command(b"".join(words), _WRITE_CLOCKS, False)

    def read_config(self) -> "list[int]":
        """Each chip's configuration word, nearest chip first, read through SDO."""
        # The datasheet does not say whether the first bit comes at once, or one clock later. So
        # read twice, with zeros and then ones shifted in behind: the words end where they differ.
        size = 2 * self._chips
        echoes = [self._command(fill * (size + 2), _READ_CLOCKS, True) for fill in _MARKERS]
        for delay in 0, 1:
            first, second = _from_bit(echoes[0], delay), _from_bit(echoes[1], delay)
            if first[:size] == second[:size] and first[size] < 0x80 <= second[size]:
                return [first[at] << 8 | first[at + 1] for at in range(size - 2, -1, -2)]
        message = "SDO gave no configuration: check SDO and LE, and that the chain is %d x MBI5124"
        raise OSError(message % self._chips)

    def _latcher(self) -> "Write":
        # With `auto_write=False`, the latched frame can differ from the stored one.
        self._latched = bytearray(len(self._frame))
        return self._latch_and_remember

    def _latch_and_remember(self, frame: "Bytes") -> None:
        self._link.send(frame)
        self._latched[ALL] = frame

    def _release(self) -> None:
        super()._release()
        self._latched = bytearray()

    def _command(self, data: bytes, le_clocks: int, read: bool) -> bytearray:
        if not self._loan:
            self._check_usable()
        echoes: "list[bytearray]" = []

        def command() -> None:
            try:
                echoes.append(self._link.transfer(data, le_clocks, read))
            finally:
                # A command that is cut short disturbs the latch, and a whole one might.
                self._link.send(self._latched)

        self._wires.run(command)
        return echoes[0]


def _from_bit(data: bytearray, start: int) -> "list[int]":
    """The bytes that begin `start` bits into `data`."""
    return [(data[at] << 8 | data[at + 1]) >> 8 - start & 0xFF for at in range(len(data) - 1)]


def _word(setting: object) -> int:
    word = _WORDS.get(setting.lower()) if isinstance(setting, str) else setting
    if not isinstance(word, int) or word >> 16:
        allowed = '"red", "green", "blue" or a word from 0 to 0xFFFF'
        raise refusal("a setting", setting, (int, str), allowed)
    return word
