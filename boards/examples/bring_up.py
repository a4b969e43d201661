"""Checks a newly wired chain of sinks, and names the likely fault. Set the four lines below.

A name in [brackets] is an assumption from docs/assumptions.md that the line confirms or refutes.
"""

import sys
import time

import pins

import mbi_drivers

CHIP = "MBI5025"  # or MBI5035, MBI5124, MBI5167
CHIPS = 1
SDO_WIRED = True  # from the last chip to the board; without it, only your eyes can check
TRY_I2S = False  # on the first ESP32 under MicroPython: also try I2SBus, as docs/i2s.md describes

OUTPUTS = {"CLK": pins.CLK, "SDI": pins.SDI, "LE": pins.LE, "/OE": pins.OE}
WORDS = (0x7D6B, 0xF16B, 0xED6B)  # MBI5124's settings for red, green and blue


class Fault(Exception):
    pass


def open_chain(chips: int, clk: str = "CLK", sdi: str = "SDI") -> "mbi_drivers.MBI5124":
    le, oe = [OUTPUTS[name] for name in ("LE", "/OE", "CLK", "SDI") if name not in (clk, sdi)]
    # Slow enough for any wires, so that what fails is the wiring and not the speed.
    bus = mbi_drivers.BitBang(OUTPUTS[clk], OUTPUTS[sdi], sdo=pins.SDO, baudrate=250_000)
    return getattr(mbi_drivers, CHIP.upper())(bus, le, oe, chips=chips)


def count(clk: str = "CLK", sdi: str = "SDI") -> int:
    with open_chain(CHIPS, clk, sdi) as leds:
        try:
            return leds.count_chips()
        except OSError as error:
            if "no answer" in str(error):
                return 0
            raise Fault("%s. Is CHIP right?" % error)


def read_sdo(pull_up: bool) -> int:
    if sys.implementation.name == "micropython":
        from machine import Pin

        pin = Pin(pins.SDO, Pin.IN, Pin.PULL_UP if pull_up else Pin.PULL_DOWN)
        time.sleep(0.002)
        level = pin.value()
        pin.init(Pin.IN, None)
        return level
    from digitalio import DigitalInOut, Pull

    with DigitalInOut(pins.SDO) as pin:
        pin.switch_to_input(Pull.UP if pull_up else Pull.DOWN)
        time.sleep(0.002)
        return int(pin.value)


def check_sdo_is_driven() -> None:
    with open_chain(CHIPS):  # holds the chip's inputs steady
        if not read_sdo(pull_up=False) and read_sdo(pull_up=True):
            raise Fault("nothing drives SDO: check VDD, GND and the wire from the last chip's SDO.")


def explain_silence() -> str:
    level = "high" if read_sdo(pull_up=False) else "low"
    print("SDO is silent; trying the wires in other orders, which may flash the LEDs...")
    for clk in OUTPUTS:
        for sdi in OUTPUTS:
            if clk != sdi and (clk, sdi) != ("CLK", "SDI") and count(clk, sdi):
                message = "crossed wires: the chip's CLK is on the board's %s, its SDI on %s."
                return message % (clk, sdi)
    return (
        "SDO stays %s: check CLK, SDI, every SDO wire and every chip's power."
        " Chips on 5 V need a level shifter." % level
    )


def check_count() -> None:
    counts = [count()]
    if not counts[0]:
        raise Fault(explain_silence())
    counts += [count() for _ in range(4)]
    if min(counts) != max(counts):
        raise Fault(
            "the count is unsteady, %r: check GND, the 100 nF and the wires' length."
            " Chips on 5 V need a level shifter." % counts
        )
    if counts[0] != CHIPS:
        message = (
            "SDO counts %d x %s, not %d: correct CHIP or CHIPS, or take SDO from the last chip."
        )
        raise Fault(message % (counts[0], CHIP, CHIPS))
    print("ok: SDO counts %d x %s, so power, CLK and SDI are good" % (CHIPS, CHIP))


def in_hex(words: "list[int]") -> str:
    return " ".join(["%04X" % word for word in words])


def explain_config(sent: "list[int]", got: "list[int]") -> str:
    facts = "wrote %s, read %s: " % (in_hex(sent), in_hex(got))
    # The nearest chip's word is the last on the wire, so a slip shows there whatever the length.
    if got[0] & 0xFFF == sent[0] >> 4:
        return facts + "these chips do not shift while LE is high [command-shifts]."
    if got[0] >> 1 == sent[0] & 0x7FFF or got[0] & 0x7FFF == sent[0] >> 1:
        return facts + "the answer is one clock out [read-back]."
    if got == list(reversed(sent)):
        return facts + "the chips answer in the other order [read-back]."
    return facts + "check LE at every chip, and that all are MBI5124s."


