"""BitBang's choices where the GPIO registers are out of reach: software SPI, then a pin loop."""

import sys

if False:
    from typing import Any


def soft_bus(clk: "Any", sdi: "Any") -> "Any":
    """CircuitPython's bitbangio on these board pins, or None where it cannot serve."""
    try:
        from .circuitpython_soft_spi import SoftBus

        return SoftBus(clk, sdi)
    except (ImportError, NotImplementedError, OSError, TypeError):
        return None


def slow_shifter(lines: "Any", soft: "Any", phase: int, hz: int) -> "Any":
    if soft:
        from .circuitpython_soft_spi import SoftBusShifter

        return SoftBusShifter(soft, phase, hz)
    clk, sdi = lines
    machine = _machine()
    if hasattr(machine, "SoftSPI") and type(clk.pin) is type(sdi.pin) is machine.Pin:
        from .machine_soft_spi import SoftSPIShifter

        return SoftSPIShifter(machine.SoftSPI, clk, sdi, phase, hz)
    from .pin_loop import PinLoop

    # Pauses would push a packet's clock under its floor; and only mocks get this far with one.
    return PinLoop(clk, sdi, None if phase else hz)


def _machine() -> "Any":
    if sys.implementation.name == "micropython":
        return __import__("machine")
    return sys.modules.get("machine")
