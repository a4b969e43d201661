"""MBI5124: a sink with a configuration register, reached by clocking while LE is high."""

from .._checks import refusal
from .._driver import Limits
from .._ports import ALL
from . import Sink

_WORDS = {"red": 0x7D6B, "green": 0xF16B, "blue": 0xED6B}
_WRITE_CLOCKS = 4
_READ_CLOCKS = 5


class MBI5124(Sink):
    """A chain of MBI5124s: 16 channels each, with pre-charge against ghosting."""

    # The datasheet gives the shortest /OE pulse as 50 to 70 ns.
    _chip = Limits("MBI5124", 16, 0, 1000, 25_000_000, 18_800_000, 70)
    _shown = bytearray()  # the latched frame, which `auto_write=False` lets differ from the stored

    def show(self) -> None:
        """Send the stored frame and latch it."""
        super().show()
        if not self._shown:
            self._shown = bytearray(self._frame)
        self._shown[ALL] = self._frame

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
        echo = self._command(bytes(len(self._frame)), _READ_CLOCKS, True)
        return [echo[at] << 8 | echo[at + 1] for at in range(len(echo) - 2, -1, -2)]

    def _command(self, data: bytes, le_clocks: int, read: bool) -> bytearray:
        engine = self._loan and self._loan[1]
        if not engine:
            self._check_usable()
        transfer = self._bus._by_hand(self._link, self._chip, True, read)
        try:
            if engine:
                engine.stop()
            return transfer(data, le_clocks)
        finally:
            # The datasheet leaves open whether a command disturbs the latch; one cut short does.
            self._link.send(self._shown)
            if engine:
                engine.start()


def _word(setting: object) -> int:
    word = _WORDS.get(setting.lower()) if isinstance(setting, str) else setting
    if not isinstance(word, int) or word >> 16:
        allowed = '"red", "green", "blue" or a word from 0 to 0xFFFF'
        raise refusal("a setting", setting, (int, str), allowed)
    return word
