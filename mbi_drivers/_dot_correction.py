"""An MBI6020 strip's dot correction. It loads, and takes its RAM, on first use."""

from ._checks import refusal, whole
from ._driver import Items
from ._packets import DOT_CORRECTION, Packet

if False:
    from typing import Any

    from ._mbi6020 import MBI6020


class DotCorrection(Items):
    """(r, g, b) for each pixel. It goes out with the strip's next show()."""

    def __init__(self, strip: "MBI6020") -> None:
        self._strip = strip
        self._length = len(strip)
        self._order = strip._encoder.order
        word_bits = strip._packet.word_bits
        self._full = 255 if word_bits == 16 else 63
        self._copies = 0x101 if word_bits == 16 else 1  # a 16-bit word holds its byte twice
        self._trims = bytearray(bytes((self._full,)) * (3 * len(strip)))
        self._packet = Packet(len(strip), word_bits, strip._link.shortest, strip._link.tail)
        self._packet.begin(DOT_CORRECTION)
        self._packet.fill(*self._words(self._trims))

    @property
    def auto_write(self) -> bool:  # type: ignore[override]
        return self._strip.auto_write

    @property
    def _indices(self) -> "Any":  # type: ignore[override]
        return self._strip._indices

    def show(self) -> None:
        self._strip.show()

    def __repr__(self) -> str:
        return "<dot correction of %r>" % self._strip

    def _get(self, index: int) -> "tuple[int, ...]":
        return tuple(self._trims[3 * index : 3 * index + 3])

    def _check(self, trim: "Any") -> bytes:
        if not isinstance(trim, (tuple, list)) or len(trim) != 3:
            allowed = "(r, g, b) of ints from 0 to %d" % self._full
            raise refusal("dot correction", trim, (tuple, list), allowed)
        return bytes([whole("dot correction", part, 0, self._full) for part in trim])

    def _put(self, index: int, trim: bytes) -> None:
        self._strip._trim_due = True
        self._trims[3 * index : 3 * index + 3] = trim
        self._packet.put(index, *self._words(trim))

    def _fill(self, trim: bytes) -> None:
        self._strip._trim_due = True
        self._trims[:] = trim * len(self)
        self._packet.fill(*self._words(trim))

    def _words(self, trim: "bytes | bytearray") -> "list[int]":
        return [trim[color] * self._copies for color in self._order]
