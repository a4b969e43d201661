"""NumPy, standing in for the modules that CircuitPython computes with in C.

These are ulab, bitops, bitmapfilter, bitmaptools and displayio's pictures. The firmware tests
make the same comparisons on the real ones.
"""

import importlib
import sys
from array import array
from contextlib import contextmanager
from types import SimpleNamespace

import numpy


class Bitmap(array):
    """Its rows are whole 32-bit words. A pixel of under 8 bits takes a byte here."""

    def __new__(cls, width, height, value_count):
        self = super().__new__(cls, "H" if value_count > 256 else "B")
        self.width, self.height = width, height
        self.bits_per_value = min(bits for bits in (1, 2, 4, 8, 16) if value_count <= 1 << bits)
        self.frombytes(bytes((width * self.itemsize + 3 & ~3) * height))
        self.pixels = numpy.frombuffer(self, self.typecode).reshape(height, -1)[:, :width]
        return self

    def __getitem__(self, at):
        return int(self.pixels[at[::-1]])

    def __setitem__(self, at, value):
        self.pixels[at[::-1]] = value

    def fill(self, value):
        self.pixels[:] = value

    def dirty(self):
        pass


class Palette(list):
    dither = False

    def __init__(self, count):
        super().__init__([0] * count)
        self._hidden = set()
        self.make_transparent, self.is_transparent = self._hidden.add, self._hidden.__contains__


def bit_transpose(strands, out):
    bits = numpy.unpackbits(numpy.frombuffer(strands, numpy.uint8).reshape(8, -1), axis=1)
    numpy.frombuffer(out, numpy.uint8)[:] = numpy.packbits(bits[::-1], axis=0).ravel()


def blend(out, first, second, table):
    table = numpy.frombuffer(table, numpy.uint8).reshape(64, 64).astype(numpy.uint16)
    pixels = first.pixels.byteswap(), second.pixels.byteswap()
    result = table[tuple(each >> 5 & 63 for each in pixels)] << 5
    for shift in 0, 11:
        fives = [each >> shift & 31 for each in pixels]
        result |= table[tuple(2 * five + five % 2 for five in fives)] >> 1 << shift
    out.pixels[:] = result.byteswap()


def _plot(bitmap, points, value):
    for x, y in points:
        if 0 <= x < bitmap.width and 0 <= y < bitmap.height:
            bitmap[x, y] = value


def draw_line(bitmap, x1, y1, x2, y2, value):
    """A tie goes toward the end that is lower on the longer axis."""
    turn = -1 if abs(y2 - y1) > abs(x2 - x1) else 1
    (x1, y1), (x2, y2) = sorted([(x1, y1)[::turn], (x2, y2)[::turn]])
    run, sign = x2 - x1 or 1, 1 if y2 > y1 else -1
    rises = ((2 * step * abs(y2 - y1) + run - 1) // (2 * run) for step in range(x2 - x1 + 1))
    _plot(bitmap, ((x, y1 + sign * rise)[::turn] for x, rise in enumerate(rises, x1)), value)


def draw_circle(bitmap, x, y, radius, value):
    assert 0 <= x <= bitmap.width and 0 <= y <= bitmap.height
    out, aside = radius, 0
    while aside <= out:
        offsets = [(a, b) for a in (out, -out) for b in (aside, -aside)]
        _plot(bitmap, [(x + a, y + b) for a, b in offsets + [at[::-1] for at in offsets]], value)
        aside += 1
        out -= out**2 + (out - 1) ** 2 + 2 * aside**2 > 2 * radius**2


def fill_region(bitmap, x1, y1, x2, y2, value):
    assert 0 <= x1 <= x2 <= bitmap.width and 0 <= y1 <= y2 <= bitmap.height
    bitmap.pixels[y1:y2, x1:x2] = value


def blit(bitmap, source, x, y, x1, y1, x2, y2):
    bitmap.pixels[y : y + y2 - y1, x : x + x2 - x1] = source.pixels[y1:y2, x1:x2]


def _vectorize(function, otypes):
    return numpy.vectorize(lambda value: function(int(value)), otypes=[otypes])


MODULES = {
    "ulab": SimpleNamespace(numpy=SimpleNamespace(**vars(numpy) | {"vectorize": _vectorize})),
    "bitops": SimpleNamespace(bit_transpose=bit_transpose),
    "bitmapfilter": SimpleNamespace(blend=blend),
    "displayio": SimpleNamespace(Bitmap=Bitmap, Palette=Palette),
    "bitmaptools": SimpleNamespace(
        draw_line=draw_line, draw_circle=draw_circle, fill_region=fill_region, blit=blit
    ),
}


@contextmanager
def on_numpy(name, without=()):
    """The module of that name, imported with the stand-ins. It is forgotten afterwards."""
    served = {each: module for each, module in MODULES.items() if each not in without}
    sys.modules.update(served)
    try:
        yield importlib.import_module(name)
    finally:
        for each in served:
            del sys.modules[each]
        for loaded in [each for each in sys.modules if "mbi_drivers." in each and "ulab_" in each]:
            folder, _, module = loaded.rpartition(".")
            delattr(sys.modules[folder], module)
            del sys.modules[loaded]
