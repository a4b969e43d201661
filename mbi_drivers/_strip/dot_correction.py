"""An MBI6020 strip's dot correction. It loads, and takes its RAM, on first use."""

from .._checks import refusal, whole
from .._slices import get, put
from .packets import DOT_CORRECTION, Packet

if False:
    from .._contracts import Given, Strip, Write


class DotCorrection:
    """(r, g, b) for each pixel. It goes out with the strip's next show()."""

    _due = False

    def __init__(self, strip: "Strip", packet: Packet, order: "tuple[int, ...]") -> None:
        self._strip, self._packet, self._order = strip, packet, order
        self._indices = range(packet.chips)
        self._full = 255 if packet.word_bits == 16 else 63
        self._copies = 0x101 if packet.word_bits == 16 else 1  # a 16-bit word holds its byte twice
        self._trims = bytearray(bytes((self._full,)) * (3 * packet.chips))
        packet.begin(DOT_CORRECTION)
        packet.fill(*self._words(self._trims))

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, index: "Given") -> object:
        return get(self, index)

    def __setitem__(self, index: "Given", trim: object) -> None:
        put(self, index, trim)
        self._changed()

    def fill(self, value: object) -> None:
        """Give every pixel the same trim."""
        self._check_usable()
        trim = self._check(value)
        self._trims[:] = trim * len(self)
        self._packet.fill(*self._words(trim))
        self._changed()

    @property
    def auto_write(self) -> bool:
        return self._strip.auto_write

    def show(self) -> None:
        self._strip.show()

    def __repr__(self) -> str:
        return "<dot correction of %r>" % self._strip

    def _check_usable(self) -> None:
        self._strip._check_usable()

    def _get(self, index: int) -> "tuple[int, ...]":
        return tuple(self._trims[3 * index : 3 * index + 3])

    def _check(self, trim: object) -> bytes:
        if not isinstance(trim, (tuple, list)) or len(trim) != 3:
            allowed = "(r, g, b) of ints from 0 to %d" % self._full
            raise refusal("dot correction", trim, (tuple, list), allowed)
        return bytes([whole("dot correction", part, 0, self._full) for part in trim])

    def _put(self, index: int, trim: bytes) -> None:
        self._trims[3 * index : 3 * index + 3] = trim
        self._packet.put(index, *self._words(trim))

    def _changed(self) -> None:
        self._due = True
        if self.auto_write:
            self.show()

    def _send(self, send: "Write") -> None:
        try:
            self._due = False  # first, so that a change which a timer makes meanwhile is sent too
            send(self._packet.data)
        except BaseException:
            self._due = True
            raise

    def _share(self, at: int) -> float:
        """How much of its current a component keeps."""
        return (self._trims[at] + 1) / (self._full + 1)

    def _words(self, trim: "bytes | bytearray") -> "list[int]":
        return [trim[color] * self._copies for color in self._order]
