"""Drivers for Macroblock's LED chips.

The names below, `mbi_drivers.sim` and `mbi_drivers.electrical` are the whole public surface.
Each loads on first use, so a board pays RAM only for what its program names. `__init__.pyi`
shows them to editors.
"""

__version__ = "0.1.0"

_HOMES = {
    "MBI5025": "_sinks",
    "MBI5035": "_sinks",
    "MBI5124": "_sinks.mbi5124",
    "MBI5167": "_sinks",
    "MBI6020": "_strip",
    "BitBang": "_transports.bitbang",
    "SPIBus": "_transports.spi",
    "PIOBus": "_transports.pio",
    "Dimmer": "_scan.dimmer",
    "Matrix": "_scan.matrix",
    "Panel": "_panel",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(__import__("mbi_drivers." + _HOMES[name], None, None, (name,)), name)
    # MicroPython asks here before it looks for a submodule, and dir() asks for every name.
    if name in ("electrical", "sim"):
        try:
            return __import__("mbi_drivers." + name, None, None, (name,))
        except ImportError:  # not installed
            pass
    raise AttributeError("mbi_drivers has no %r" % name)
