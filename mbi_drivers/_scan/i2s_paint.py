"""Paints a frame into the samples that I2S plays, in plain Python.

A sample has a bit for each pin: the data pins from bit 0 up, then the rows, then the three below.
A word is two samples, of which the high half leaves first, and lasts one period of CLK.
"""

if False:
    from .._contracts import Given, Numbers

LIT, LE, CLK = 13, 14, 15


def paint(
    memory: "Given",
    pages: "Numbers",
    start: int,
    bodies: "Numbers",
    light: "Numbers",
    frame: bytearray,
    lanes: int,
) -> None:
    """The first three are a `Stream`'s. `light` has the samples for which each bit is lit.

    `bodies` has five numbers for each: where it is, its words, how many of them shift, the bit
    that it lights, and the rows' part of its samples. A zero in place of the words ends it.
    """
    clock = 0
    for body in range(0, len(bodies) - 5, 5):
        at, words, clocks, bit, rows = bodies[body : body + 5]
        for word in range(words):
            first = second = rows
            if word < clocks:
                first |= frame[clock] if lanes else frame[clock >> 3] >> (~clock & 7) & 1
                second = first | 1 << CLK
                clock += 1
            first |= (2 * word < light[bit]) << LIT
            second |= (2 * word + 1 < light[bit]) << LIT
            place = start + at + word
            byte = 4 * (pages[place >> 9] + (place & 511))
            memory[byte : byte + 4] = bytes((second & 255, second >> 8, first & 255, first >> 8))
