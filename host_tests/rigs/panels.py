"""A Panel wired to a virtual one."""

import random

from mbi_drivers import Panel
from mbi_drivers.sim import Bench

INTERSTATE = {"rgb": (0, 1, 2, 3, 4, 5), "address": (6, 7, 8, 9, 10), "clk": 11, "le": 12, "oe": 13}
WAVESHARE = dict(INTERSTATE, rgb=(2, 3, 4, 5, 8, 9), address=(10, 16, 18, 20, 22))
FEATHER = {"rgb": (8, 7, 9, 11, 10, 12), "address": (25, 24, 29, 28), "clk": 13, "le": 1, "oe": 0}
ESP32 = {"rgb": (25, 26, 27, 14, 12, 13), "address": (23, 19, 5, 17), "clk": 16, "le": 4, "oe": 15}

# The options that say what the panel is, and so are the virtual one's too.
_HARDWARE = "chip mapping rows tiles serpentine from_bottom order oe_active_high data_active_high"
PERIOD = 0.008  # of the software scan's timer


def virtual_panel(bench, width, height, wiring, options):
    hardware = {name: options[name] for name in _HARDWARE.split() if name in options}
    return bench.panel(width, height, **dict(wiring, **hardware))


def as_pins(wiring, pin):
    """`wiring`, with `pin(gpio)` for each GPIO."""
    pins = {role: pin(wiring[role]) for role in ("clk", "le", "oe")}
    for role in "rgb", "address":
        pins[role] = [None if gpio is None else pin(gpio) for gpio in wiring[role]]
    return pins


def board_prelude(firmware):
    """A line that gives a board's program `mbi` and `gpio(number)`."""
    if firmware == "micropython":
        return "import mbi_drivers as mbi; gpio = int\n"
    lookup = "getattr(microcontroller.pin, 'GPIO%d' % n)"
    return "import microcontroller, mbi_drivers as mbi; gpio = lambda n: %s\n" % lookup


def panel_line(width, height, wiring, **options):
    """The call that builds such a Panel, after that prelude."""
    pins = ["%s=gpio(%d)" % (role, wiring[role]) for role in ("clk", "le", "oe")]
    pins += ["%s=[gpio(n) for n in %r]" % (role, wiring[role]) for role in ("rgb", "address")]
    return "mbi.Panel(%d, %d, %s, **%r)" % (width, height, ", ".join(pins), options)


def gpios_of(wiring):
    every = list(wiring["rgb"]) + list(wiring["address"])
    return [
        gpio for gpio in every + [wiring["clk"], wiring["le"], wiring["oe"]] if gpio is not None
    ]


def in_levels(exposure, top):
    """[y][x] as (r, g, b), on a scale where the brightest LED is `top`."""
    unit = max([max(map(max, row)) for row in exposure]) / top or 1
    return [[tuple([round(part / unit) for part in led]) for led in row] for row in exposure]


def random_picture(width, height, top):
    """[y][x] as (r, g, b), with white at the top left."""
    rows = [
        [tuple([random.randint(0, top) for _ in "rgb"]) for _ in range(width)]
        for _ in range(height)
    ]
    rows[0][0] = top, top, top
    return rows


def as_bytes(picture, top):
    """For load(), at gamma 1."""
    return bytes([round(part * 255 / top) for row in picture for led in row for part in led])


class PanelRig:
    """The software scan on mock pins. Leaving `with` checks that no datasheet was breached."""

    def __init__(self, width=16, height=4, wiring=INTERSTATE, **options):
        self.bench = Bench(pin_ns=50)
        self.leds = virtual_panel(self.bench, width, height, wiring, options)
        self.pins = as_pins(wiring, self.bench.pin)
        self.panel = Panel(width, height, **dict(self.pins, **options))
        self.bench.sleep(PERIOD)  # from here on, each such sleep ends with a refresh

    def exposure(self):
        """Over one refresh."""
        self.leds.reset_exposure()
        self.bench.sleep(PERIOD)
        return self.leds.exposure

    def shown(self, top=1):
        self.panel.show()
        return in_levels(self.exposure(), top)

    def __enter__(self):
        return self

    def __exit__(self, kind, *_):
        assert kind or not self.bench.violations, str(self.bench.violations[0])
