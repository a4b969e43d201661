"""Lets go of the set-up code at once, and on CircuitPython too: a panel needs the RAM."""

import sys

SET_UP_ONLY = True


def forget_set_up() -> None:
    if sys.implementation.name in ("micropython", "circuitpython"):
        for name, module in list(sys.modules.items()):
            if name.startswith("mbi_drivers.") and "SET_UP_ONLY" in module.__dict__:
                folder, leaf = name.rsplit(".", 1)
                delattr(sys.modules[folder], leaf)
                del sys.modules[name]
