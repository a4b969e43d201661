"""dir(), help() and tab completion on every public object, at a real prompt."""

import textwrap

from rigs.emulator.fixtures import on
from rigs.firmware import Rig

# Each object, and a name that it should offer.
OBJECTS = {
    "mbi": "MBI5025",
    "bus": "deinit",
    "leds": "count_chips",
    "channel": "toggle",
    "strip": "limit_current",
    "trim": "fill",
    "dimmer": "refresh_rate",
    "matrix": "fill_rect",
}
SET_UP = """
bus = mbi.BitBang(CLK, SDI)
strip = mbi.MBI6020(bus, 1)
trim = strip.dot_correction
leds = mbi.MBI5167(bus, LE, OE)
channel = leds.get_pin(0)
dimmer = mbi.Dimmer(leds, bits=1, timer=False)
dimmer.deinit()
matrix = mbi.Matrix(leds, ROWS[:2], timer=False)
"""


@on()
def test_every_object_lists_its_names_while_in_use_and_after(target):
    rig = Rig(target)
    rig.run(SET_UP)
    for step in "pass", "bus.deinit()":
        rig.run(step)
        for name, offered in OBJECTS.items():
            assert rig.value(f"{offered!r} in dir({name})"), (step, name)
            assert "object" in rig.run(f"help({name})")


@on()
def test_tab_completes_them(target):
    rig = Rig(target)
    send, wait_for = rig.board.chip.send, rig.board.wait_for
    send(b"\x02")  # to the friendly prompt, where CircuitPython starts afresh
    wait_for(">>> ")
    for line in (textwrap.dedent(rig.prelude) + SET_UP).splitlines():
        if not line.startswith(("def ", " ")):
            send(f"{line}\r".encode())
            assert "Traceback" not in wait_for(">>> ")
    for name, offered in OBJECTS.items():
        send(f"{name}.{offered[:-1]}\t".encode())
        wait_for(f"{name}.{offered}")
        send(b"\x03")
