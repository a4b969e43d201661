"""Which modules each firmware has, and what `run` puts in their place."""

import sys

from .board import Board

# CPython's own serve for these.
_PORTABLE = "array binascii collections errno hashlib json math random re struct".split()
_PORTABLE_ON_MICROPYTHON = "cmath heapq platform".split()
# Those that a program may also import with a "u" in front.
_EXTENSIBLE = """array asyncio binascii bluetooth collections cryptolib errno hashlib heapq io json
    machine os platform random re requests select socket struct sys time websocket""".split()

_EVERYWHERE = {"asyncio": "asyncio", "micropython": "micropython.micropython"}
_ON_A_BOARD = {name: name for name in "builtins gc io os select sys".split()}


def _in(folder: str, names: str) -> dict[str, str]:
    return {name: f"{folder}.{name.lstrip('_')}" for name in names.split()}


_MICROPYTHON = _in("micropython", "_thread framebuf machine network time uctypes")
# Python files frozen into the firmware. A program's own file of that name takes their place.
_FROZEN = _in("micropython", "dht ds18x20 neopixel ntptime onewire")
_RP2 = _in("micropython", "rp2")
_ESP32 = _in("micropython", "apa106 esp esp32")
_CIRCUITPYTHON = _in(
    "circuitpython",
    "analogio bitbangio board busio digitalio microcontroller pwmio supervisor time",
)

_NETWORK = "http mip requests socket ssl tls umqtt urllib".split()
_ABSENT = {
    "micropython": """aioble aioespnow bluetooth btree cryptolib deflate espnow vfs webrepl
        webrepl_setup websocket""".split(),
    "circuitpython": """_bleio alarm audiobusio audiocore audiomixer audiomp3 audiopwmio
        bitmaptools countio displayio espnow fontio fourwire framebufferio i2cdisplaybus keypad
        mdns neopixel_write pulseio rgbmatrix rotaryio rp2pio rtc sdcardio socketpool storage
        synthio terminalio touchio ulab usb_cdc usb_hid usb_midi vectorio watchdog wifi""".split(),
}

# The drivers take their desktop code by the absence of the rest.
FOR_DRIVERS = {"machine", "utime", *_CIRCUITPYTHON} - {"analogio"}
FOR_LIBRARIES = {*FOR_DRIVERS, *_EVERYWHERE, "analogio", "framebuf", "uasyncio"}


class Modules:
    """What `import` finds on one board."""

    def __init__(self, board: Board) -> None:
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
            self.served |= _CIRCUITPYTHON
        if firmware != "blinka":
            self.served |= _ON_A_BOARD
            self.absent = {*_NETWORK, *_ABSENT[firmware]}
        self.built_in = {*self.served, *self._portable} - {*_FROZEN, "typing"}
        if firmware == "blinka":
            self.built_in |= sys.stdlib_module_names

        others = {"machine", "framebuf", "network", "utime", "uasyncio", *_CIRCUITPYTHON}
        hint = f"{firmware} has none; --firmware chooses another"
        self.elsewhere = dict.fromkeys(others, hint)
        if firmware == "micropython":
            hint = f"{board.model.board_id} has none; --board chooses another board"
        self.elsewhere |= dict.fromkeys(_RP2 | _ESP32, hint)

    def is_desktop_only(self, name: str) -> bool:
        on_board = self._firmware == "blinka" or name in self._portable
        return name in sys.stdlib_module_names and not on_board
