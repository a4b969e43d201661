"""dir(), help() and tab completion on every public object, at a real prompt."""

from rigs.emulator.fixtures import on
from rigs.firmware import BUSES, Rig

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


@on()
def test_every_object_lists_its_names_while_in_use_and_after(target):
    rig = Rig(target)
    rig.run(f"""
        bus = {BUSES["BitBang"]}
        strip = mbi.MBI6020(bus, 1)
        trim = strip.dot_correction
        leds = mbi.MBI5167(bus, LE, OE)
        channel = leds.get_pin(0)
        dimmer = mbi.Dimmer(leds, bits=1, timer=False)
        dimmer.deinit()
        matrix = mbi.Matrix(leds, ROWS[:2], timer=False)
    """)
    for step in "pass", "matrix.deinit()", "bus.deinit()":
        rig.run(step)
        for name, offered in OBJECTS.items():
            assert rig.value(f"{offered!r} in dir({name})"), (step, name)
            assert "object" in rig.run(f"help({name})")
    rig.board.chip.send(b"\x02")  # to the friendly prompt
    rig.board.wait_for(">>> ")
    for name, offered in OBJECTS.items():
        rig.board.chip.send(f"{name}.{offered[:-1]}\t".encode())
        rig.board.wait_for(f"{name}.{offered}")
        rig.board.chip.send(b"\x03")
