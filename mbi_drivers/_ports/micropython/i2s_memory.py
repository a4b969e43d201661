"""DMA memory for I2S1, borrowed from `machine.I2S`, with three rings of descriptors in it.

Python cannot ask for RAM that DMA reaches. The firmware can, and it also powers the block, and
stops DMA before it frees anything. Its buffers are taken as the pages of one run of words: zeros
to rest on, two copies of a refresh, and the descriptors. Its own descriptors are only read.
"""

import gc
from array import array

from esp32 import idf_heap_info
from machine import I2S, mem32

from . import soft_reset

if False:
    from collections.abc import Iterator, Sequence

    from ..._contracts import Line, Native, Numbers

DMA_START, DMA_END = 0x3FFAE000, 0x40000000
NO_DMA = "I2S cannot scan here, as %s: use BitBang, which scans in software"

_PAGE, _PAGE_BYTES = 512, 2048
_DESCRIPTORS_A_PAGE = _PAGE // 3
_REST_WORDS = 128  # twice the FIFO: once DMA has read them, the last of a refresh has left
_OWNED_BY_DMA, _END_OF_FRAME = 2, 1  # a descriptor's top two bits
_CAN_DMA = 1 << 3

_has_borrowed = False


def free_bytes() -> int:
    # Each page also needs a descriptor and the allocator's headers, and the firmware's driver
    # takes one page. This is checked first, since MicroPython 1.23 reboots when asked for more.
    pages = sum([heap[2] // (_PAGE_BYTES + 64) for heap in idf_heap_info(_CAN_DMA)])
    return max(0, pages - 1) * _PAGE_BYTES


def bytes_for(size: int, descriptors: int) -> int:
    """What two copies take, of so many words and descriptors each."""
    pages = -(-(_REST_WORDS + 2 * size) // _PAGE) - (-(2 * descriptors + 1) // _DESCRIPTORS_A_PAGE)
    return pages * _PAGE_BYTES


class Memory:
    """Call `borrow()` and `check()`, stop the firmware's transfer, and call `link()`."""

    _i2s: "Native" = None

    def __init__(self, size: int, spans: "Numbers") -> None:
        self.starts, self._end = (_REST_WORDS, _REST_WORDS + size), _REST_WORDS + 2 * size
        self.firsts, self._last_links = [0] * 3, [0] * 3
        descriptors = max([sum(1 for _ in _pieces(start, spans)) for start in self.starts])
        count = bytes_for(size, descriptors) // _PAGE_BYTES
        gc.collect()
        self.pages = array("I", bytes(4 * count))

    def borrow(self, spare: "Line") -> None:
        """The firmware insists on driving a pin at once. It gets `spare`, which ends low."""
        _put_hooks_first()
        size = len(self.pages) * _PAGE_BYTES
        if size <= free_bytes():
            try:
                return self._open_transmitter(spare, size)
            except OSError:
                self._open_transmitter(spare, 2 * _PAGE_BYTES)  # which frees the half-made one
                self.give_back()
            finally:
                spare.claim(0)
        message = "this scan needs %d KB of DMA memory: use fewer bits, or BitBang"
        raise MemoryError(message % (size >> 10))

    def give_back(self) -> None:
        if self._i2s:
            self._i2s, _ = None, self._i2s.deinit()  # one statement, which Ctrl-C cannot split

    def check(self, link: int) -> None:
        """Find the pages by the firmware's ring, which the register's value `link` leads to."""
        first = descriptor = DMA_START & ~0xFFFFF | link & 0xFFFFF
        pages, found = self.pages, 0
        while found < len(pages) and _in_reach(descriptor, 12):
            buffer, lengths = mem32[descriptor + 4], mem32[descriptor] & 0xFFFFFF
            if lengths != _PAGE_BYTES << 12 | _PAGE_BYTES or not _in_reach(buffer, _PAGE_BYTES):
                break
            pages[found] = page = (buffer - DMA_START) >> 2
            if any(abs(page - other) < _PAGE for other in pages[:found]):
                break
            descriptor, found = mem32[descriptor + 8], found + 1
        if found < len(pages) or descriptor != first:
            raise RuntimeError(NO_DMA % "the firmware's DMA ring is not as expected")

    def link(self, spans: "Numbers") -> None:
        """Write the descriptors. The pages come zeroed, so the ring to rest on is then ready."""
        at = -(-self._end // _PAGE) * _PAGE
        for ring, origin in enumerate((0,) + self.starts):
            link = 0
            for start, words in _pieces(origin, spans if ring else (0, _REST_WORDS)):
                descriptor = self._address(at)
                at += 3 if at % _PAGE + 6 <= _PAGE else _PAGE - at % _PAGE
                # The C drivers flag a ring's last descriptor. The first tells more: that DMA has
                # taken the link to it.
                flags = _OWNED_BY_DMA if link else _OWNED_BY_DMA | _END_OF_FRAME
                mem32[descriptor] = flags << 30 | 4 * words << 12 | 4 * words
                mem32[descriptor + 4] = self._address(start)
                if link:
                    mem32[link] = descriptor
                else:
                    self.firsts[ring] = descriptor
                link = descriptor + 8
            self._last_links[ring] = link
        self.lead_to(0)

    def lead_to(self, ring: int) -> None:
        """Have every ring go on to that one, which is closed on itself first."""
        first = mem32[self._last_links[ring]] = self.firsts[ring]
        for link in self._last_links:
            mem32[link] = first

    def put(self, at: int, samples: "Sequence[int]") -> None:
        for start in self.starts:
            for word, sample in enumerate(samples):
                mem32[self._address(start + at + word)] = sample * 0x10001

    def _open_transmitter(self, spare: "Line", size: int) -> None:
        """In 32-bit stereo, the firmware's buffers have their largest size."""
        pin, stereo = spare.pin, I2S.STEREO
        self._i2s = I2S(
            1, sck=pin, ws=pin, sd=pin, mode=I2S.TX, bits=32, format=stereo, rate=8000, ibuf=size
        )

    def _address(self, word: int) -> int:
        return DMA_START + 4 * (self.pages[word // _PAGE] + word % _PAGE)


def _pieces(origin: int, spans: "Sequence[int]") -> "Iterator[tuple[int, int]]":
    """(start, words) of each descriptor of a ring: the spans, cut where a page ends."""
    for span in range(0, len(spans), 2):
        start, end = origin + spans[span], origin + spans[span + 1]
        while start < end:
            words = min(end - start, _PAGE - start % _PAGE)
            yield start, words
            start += words


def _in_reach(address: int, size: int) -> bool:
    return DMA_START <= address <= DMA_END - size and not address & 3


def _put_hooks_first() -> None:
    """A soft reset ends objects in their order on the heap, and /OE must rise before DMA stops.

    The firmware makes one I2S object and keeps it. The hooks' file is smaller, so if it is made
    just before that object, it lands earlier on the heap.
    """
    global _has_borrowed
    if not _has_borrowed:
        gc.collect()
        soft_reset.open_file()
        _has_borrowed = True
