"""Which modules each firmware has, and what `run` puts in their place."""

import sys

from .board import VirtualBoard

# The firmware has these modules, and CPython's own are close enough.
_PORTABLE = "array binascii collections errno hashlib json math re struct".split()
_PORTABLE_ON_MICROPYTHON = "cmath heapq platform".split()
# Those that a program may also import with a "u" in front.
_EXTENSIBLE = """array asyncio binascii bluetooth collections cryptolib errno hashlib heapq io json
    machine os platform random re requests select socket struct sys time websocket""".split()

_EVERYWHERE = {"asyncio": "asyncio", "micropython": "micropython.micropython", "random": "random"}
_ON_A_BOARD = {name: name for name in "builtins gc io os select sys".split()}


def _in(folder: str, names: str) -> dict[str, str]:
    return {name: f"{folder}.{name.lstrip('_')}" for name in names.split()}


_MICROPYTHON = _in("micropython", "_thread framebuf machine network time uctypes")
# Python files frozen into the firmware. A program's own file of that name takes their place.
_FROZEN = _in("micropython", "dht ds18x20 neopixel ntptime onewire")
_RP2 = _in("micropython", "rp2")
_ESP32 = _in("micropython", "apa106 esp esp32")
_MICROPYTHON_ONLY = {"machine", "framebuf", "network", "utime", "uasyncio"}
_CIRCUITPYTHON = _in(
    "circuitpython",
    "analogio bitbangio board busio digitalio microcontroller pwmio supervisor time",
)
_KEYS_AND_KNOBS = _in("circuitpython", "countio keypad rotaryio")
_FONTS = _in("circuitpython", "displayio fontio terminalio")  # the rest of them is absent

_NETWORK = "http mip requests socket ssl tls umqtt urllib".split()
_ABSENT = {
    "micropython": """aioble aioespnow bluetooth btree cryptolib deflate espnow vfs webrepl
        webrepl_setup websocket""".split(),
    "circuitpython": """_bleio alarm audiobusio audiocore audiomixer audiomp3 audiopwmio
        bitmapfilter bitmaptools bitops busdisplay displayio epaperdisplay espnow fontio fourwire
        framebufferio gifio i2cdisplaybus jpegio mdns neopixel_write pulseio rgbmatrix rp2pio rtc
        sdcardio socketpool storage synthio terminalio tilepalettemapper touchio ulab usb_cdc
        usb_hid usb_midi vectorio watchdog wifi""".split(),
}
# A library tries to import these, and does without them if it cannot.
_ACCELERATORS = {"bitmapfilter", "bitmaptools", "bitops", "ulab"}

# The drivers get only these. Without the rest, they take their portable code.
FOR_DRIVERS = {"builtins", "gc", "machine", "utime", *_CIRCUITPYTHON} - {"analogio"}
FOR_LIBRARIES = {*FOR_DRIVERS, *_EVERYWHERE, *_KEYS_AND_KNOBS, "analogio", "framebuf", "uasyncio"}
FOR_LIBRARIES |= {*_ABSENT["circuitpython"]} - _ACCELERATORS


def firmware_for(imported: set[str]) -> str:
    """The firmware that a program is written for, judged by the modules that it imports."""
    tops = {name.partition(".")[0] for name in imported}
    signs = {*_CIRCUITPYTHON, *_KEYS_AND_KNOBS, *_ABSENT["circuitpython"]}
    signs -= {"time", "ulab", "espnow"}  # MicroPython may have these too
    return "circuitpython" if tops & signs and "machine" not in tops else "micropython"


class Modules:
    """What `import` finds on one board."""

    def __init__(self, board: VirtualBoard) -> None:
        firmware = self._firmware = board.firmware
        self.served = dict(_EVERYWHERE)  # the name of each one's stand-in
        self.absent: set[str] = set()
        self.aliases: dict[str, str] = {}
        self._portable = {"__future__", "typing", *_PORTABLE}
        port = _RP2 if board.model.has_pio else _ESP32
        if firmware == "micropython":
            self.served |= _MICROPYTHON | _FROZEN | port
            self.aliases = {f"u{name}": name for name in _EXTENSIBLE}
            self._portable.update(_PORTABLE_ON_MICROPYTHON)
        else:
            self.served |= _CIRCUITPYTHON | _KEYS_AND_KNOBS
        if firmware == "circuitpython":
            self.served |= _FONTS
        if firmware != "blinka":
            self.served |= _ON_A_BOARD
            self.absent = {*_NETWORK, *_ABSENT[firmware]}
        self.built_in = {*self.served, *self._portable} - {*_FROZEN, "typing"}
        if firmware == "blinka":
            self.served["signal"] = "signal"
            self.built_in |= sys.stdlib_module_names

        others = {*_MICROPYTHON_ONLY, *_CIRCUITPYTHON, *_KEYS_AND_KNOBS}
        if firmware == "micropython":
            others |= {*_ABSENT["circuitpython"]} - _ACCELERATORS
        hint = f"{firmware} has none; {board.advice('firmware')}"
        self.elsewhere = dict.fromkeys(others, hint)
        if firmware == "micropython":
            hint = f"{board.model.board_id} has none; {board.advice('board')}"
        self.elsewhere |= dict.fromkeys(_RP2 | _ESP32, hint)

    def is_desktop_only(self, name: str) -> bool:
        on_board = self._firmware == "blinka" or name in self._portable
        return name in sys.stdlib_module_names and not on_board