def look(expected: str, otherwise: str) -> None:
    print("look: %s\n      if not: %s" % (expected, otherwise))


def check_unconfigured(leds: "mbi_drivers.MBI5124") -> None:
    look(
        "every other LED lit, with no command sent since power-up [works-unconfigured]",
        "if the later steps light them, these chips need configure() first",
    )
    leds[:] = [channel % 2 == 0 for channel in range(len(leds))]
    time.sleep(2)
    leds.fill(0)


def check_config(leds: "mbi_drivers.MBI5124") -> None:
    try:
        before = leds.read_config()
    except OSError:
        raise Fault("the commands do not arrive. Check LE, and that these are MBI5124s.")
    for turn in range(3):
        sent = [WORDS[(chip + turn) % 3] for chip in range(CHIPS)]
        leds.configure(sent)
        got = leds.read_config()
        if got != sent:
            raise Fault(explain_config(sent, got))
    leds.configure(before)
    print("ok: the configuration reads back, so LE is good [command-shifts] [read-back]")
    print("    it was %s, and is so again" % in_hex(before))


def check_by_eye(leds: "mbi_drivers.MBI5124") -> None:
    look("all dark", "LE is not connected, or is crossed with /OE")
    time.sleep(2)

    look(
        "one LED at a time, from OUT0 of the nearest chip",
        "none: R-EXT, /OE, LE, the LED supply or its ground; a gap: that LED is reversed",
    )
    for channel in range(len(leds)):
        leds.value = 1 << channel
        time.sleep(min(0.25, 16 / len(leds)))

    look("every fourth LED blinks three times", "/OE is not connected, or is tied low")
    leds[:] = [channel % 4 == 0 for channel in range(len(leds))]
    for enabled in (True, False) * 3 + (True,):
        leds.enabled = enabled
        time.sleep(0.4)

    if CHIP.upper() == "MBI5124":
        look(
            "they hold steady through 20 commands [command-keeps-picture]",
            "a command disturbs these chips' outputs: set enabled = False around configure()",
        )
        setting = leds.read_config() if SDO_WIRED else "red"
        for _ in range(20):
            leds.configure(setting)
            time.sleep(0.1)


def check_i2s_data(dimmer: "mbi_drivers.Dimmer") -> None:
    for level in (4095, 0):
        dimmer.fill(level)
        time.sleep(0.05)
        if read_sdo(pull_up=not level) != bool(level):
            raise Fault("I2S runs, but its CLK and SDI do not reach the chips: use BitBang.")
    print("ok: what DMA sends comes out of SDO")


def check_i2s_rate(dimmer: "mbi_drivers.Dimmer") -> None:
    start = time.time_ns()
    for _ in range(200):
        dimmer.show()  # which waits for a refresh
    rate = 200e9 / (time.time_ns() - start)
    facts = "%d refreshes a second, of a planned %d" % (rate, dimmer.refresh_rate)
    if abs(rate / dimmer.refresh_rate - 1) > 0.1:
        raise Fault("I2S makes %s: its clock is not as assumed, so use BitBang." % facts)
    print("ok: I2S makes " + facts)


def check_i2s() -> None:
    try:
        bus = mbi_drivers.I2SBus(pins.CLK, pins.SDI, baudrate=1_000_000)
        with getattr(mbi_drivers, CHIP.upper())(bus, pins.LE, pins.OE, chips=CHIPS) as leds:
            dimmer = mbi_drivers.Dimmer(leds, bits=12, gamma=2.2)
            if SDO_WIRED:
                check_i2s_data(dimmer)
            check_i2s_rate(dimmer)
            look(
                "a steady ramp, from dark at OUT0 of the nearest chip to full at the far end",
                "shifted, jumbled or flickering: I2SBus does not work here, so use BitBang",
            )
            dimmer[:] = [4095 * channel // (len(leds) - 1) for channel in range(len(leds))]
            time.sleep(5)
    except (RuntimeError, MemoryError, ValueError) as error:
        raise Fault("%s." % error)


try:
    if SDO_WIRED:
        check_sdo_is_driven()
        check_count()
    with open_chain(CHIPS) as chain:
        if CHIP.upper() == "MBI5124":
            check_unconfigured(chain)
            if SDO_WIRED:
                check_config(chain)
        check_by_eye(chain)
    if TRY_I2S:
        check_i2s()
except Fault as fault:
    print("FAULT:", fault)
else:
    print("Done: no fault that SDO can show." if SDO_WIRED else "Done: nothing was measured.")
