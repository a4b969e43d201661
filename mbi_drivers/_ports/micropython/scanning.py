"""Offers the register loop to a software scan whose pins it can reach."""

from ... import _load_viper
from . import resolve
from .boards import registers

if False:
    from ..._contracts import Given, Pin, Refresher, Route, Scan


def refreshers(scan: "Scan", route: "Route") -> "list[Refresher]":
    """It shifts by itself where it can; a chain too long for that is quicker through send()."""
    controls = _reach([scan.oe] + list(scan.rows.pins))
    fast = controls and _load_viper("_ports.micropython.viper_scan")
    if not (controls and fast):
        return []
    from .register_refresher import RegisterRefresher

    bus = route.clk is not None and _reach([route.clk, route.le.pin] + list(route.data))
    found: "list[Refresher]" = [RegisterRefresher(fast, scan, route, controls, bus)] if bus else []
    return found + ([] if scan.lanes else [RegisterRefresher(fast, scan, route, controls, None)])


def _reach(pins: "list[Pin]") -> "Given":
    found = [registers(resolve(pin)) for pin in pins]
    return all(found) and found
