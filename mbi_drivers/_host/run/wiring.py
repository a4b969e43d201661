"""Learns a program's circuit from the drivers that it builds, and wires virtual chips to match."""

import functools
import inspect
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import mbi_drivers

from ..view import camera
from .board import Board, net_of

_SINKS = ("MBI5025", "MBI5035", "MBI5124", "MBI5167")
_LANES = ("R1", "G1", "B1", "R2", "G2", "B2")
# Panel's options that say what the hardware is.
_PANEL_KIND = "chip rows tiles serpentine from_bottom order oe_active_high data_active_high"
_MOST_PIXELS = 65535


@dataclass
class _Display:
    """The virtual chips behind one driver."""

    driver: Any
    name: str
    count: int
    nets: dict[str, Any]
    chips: Any
    light: camera.Light = camera.RED
    panel: Any = None


def _bus_nets(bus: Any) -> dict[str, Any]:
    if hasattr(bus, "_clk"):
        return {"clk": net_of(bus._clk), "sdi": net_of(bus._sdi), "sdo": net_of(bus._sdo)}
    spi = getattr(bus, "_spi", bus)
    miso = spi._miso and spi._miso.name
    return {"clk": spi._sck.name, "sdi": spi._mosi.name, "sdo": miso if miso != "unwired" else None}


