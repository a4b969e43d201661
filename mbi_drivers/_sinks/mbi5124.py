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


class MBI5124(Sink):
    """A chain of MBI5124s: 16 channels each, with pre-charge against ghosting."""

    # The datasheet gives the shortest /OE pulse as 50 to 70 ns.
    _limits = Limits("MBI5124", 16, 25_000_000, 18_800_000, 70)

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
        echo = self._command(bytes(2 * self._chips), _READ_CLOCKS, True)
        return [echo[at] << 8 | echo[at + 1] for at in range(len(echo) - 2, -1, -2)]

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


def _word(setting: object) -> int:
    word = _WORDS.get(setting.lower()) if isinstance(setting, str) else setting
    if not isinstance(word, int) or word >> 16:
        allowed = '"red", "green", "blue" or a word from 0 to 0xFFFF'
        raise refusal("a setting", setting, (int, str), allowed)
    return word
