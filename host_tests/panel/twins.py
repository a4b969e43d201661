"""Checks that the packer which an interpreter picks agrees with the portable one."""

import random
from array import array

from mbi_drivers._panel.packers import levels_of, packer_for
from mbi_drivers._panel.portable_packer import PortablePacker
from mbi_drivers._panel.set_up import Shape


def noise(count):
    return bytearray([random.getrandbits(8) for _ in range(count)])


def random_shape(bits):
    rows, clocks, size = random.randint(1, 3), random.randint(1, 9), random.choice((1, 1, 2, 4))
    free = list(range(8 * size))
    places = [free.pop(random.randrange(len(free))) for _ in range(6)]
    if not random.randrange(3):
        places[random.randrange(6)] = None
    count = 2 * rows * clocks
    sources = array("H", range(count))
    for _ in range(random.choice((0, 3, count))):
        sources[random.randrange(count)] = random.randint(0, count)
    stride = clocks * size + 3 & ~3
    gamma = random.choice((1, 2.2))
    return Shape(sources, rows, clocks, bits, stride, size, places, random.getrandbits(1), gamma)


def assert_packers_agree(name, turns):
    random.seed(11)
    for turn in range(turns):
        shape, deep = random_shape(10 - turn // 2 % 10), bool(turn & 1)
        count = len(shape.sources)
        colors = noise(count * (2 + deep)) + bytearray(2 + deep)
        fast = packer_for(colors, shape, deep)
        assert type(fast).__name__ == name, fast
        before, drawn, results = noise(2 * count + 2), noise(count), []
        for packer in fast, PortablePacker(colors, shape, levels_of(shape, deep), deep):
            frame = bytearray(shape.rows * shape.bits * shape.stride)
            packer.pack(frame)
            packer.pack(frame)
            pixels, widened = bytearray(2 * count + 2), colors[:]
            if deep:
                packer.narrow(colors, pixels, count)
                packer.widen(drawn + before[count:], before, widened, count)
            results.append((frame, list(packer.totals()), pixels, widened))
        assert results[0] == results[1], (turn, shape)