class Wiring:
    """Watches the drivers' constructors, so that each has its chips before its first bit."""

    def __init__(self, board: Board, subjects: dict[object, camera.Subject]) -> None:
        self.names: dict[Hashable, str] = {}
        self._bench = board.bench
        self._subjects = subjects
        self._displays: list[_Display] = []
        self._walls: dict[Hashable, Any] = {}  # by /OE
        self._lights = cycle((camera.RED, camera.AMBER, camera.GREEN, camera.BLUE))
        for name in _SINKS:
            self._watch(name, functools.partial(self._wire_sinks, name))
        self._watch("MBI6020", self._wire_strip)
        self._watch("Matrix", self._wire_matrix, self._mount_matrix)
        self._watch("Panel", self._wire_wall)

    def _watch(
        self, name: str, wire: Callable[..., None], then: Callable[[Any], None] | None = None
    ) -> None:
        driver_class = getattr(mbi_drivers, name)
        construct = driver_class.__init__
        signature = inspect.signature(construct)

        @functools.wraps(construct)
        def watched(driver: Any, *args: Any, **kwargs: Any) -> None:
            # Arguments that make no circuit are the driver's to refuse, in its own words.
            with suppress(TypeError, ValueError, AttributeError):
                given = signature.bind(driver, *args, **kwargs)
                given.apply_defaults()
                wire(driver, given.arguments)
            construct(driver, *args, **kwargs)
            if then:
                then(driver)

        driver_class.__init__ = watched

    def _wire_sinks(self, name: str, driver: Any, given: dict[str, Any]) -> None:
        nets = _bus_nets(given["bus"])
        nets.update(le=net_of(given["le"]), oe=net_of(given["oe"]))
        others = [each for each in self._displays if each.nets.get("le") != nets["le"]]
        # Of the chains that share a bus, only one can have its SDO on MISO.
        if any(nets["sdo"] == each.nets.get("sdo") and _in_use(each) for each in others):
            nets["sdo"] = None
        count = given["chips"]
        display = self._place(
            driver, name, count, nets, lambda: self._bench.sinks(name, chips=count, **nets)
        )
        label = f"{count} x {name}, LE on {nets['le']}"
        self._subjects[id(display)] = camera.bar(label, display.chips, display.light)

    def _wire_strip(self, driver: Any, given: dict[str, Any]) -> None:
        nets, count = _bus_nets(given["bus"]), int(given["n"])
        del nets["sdo"]
        display = self._place(
            driver, "MBI6020", count, nets, lambda: self._bench.strip(count, **nets)
        )
        label = f"{count} x MBI6020, CKI on {nets['clk']}"
        self._subjects[id(display)] = camera.pixels(label, display.chips, given["order"])

    def _wire_matrix(self, matrix: Any, given: dict[str, Any]) -> None:
        display = self._display_of(given["sink"])
        if given["sink"]._loan is not None:
            return  # the driver will refuse, and the scan that is running goes on
        role = next(filter(given.get, ("rows", "address", "row_channels")), "rows")
        on_pins = role != "row_channels"
        nets = [net_of(pin) if on_pins else pin for pin in given[role]]
        self._remove_panel(display)
        display.panel = self._bench.matrix(
            display.chips, active_high=given["active_high"], **{role: nets}
        )
        if on_pins:
            prefix = "A" if role == "address" else "ROW"
            self._name_nets({f"{prefix}{index}": net for index, net in enumerate(nets)})

    def _mount_matrix(self, matrix: Any) -> None:
        """Hang the panel the way up that `columns`, `rotation` and `mirror` say it hangs."""
        display = self._display_of(matrix.sink)
        channels, width = display.chips.channels, matrix.width
        places = {
            pixel: (channels - 1 - slot % channels, slot // channels)
            for slot, pixel in enumerate(matrix._sources)
        }
        layout = [[places[y * width + x] for x in range(width)] for y in range(matrix.height)]
        label = f"{width} x {matrix.height} matrix on {display.count} x {display.name}"
        self._subjects[id(display)] = camera.grid(label, display.panel, display.light, layout)

    def _wire_wall(self, driver: Any, given: dict[str, Any]) -> None:
        width, height, mapping = given["width"], given["height"], given["mapping"]
        if width * height > _MOST_PIXELS:
            return
        control = {role: net_of(given[role]) for role in ("clk", "le", "oe")}
        rgb, address = ([net_of(pin) for pin in given[role]] for role in ("rgb", "address"))
        kind: dict[str, Any] = {option: given[option] for option in _PANEL_KIND.split()} | control
        kind["mapping"] = tuple(mapping) if isinstance(mapping, list) else mapping
        wall = self._bench.panel(width, height, rgb=rgb, address=address, **kind)
        for part in self._walls[control["oe"]]._parts if control["oe"] in self._walls else ():
            self._unplug(part)
        self._walls[control["oe"]] = wall
        self._name_nets(dict(zip(_LANES, rgb)) | dict(zip("ABCDEF", address)) | control)
        label = f"{width} x {height} panel, 1/{wall.scan} scan"
        self._subjects["wall", control["oe"]] = camera.wall(label, wall, int(given["rotation"]))

    def _display_of(self, sink: Any) -> _Display:
        (display,) = (each for each in self._displays if each.driver is sink)
        return display

    def _place(
        self, driver: Any, name: str, count: int, nets: dict[str, Any], build: Callable[[], Any]
    ) -> _Display:
        """The display that is already wired so, or a new one in place of those in its way."""
        for old in self._displays:
            if (old.name, old.count, old.nets) == (name, count, nets):
                old.driver = driver
                self._remove_panel(old)
                return old
        new = _Display(driver, name, count, nets, build())
        for old in list(self._displays):
            shares_clock = old.nets["clk"] == nets["clk"]
            if shares_clock and (old.nets.get("le") == nets.get("le") or not _in_use(old)):
                self._remove(old)
        if name in _SINKS:
            new.light = next(self._lights)
        self._displays.append(new)
        self._name_nets(nets)
        return new

    def _name_nets(self, nets: dict[str, Any]) -> None:
        for role, net in nets.items():
            if net is not None and net not in self.names:
                name = role.upper()
                self.names[net] = f"{name}_{net}" if name in self.names.values() else name

    def _remove(self, display: _Display) -> None:
        self._remove_panel(display)
        self._unplug(getattr(display.chips, "_receiver", display.chips))
        self._displays.remove(display)
        self._subjects.pop(id(display), None)

    def _remove_panel(self, display: _Display) -> None:
        if display.panel:
            self._unplug(display.panel)
            display.chips._panels.clear()
            display.panel = None

    def _unplug(self, part: object) -> None:
        for net in self._bench._nets.values():
            for reactions in (net.inputs, net.afterwards):
                reactions[:] = [each for each in reactions if each.__self__ is not part]  # type: ignore


def _in_use(display: _Display) -> bool:
    scanned = getattr(display.driver, "_loan", None) is not None
    return scanned or getattr(display.driver, "_indices", None) is not None
