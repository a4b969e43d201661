"""subset_program.py NAME...: uses those public names on virtual chips, rightly and wrongly.

It runs on MicroPython and on CPython, where its pins have CircuitPython's shape. It prints what
each call did, so that a small install can be compared with the whole package.
"""

import sys

import mbi_drivers
from mbi_drivers.sim import Bench

NAMES = sys.argv[1:]
ON_MICROPYTHON = sys.implementation.name == "micropython"
VALUES = (None, -1, 0, 1, 0.5, 1 << 40, "red", (1, 0, 1), b"\x01\x00\x01", True)
ARGUMENTS = [(), (0, 0, 1), (0, 0, 2, 2, 1), ("1", 0, 0)] + [(value,) for value in VALUES]
CHIP_WIRING = {"clk": 2, "sdi": 3, "le": 4, "oe": 5, "sdo": 6}

bench = Bench(pin_ns=50)
pin = bench.pin if ON_MICROPYTHON else bench.digital_pin


def attempt(label, function, *arguments, **options):
    try:
        result = function(*arguments, **options)
    except Exception as error:
        print(label, type(error).__name__, error)
        return None
    print(label, "worked")
    return result


def misuse(thing):
    """Give every public method, attribute and item a range of good and bad values."""
    for name in sorted(dir(type(thing))):
        if name[0] == "_" or name == "deinit":
            continue
        member = attempt(name, getattr, thing, name)
        if callable(member):
            for arguments in ARGUMENTS:
                attempt(name, member, *arguments)
        else:
            for value in VALUES:
                attempt(name, setattr, thing, name, value)
    for index in 0, -1, 9999, "0", whole[:], whole[0:3]:
        attempt("get", lambda index: thing[index], index)
        for value in VALUES:
            attempt("set", store, thing, index, value)
    attempt("repr", repr, thing)
    attempt("deinit", thing.deinit)
    attempt("after deinit", store, thing, 0, 1)


def store(thing, index, value):
    thing[index] = value


class Slices:
    def __getitem__(self, index):
        return index


whole = Slices()


def build(name, *arguments, **options):
    """The public class of that name, made after some attempts with a bad argument."""
    kind = getattr(mbi_drivers, name)
    for index in range(len(arguments)):
        attempt(name, kind, *(arguments[:index] + ("GP2",) + arguments[index + 1 :]), **options)
    for option in options:
        attempt(name, kind, *arguments, **dict(options, **{option: "bad"}))
    return kind(*arguments, **options)


def transport():
    if "SPIBus" in NAMES:
        spi = (bench.spi if ON_MICROPYTHON else bench.busio_spi)(2, 3, 6)
        attempt("SPIBus", mbi_drivers.SPIBus, spi, baudrate=-1)
        return spi  # a driver wraps it in an SPIBus
    return build("BitBang", pin(2), pin(3), sdo=pin(6))


def sink():
    (name,) = [name for name in NAMES if name.startswith("MBI5")]
    chain = bench.sinks(name, **CHIP_WIRING)
    return build(name, transport(), pin(4), pin(5), chips=1), chain


def glowing(chips):
    """Whether the first LED gives light while the driver scans."""
    driver.refresh()
    bench.sleep(0.016)
    first = chips.exposure
    while isinstance(first, (list, tuple)):
        first = first[0]
    return first > 0


if "PIOBus" in NAMES or "I2SBus" in NAMES:
    driver = attempt("bus", getattr(mbi_drivers, NAMES[0]), pin(2), pin(3))
elif "electrical" in NAMES:
    driver = None
    print("lit", mbi_drivers.electrical.__name__ == "mbi_drivers.electrical")
elif "Panel" in NAMES:
    wiring = {"rgb": (0, 1, 2, 3, 4, 5), "address": (6,), "clk": 11, "le": 12, "oe": 13}
    chips = bench.panel(16, 4, **wiring)
    pins = {role: pin(wiring[role]) for role in ("clk", "le", "oe")}
    pins.update({role: [pin(net) for net in wiring[role]] for role in ("rgb", "address")})
    driver = build("Panel", 16, 4, bits=1, **pins)
    driver.pixel(0, 0, driver.rgb(255, 0, 0))
    driver.show()
    print("lit", glowing(chips))
elif "MBI6020" in NAMES:
    chips = bench.strip(3, clk=2, sdi=3)
    for pwm_bits, color_bits in (10, 8), (16, 16):
        mbi_drivers.MBI6020(transport(), 3, pwm_bits=pwm_bits, color_bits=color_bits).deinit()
    driver = build("MBI6020", transport(), 3, order="RGB")
    driver[0] = 255, 0, 0
    bench.sleep(0.001)
    print("lit", chips.levels[0][0] == 65535)
    driver.limit_current(30)
    driver.dot_correction[1] = 1, 2, 3
elif "Matrix" in NAMES:
    leds, chain = sink()
    chips = bench.matrix(chain, [7, 8])
    driver = build("Matrix", leds, [pin(7), pin(8)], bits=2)
    if "Picture" in NAMES:
        driver.text("21", 4, 0, font=mbi_drivers.SMALL_FONT)
        with open("dot.ppm", "wb") as file:
            file.write(b"P6\n1 1\n255\n\xff\xff\xff")
        build("Picture", "dot.ppm").draw(driver)
    else:
        driver.pixel(0, 0, 3)
    driver.show()
    print("lit", glowing(chips))
elif "Dimmer" in NAMES:
    leds, chips = sink()
    driver = build("Dimmer", leds, bits=2)
    driver[0] = 3
    print("lit", glowing(chips))
else:
    driver, chips = sink()
    if "Digits" in NAMES:
        driver = build("Digits", driver, reverse=False)
        driver.print("8")
    elif "Pixels" in NAMES:
        driver = build("Pixels", driver, order="RGB")
        driver[0] = 255, 0, 0
    else:
        driver[0] = 1
    print("lit", 0 in chips.lit)

if driver is not None:
    misuse(driver)
# A missing fast path raises nothing, so it shows only here. A bad pin may load the other port.
other_port = "_ports.circuitpython" if ON_MICROPYTHON else "_ports.micropython"
print(sorted(name for name in sys.modules if "mbi_drivers" in name and other_port not in name))
