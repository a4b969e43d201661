"""Drivers for Macroblock's LED chips.

The names below, `mbi_drivers.sim` and `mbi_drivers.electrical` are the whole public surface.
Each loads on first use, so a board pays RAM only for what its program names. `__init__.pyi`
shows them to editors.
"""

import sys

if False:
    from ._contracts import Module

__version__ = "0.1.0"

# A bare name is in `_transports`: to spell that out would take RAM from every program.
_HOMES = {
    "MBI5025": "_sinks",
    "MBI5035": "_sinks",
    "MBI5124": "_sinks.mbi5124",
    "MBI5167": "_sinks",
    "MBI6020": "_strip",
    "BitBang": "bitbang",
    "SPIBus": "spi",
    "PIOBus": "pio",
    "I2SBus": "i2s",
    "Dimmer": "_scan.dimmer",
    "Matrix": "_scan.matrix",
    "Panel": "_panel",
    "Digits": "_views.digits",
    "Pixels": "_views.pixels",
    "Picture": "_views.picture",
    "SMALL_FONT": "_drawing.small_font",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name in _HOMES:
        home = _HOMES[name]
        return getattr(_load(home if home[0] == "_" else "_transports." + home), name)
    # MicroPython asks here before it looks for a submodule, and dir() asks for every name.
    if name in ("electrical", "sim"):
        try:
            return _load(name)
        except ImportError:  # not installed
            pass
    raise AttributeError("mbi_drivers has no %r" % name)


def _load(name: str) -> "Module":
    return __import__("mbi_drivers." + name, None, None, ("__name__",))


def _load_viper(name: str) -> "Module":
    """A module that holds viper or native code, or None where that cannot run."""
    if sys.implementation.name == "micropython":
        try:
            return _load(name)
        # No emitter, another CPU's .mpy, or an ESP's executable RAM is full.
        except (ImportError, SyntaxError, ValueError, MemoryError):
            pass
    return None


def _let_go() -> None:
    """Forget the modules that say `SET_UP_ONLY`, for the collector. It allocates nothing."""
    firmware = sys.implementation.name
    for name in sys.modules if firmware == "micropython" or firmware == "circuitpython" else ():
        if name.startswith(__name__) and "__path__" in sys.modules[name].__dict__:
            folder = sys.modules[name].__dict__
            for name in folder:
                module = folder[name]
                if type(module) is type(sys) and "SET_UP_ONLY" in module.__dict__:
                    del folder[name], sys.modules[module.__name__]
