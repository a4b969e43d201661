"""A board program that makes every drawing call, rightly and wrongly, and prints each outcome.

It runs unchanged under `run`, on MicroPython's unix port and on emulated boards.
"""

import sys
from array import array

POINTS = array("h", [0, 0, 5, 1, 2, 3])
SPRITE = (bytearray(b"\x05\x02"), 3, 2, 4)
# Each method's parameters with a good value. "ink" is a Matrix's level or a Panel's color.
CALLS = {
    "fill": [("ink", 1)],
    "pixel": [("x", 1), ("y", 2), ("ink", 1)],
    "hline": [("x", 1), ("y", 2), ("width", 3), ("ink", 1)],
    "vline": [("x", 1), ("y", 1), ("height", 2), ("ink", 1)],
    "line": [("x1", 0), ("y1", 0), ("x2", 6), ("y2", 3), ("ink", 1)],
    "rect": [("x", 1), ("y", 0), ("width", 4), ("height", 4), ("ink", 1), ("fill", True)],
    "fill_rect": [("x", 1), ("y", 1), ("width", 3), ("height", 2), ("ink", 1)],
    "ellipse": [
        ("x", 3),
        ("y", 2),
        ("xr", 3),
        ("yr", 2),
        ("ink", 1),
        ("fill", 1),
        ("quadrants", 5),
    ],
    "poly": [("x", 1), ("y", 0), ("coords", POINTS), ("ink", 1), ("fill", True)],
    "text": [("text", " "), ("x", 0), ("y", 0), ("ink", 1)],  # the glyphs differ, but for a space
    "scroll": [("dx", 1), ("dy", -1)],
    "blit": [("source", SPRITE), ("x", 2), ("y", 1), ("key", 0), ("palette", None)],
}
ODD = [None, 1.0, " ", b" ", bytearray(b" "), True, -2, 300, 0xFF0000, (1, 2, 3), [0, 0, 1, 1]]


def variants(parameters, ink):
    """(what it is, arguments, keywords)"""
    names = [ink if name == "ink" else name for name, _ in parameters]
    values = [value for _, value in parameters]
    for count in range(len(values) + 2):
        yield "%d arguments" % count, (values + [0])[:count], {}
    for at, name in enumerate(names):
        yield "keywords from " + name, values[:at], dict(zip(names[at:], values[at:]))
        for odd in ODD:
            # A huge shape takes the firmware minutes.
            if odd != 0xFF0000 or name in (ink, "key"):
                yield "%s=%r" % (name, odd), values[:at] + [odd] + values[at + 1 :], {}
    yield "an unknown keyword", values, {"c": 1}


def outcome(call, *arguments, **keywords):
    try:
        return repr(call(*arguments, **keywords))
    except Exception as error:
        return type(error).__name__


def report(name, canvas, ink):
    for method in sorted(CALLS):
        for what, arguments, keywords in variants(CALLS[method], ink):
            canvas.fill(0)
            canvas.pixel(4, 2, 1)
            result = outcome(getattr(canvas, method), *arguments, **keywords)
            digest = 0
            for at in range(32):
                digest = (31 * digest + canvas.pixel(at % 8, at // 8)) % 1000003
            print("=>", name, method, what, "gives", result, digest)
    print("=>", name, "memoryview gives", outcome(lambda: len(memoryview(canvas))))
    if sys.implementation.name == "micropython":
        canvas.fill(1)
        print("=>", name, "as bytes", bytes(canvas)[:32], bytearray(canvas)[:32])
        print("=>", name, "as a buffer", len(memoryview(canvas)), memoryview(canvas)[0])


def report_framebuf():
    import framebuf

    good = [("buffer", bytearray(64)), ("width", 8), ("height", 4), ("format", 1), ("stride", 8)]
    for what, arguments, keywords in variants(good, ""):
        made = outcome(lambda a, k: bool(framebuf.FrameBuffer(*a, **k)), arguments, keywords)
        print("=> FrameBuffer()", what, "gives", made)
    for format in framebuf.MONO_HLSB, framebuf.RGB565:
        report("FrameBuffer%d" % format, framebuf.FrameBuffer(bytearray(64), 8, 4, format), "color")


def report_displays(pin):
    from mbi_drivers import MBI5167, BitBang, Matrix, Panel

    with MBI5167(BitBang(pin(2), pin(3)), pin(4), pin(5)) as sink:
        with Matrix(sink, address=[pin(6), pin(7)], bits=2, timer=False) as matrix:
            report("Matrix", matrix, "level")
    wiring = {"rgb": [pin(at) for at in range(6)], "address": [pin(6)]}
    wiring.update(clk=pin(11), le=pin(12), oe=pin(13))
    with Panel(8, 4, bits=1, timer=False, bus=BitBang, **wiring) as panel:
        report("Panel", panel, "color")
