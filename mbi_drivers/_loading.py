"""Loads the package's modules on need, and lets go of those that only set-up needs."""

import sys

if False:
    from ._contracts import Given


def load(name: str) -> "Given":
    return __import__("mbi_drivers." + name, None, None, ("__name__",))


def viper_module(name: str) -> "Given":
    """A module that holds viper or native code, or None where that cannot run."""
    if sys.implementation.name == "micropython":
        try:
            return load(name)
        # No emitter, another CPU's .mpy, or an ESP's executable RAM is full.
        except (ImportError, SyntaxError, ValueError, MemoryError):
            pass
    return None


def let_go() -> None:
    """Forget the modules that say `SET_UP_ONLY`, for the collector to take. They hold no state."""
    if sys.implementation.name == "micropython":
        for name, module in list(sys.modules.items()):
            if name.startswith("mbi_drivers.") and "SET_UP_ONLY" in module.__dict__:
                del sys.modules[name]
                parent, leaf = name.rsplit(".", 1)
                delattr(sys.modules[parent], leaf)
