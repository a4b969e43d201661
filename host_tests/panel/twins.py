"""Checks that the packer which an interpreter picks agrees with the portable one."""

import random
from array import array

from mbi_drivers._panel.packers import levels_of, packer_for
from mbi_drivers._panel.panel import Shape
from mbi_drivers._panel.portable_packer import PortablePacker


def noise(count):
    return bytearray([random.getrandbits(8) for _ in range(count)])


def random_shape(bits):
    rows, clocks, size = random.randint(1, 3), random.randint(1, 9), random.choice((1, 1, 2, 4))
    free = list(range(8 * size))
    places = [free.pop(random.randrange(len(free))) for _ in range(6)]
    if not random.randrange(3):
        color = random.randrange(3)
        places[color] = places[color + 3] = None
    count = 2 * rows * clocks - random.choice((0, 0, 1))
    order = list(range(2 * rows * clocks))  # each pixel once, and perhaps the black one
    for _ in range(random.choice((0, 1, 3, count))):
        cut = random.randrange(len(order))
        order = order[:cut] + order[cut:][::-1]
    if random.getrandbits(1):  # then neighbours follow each other in a half
        order = [order[at // 2 + at % 2 * rows * clocks] for at in range(len(order))]
    sources = array("H", order)
    stride = clocks * size + 3 & ~3
    inverted = random.getrandbits(1)
    return count, Shape(sources, rows, clocks, bits, stride, size, places, inverted)


def totals(packer, just_packed=True):
    found = zip(packer.totals(just_packed), packer.shape.places)
    return [total for total, place in found if place is not None]


def assert_same_frames(name, count, shape, wide):
    colors = noise(count * (2 + wide)) + bytearray(2 + wide)
    gamma = random.choice((1, 2.2))
    levels, pixels = (
        levels_of(shape.bits, gamma, wide),
        bytearray(2 * count + 2) if wide else colors,
    )
    fast = packer_for(pixels, shape, levels_of(shape.bits, gamma, False))
    if wide:
        fast = fast.for_24_bit(colors, levels)
    assert type(fast).__name__ == name, fast
    before, drawn, results = noise(2 * count) + bytes(2), noise(count), []
    for packer in fast, PortablePacker(colors, shape, levels):
        frame = bytearray(shape.rows * shape.bits * shape.stride)
        first_totals = totals(packer, False)
        packer.pack(frame)
        first_totals += totals(packer)
        packer.pack(frame)
        pixels, widened = bytearray(2 * count + 2), colors[:]
        if wide:
            packer.narrow(colors, pixels, count)
            packer.widen(drawn + before[count:], before, widened, count)
        results.append((frame, first_totals, totals(packer), pixels, widened))
    assert results[0] == results[1], (wide, shape)


def assert_packers_agree(name, turns):
    random.seed(11)
    for turn in range(turns):
        count, shape = random_shape(10 - turn // 2 % 10)
        assert_same_frames(name, count, shape, bool(turn & 1))
