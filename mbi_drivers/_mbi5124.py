"""MBI5124: a sink with a configuration register, reached by clocking while LE is high."""

from ._checks import refusal
from ._chips import MBI5124_LIMITS
from ._copying import ALL
from ._sinks import Sink

if False:
    from typing import Any

_WORDS = {"red": 0x7D6B, "green": 0xF16B, "blue": 0xED6B}
_WRITE_CLOCKS = 4
_READ_CLOCKS = 5


class MBI5124(Sink):
    """A chain of MBI5124s: 16 channels each, with pre-charge against ghosting."""

    _chip = MBI5124_LIMITS
    _shown: "Any" = None  # the latched frame, which `auto_write=False` lets differ from the stored

    def show(self) -> None:
        """Send the stored frame and latch it."""
        super().show()
        if self._shown is None:
            self._shown = bytearray(self._frame)
        self._shown[ALL] = self._frame

    def configure(self, setting: "Any") -> None:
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

    def _command(self, data: bytes, le_clocks: int, read: bool) -> "Any":
        from ._transports.by_hand import by_hand

        scanner = self._scanner
        if scanner is None:
            self._check_usable()
        link = by_hand(self._link, self._chip)
        link.check_command(read)
        try:
            if scanner is not None:
                scanner._engine.stop()
            return link.command(data, le_clocks, read)
        finally:
            # The datasheet leaves open whether a command disturbs the latch; one cut short does.
            self._link.send(self._shown)
            if scanner is not None:
                scanner._engine.start()


def _word(setting: "Any") -> int:
    word = _WORDS.get(setting.lower()) if isinstance(setting, str) else setting
    if not isinstance(word, int) or word >> 16:
        allowed = '"red", "green", "blue" or a word from 0 to 0xFFFF'
        raise refusal("a setting", setting, (int, str), allowed)
    return word
