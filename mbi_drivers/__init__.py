"""Drivers for Macroblock's LED chips.

The names below, `mbi_drivers.sim` and `mbi_drivers.electrical` are the whole public surface.
Each loads on first use, so a board pays RAM only for what its program names.
"""

__version__ = "0.1.0"

if False:  # for type checkers; the compiler drops it
    from ._mbi5124 import MBI5124 as MBI5124
    from ._mbi6020 import MBI6020 as MBI6020
    from ._scan.dimmer import Dimmer as Dimmer
    from ._scan.matrix import Matrix as Matrix
    from ._sinks import MBI5025 as MBI5025
    from ._sinks import MBI5035 as MBI5035
    from ._sinks import MBI5167 as MBI5167
    from ._transports.bitbang import BitBang as BitBang
    from ._transports.pio import PIOBus as PIOBus
    from ._transports.spi import SPIBus as SPIBus

_HOMES = {
    "MBI5025": "_sinks",
    "MBI5035": "_sinks",
    "MBI5124": "_mbi5124",
    "MBI5167": "_sinks",
    "MBI6020": "_mbi6020",
    "BitBang": "_transports.bitbang",
    "SPIBus": "_transports.spi",
    "PIOBus": "_transports.pio",
    "Dimmer": "_scan.dimmer",
    "Matrix": "_scan.matrix",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(__import__("mbi_drivers." + _HOMES[name], None, None, (name,)), name)
    # MicroPython asks here before it looks for a submodule.
    if name in ("electrical", "sim"):
        return __import__("mbi_drivers." + name, None, None, ("__name__",))
    raise AttributeError("mbi_drivers has no %r" % name)
