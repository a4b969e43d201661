"""The layout of MBI6020 packets: a preamble, then three words a chip, farthest chip first."""

from .._copying import copy, doubling

# Headers, as (with 16-bit words, with 10-bit words).
GRAY = (0b111111, 0b101011)
DOT_CORRECTION = (0b110011, 0b100111)
CONFIGURATION = (0b100011, 0b110111)


def packet_bits(chips: int, word_bits: int) -> int:
    return (chips + 1) * 3 * word_bits


class Packet:
    """A packet's bytes, with zeros in front to fill the first byte, and up to `shortest` bytes.

    It is laid out from its end: slot 0 is the nearest chip, and the last slot the preamble.
    """

    def __init__(self, chips: int, word_bits: int, shortest: int = 0) -> None:
        self.chips = chips
        self.word_bits = word_bits
        self.end = max(shortest, (packet_bits(chips, word_bits) + 7) >> 3)
        self.data = bytearray(self.end)
        self._preamble = (0, 0, 0)
        seed = 1 if word_bits == 16 else 4  # the fewest chips that make whole bytes
        self._seeds = range(min(seed, chips))
        start = self.end - ((chips * 3 * word_bits + 7) >> 3)
        self._repeat = doubling(memoryview(self.data)[start : self.end], seed * 3 * word_bits >> 3)

    def begin(self, headers: "tuple[int, int]") -> None:
        """Make this a packet of the kind that `headers` names."""
        header = headers[self.word_bits == 10]
        length = self.chips - 1
        parity = _odd(header) << 2 | _odd(length)  # the address is always 0, and has even parity
        parity |= _odd(parity) << 3
        if self.word_bits == 16:
            self._preamble = (parity << 12 | length, header << 10 | length, header << 10)
        else:
            self._preamble = (length, 0, header << 4 | parity)
        self.put(self.chips, *self._preamble)

    def put(self, slot: int, a: int, b: int, c: int) -> None:
        """Write one slot's words, which leave in the order c, b, a."""
        data = self.data
        if self.word_bits == 16:
            at = self.end - 6 * slot - 6
            data[at] = c >> 8
            data[at + 1] = c & 255
            data[at + 2] = b >> 8
            data[at + 3] = b & 255
            data[at + 4] = a >> 8
            data[at + 5] = a & 255
            return
        at = self.end - 1 - (30 * slot >> 3)
        shift = 30 * slot & 7
        # A slot shares its first and last byte with its neighbours.
        bits = (a | b << 10) << shift | data[at] & ((1 << shift) - 1)
        data[at] = bits & 255
        data[at - 1] = bits >> 8 & 255
        bits = bits >> 16 | c << (shift + 4)
        data[at - 2] = bits & 255
        if shift > 2:
            data[at - 3] = bits >> 8 & 255
            at -= 1
            bits >>= 8
            shift -= 8
        data[at - 3] = data[at - 3] & (-1 << (shift + 6)) | bits >> 8

    def fill(self, a: int, b: int, c: int) -> None:
        """Give every chip the same words, with no work in Python for each chip."""
        for slot in self._seeds:
            self.put(slot, a, b, c)
        copy(self._repeat)
        if self.word_bits == 10:  # the copies run into the preamble's last byte
            a, b, c = self._preamble
            self.put(self.chips, a, b, c)


def _odd(value: int) -> int:
    odd = 0
    while value:
        odd ^= value & 1
        value >>= 1
    return odd
