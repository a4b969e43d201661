"""Drivers for Macroblock's LED chips.

Each public name loads on first use, so a board spends RAM only on what its program names.
`__init__.pyi` shows the same names to editors.
"""

import gc
import sys

if False:
    from collections.abc import Callable

    from ._contracts import Module

__version__ = "0.1.0"

# The sinks that have no commands of their own. Each has: its channels; the fastest clock in Hz,
# for one chip and for a chain; and the shortest /OE pulse in ns.
_SINKS = {
    "MBI5025": (16, 25_000_000, 23_000_000, 100),
    "MBI5035": (16, 20_000_000, 18_800_000, 100),
    "MBI5167": (8, 25_000_000, 25_000_000, 300),
}
_HOMES = {
    "MBI5124": "_sinks.mbi5124",
    "MBI6020": "_strip.mbi6020",
    "BitBang": "_transports.bitbang",
    "SPIBus": "_transports.spi",
    "PIOBus": "_transports.pio",
    "I2SBus": "_transports.i2s",
    "Dimmer": "_matrix.dimmer",
    "Matrix": "_matrix.matrix",
    "Panel": "_panel.panel",
    "Digits": "_views.digits",
    "Pixels": "_views.pixels",
    "Picture": "_views.picture",
    "SMALL_FONT": "_drawing.small_font",
}
__all__ = list(_SINKS) + list(_HOMES)

_ON_MICROPYTHON = sys.implementation.name == "micropython"
try:
    _threads = __import__("_thread") if _ON_MICROPYTHON else None
except ImportError:
    _threads = None
_lock = _threads and _threads.allocate_lock()
_lock_holder = None


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(_load(_home(name), " " + name), name)
    # MicroPython asks here before it looks for a submodule, and dir() asks for every name.
    if name == "electrical":
        return _load(name, " electrical")
    if name == "sim":
        try:
            return _load(name)
        except ImportError:
            pass
    raise AttributeError("mbi_drivers has no %r" % name)


def _home(name: str) -> str:
    return _HOMES.get(name, "_sinks.sink")


def _load(name: str, to_install: str = "") -> "Module":
    """A module of this package, by its path below the package."""
    name = "mbi_drivers." + name
    module = sys.modules.get(name)
    # CPython marks a module that is still loading. MicroPython does not.
    is_loading = _lock_holder or getattr(getattr(module, "__spec__", None), "_initializing", False)
    if module and not is_loading:
        return module
    _collect()
    try:
        if _ON_MICROPYTHON:
            return _one_thread_at_a_time(lambda: __import__(name, None, None, ("__name__",)))
        return __import__(name, None, None, ("__name__",))
    except ImportError as error:
        if "named 'mbi_drivers" not in str(error):
            raise
    raise ImportError("%s is not on this board: run `mbi-drivers install%s`" % (name, to_install))


def _load_viper(name: str) -> "Module":
    """A module that holds viper or native code, or None where such code cannot run."""
    if _ON_MICROPYTHON:
        try:
            return _load(name)
        # The build has no native compiler, the file is for another CPU, or code memory is full.
        except (ImportError, SyntaxError, ValueError, MemoryError):
            pass
    return None


def _collect() -> None:
    """Call this before making things that will stay.

    A board's heap never moves an object. What is made among garbage ends up scattered, and leaves
    no gap for a large buffer.
    """
    if sys.implementation.name != "cpython":
        gc.collect()


def _unload(name: str) -> None:
    """Free the RAM of a large module that only computes values, and that has done so."""
    if sys.implementation.name != "cpython":
        folder, _, module = ("mbi_drivers." + name).rpartition(".")
        sys.modules.pop(folder + "." + module, None)
        if module in sys.modules[folder].__dict__:
            delattr(sys.modules[folder], module)


def _one_thread_at_a_time(action: "Callable[[], Module]") -> "Module":
    """MicroPython has no import lock, so a second thread would find a module half loaded."""
    global _lock_holder
    if not (_threads and _lock) or _lock_holder == _threads.get_ident():
        return action()
    with _lock:
        try:
            _lock_holder = _threads.get_ident()
            return action()
        finally:
            _lock_holder = None
