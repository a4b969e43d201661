"""Learns a program's circuit from the drivers that it builds, and wires virtual chips to match."""

import functools
import inspect
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import chain, cycle
from typing import Any

import mbi_drivers

from ...sim._sinks import DATASHEETS
from ..view import picture
from ..view.subjects import Sinks, Strip, Subject, View, Wall
from .board import VirtualBoard, net_of
from .colours import watch_colours
from .program import users_line

__tracebackhide__ = True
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
    light: picture.Light = picture.RED
    panel: Any = None
    subject: Any = None


def _bus_nets(bus: Any) -> dict[str, Any]:
    if hasattr(bus, "_clk"):
        return {"clk": net_of(bus._clk), "sdi": net_of(bus._sdi), "sdo": net_of(bus._sdo)}
    spi = getattr(bus, "_spi", bus)
    miso = spi._miso and spi._miso.name
    return {"clk": spi._sck.name, "sdi": spi._mosi.name, "sdo": miso if miso != "unwired" else None}


class Wiring:
    """Watches the drivers' constructors, so that each has its chips before its first bit."""

    def __init__(self, board: VirtualBoard, subjects: dict[object, Subject]) -> None:
        self.names: dict[Hashable, str] = {}
        self.chips: list[Any] = []
        self._board, self._bench = board, board.bench
        self._subjects = subjects
        self._displays: list[_Display] = []
        self._walls: dict[Hashable, Any] = {}  # by /OE
        self._shows = 0
        self._one_colour_panels: set[int] = set()
        self._lights = cycle((picture.RED, picture.AMBER, picture.GREEN, picture.BLUE))

    def watch_drivers(self) -> None:
        for name in mbi_drivers.__all__:
            if name in DATASHEETS:
                self._watch(name, functools.partial(self._wire_sinks, name))
            elif name != "MBI6020" and hasattr(getattr(mbi_drivers, name), "get_pin"):
                self._watch(name, self._wire_unknown)
        self._watch("MBI6020", self._wire_strip)
        self._watch("Dimmer", then=self._mount_dimmer)
        self._watch("Matrix", then=self._mount_matrix)
        self._watch("Panel", self._wire_wall)
        watch_colours(self._board, mbi_drivers.Panel, self._one_colour_panels)
        self._watch("Digits", then=self._mount_view)
        self._watch("Pixels", then=self._mount_view)

    def drives_an_oe_pin(self) -> bool:
        pins = [*self._walls, *(display.nets.get("oe") for display in self._displays)]
        return any(self._bench._net(pin).driven for pin in pins if pin is not None)

    def frames_shown(self) -> int:
        """A count that grows whenever a driver shows a frame."""
        return self._shows

    def _watch(
        self,
        name: str,
        wire: Callable[[Any, dict[str, Any]], None] | None = None,
        then: Callable[[Any, dict[str, Any]], None] | None = None,
    ) -> None:
        """Call `wire` before each constructor of that class, and `then` after it."""
        driver_class = getattr(mbi_drivers, name)
        construct, show = driver_class.__init__, driver_class.show

        @functools.wraps(construct)
        def watched(driver: Any, *args: Any, **kwargs: Any) -> None:
            trouble = None
            try:
                given = inspect.signature(construct).bind(driver, *args, **kwargs)
                given.apply_defaults()
                if wire:
                    wire(driver, given.arguments)
            except (TypeError, ValueError, AttributeError, LookupError) as error:
                trouble = str(error)
            # Arguments that make no circuit are the driver's to refuse, in its own words.
            construct(driver, *args, **kwargs)
            try:
                if then and trouble is None:
                    then(driver, given.arguments)
            except (ValueError, AttributeError, LookupError) as error:
                trouble = str(error)
            if trouble is not None:
                self._board.tell(
                    f"the {name} of {users_line()} is not shown or checked: {trouble}."
                )

        @functools.wraps(show)
        def counted(*args: Any, **kwargs: Any) -> Any:
            self._shows += 1
            return show(*args, **kwargs)

        driver_class.__init__, driver_class.show = watched, counted

    def _wire_unknown(self, driver: Any, given: dict[str, Any]) -> None:
        raise LookupError(f"there are virtual sinks only for {', '.join(DATASHEETS)}")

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
        self._show_sinks(display)

    def _show_sinks(self, display: _Display) -> None:
        label, oe = f"{display.count} x {display.name}", display.nets["oe"]
        label += f", LE on {display.nets['le']}"
        oe_net = None if oe is None else self._bench._net(oe)
        display.subject = Sinks(label, display.chips, display.light, oe_net)
        self._subjects[id(display)] = display.subject

    def _mount_dimmer(self, dimmer: Any, given: dict[str, Any]) -> None:
        display = self._display_of(dimmer.sink)
        self._remove_panel(display)
        self._show_sinks(display)
        display.subject.is_scanned = True

    def _mount_view(self, view: Any, given: dict[str, Any]) -> None:
        """Show Digits or Pixels, in place of any earlier view of the same LEDs."""
        subject = self._display_of(getattr(view.display, "sink", view.display)).subject
        segments = view._segments if "segments" in given else ""
        channels, size = list(view._channels), len(segments) or 3
        items = [channels[at : at + size] for at in range(0, len(channels), size)]
        subject.views = [old for old in subject.views if not {*channels} & {*chain(*old.items)}]
        subject.views.append(View(items, segments))

    def _wire_strip(self, driver: Any, given: dict[str, Any]) -> None:
        nets, count = _bus_nets(given["bus"]), int(given["n"])
        del nets["sdo"]
        display = self._place(
            driver, "MBI6020", count, nets, lambda: self._bench.strip(count, **nets)
        )
        label = f"{count} x MBI6020, CKI on {nets['clk']}"
        self._subjects[id(display)] = Strip(label, display.chips, given["order"])

    def _wire_rows(self, display: _Display, given: dict[str, Any]) -> None:
        role = next(filter(given.get, ("rows", "address", "row_channels")), "rows")
        on_pins = role != "row_channels"
        nets = [net_of(pin) if on_pins else pin for pin in given[role]]
        self._remove_panel(display)
        display.panel = self._bench.matrix(
            display.chips, active_high=given["active_high"], **{role: nets}
        )
        self.chips.append(display.panel)
        if on_pins:
            prefix = "A" if role == "address" else "ROW"
            self._name_nets({f"{prefix}{index}": net for index, net in enumerate(nets)})

    def _mount_matrix(self, matrix: Any, given: dict[str, Any]) -> None:
        """Show the matrix upright, as `columns`, `rotation` and `mirror` say that it is mounted."""
        display = self._display_of(matrix.sink)
        self._wire_rows(display, given)
        channels, width = display.chips.channels, matrix.width
        places = {
            pixel: (channels - 1 - slot % channels, slot // channels)
            for slot, pixel in enumerate(matrix._sources)
        }
        layout = [[places[y * width + x] for x in range(width)] for y in range(matrix.height)]
        self._show_sinks(display)
        display.subject.mount(display.panel, layout)
        size = f"{width} x {matrix.height}"
        display.subject.label = f"{size} matrix on {display.count} x {display.name}"

    def _wire_wall(self, driver: Any, given: dict[str, Any]) -> None:
        width, height, mapping = given["width"], given["height"], given["mapping"]
        if width * height > _MOST_PIXELS:
            raise ValueError(f"a virtual panel has at most {_MOST_PIXELS} pixels")
        control = {role: net_of(given[role]) for role in ("clk", "le", "oe")}
        rgb, address = ([net_of(pin) for pin in given[role]] for role in ("rgb", "address"))
        kind: dict[str, Any] = {option: given[option] for option in _PANEL_KIND.split()} | control
        kind["mapping"] = tuple(mapping) if isinstance(mapping, list) else mapping
        wall = self._bench.panel(width, height, rgb=rgb, address=address, **kind)
        if old := self._walls.get(control["oe"]):
            self.chips.remove(old)
            for part in old._parts:
                self._unplug(part)
        self._walls[control["oe"]] = wall
        self.chips.append(wall)
        self._one_colour_panels.discard(id(driver))
        if len({colour for _, colour in wall._leds}) == 1:
            self._one_colour_panels.add(id(driver))
        self._name_nets(dict(zip(_LANES, rgb)) | dict(zip("ABCDEF", address)) | control)
        label = f"{width} x {height} panel, 1/{wall.scan} scan"
        self._subjects["wall", control["oe"]] = Wall(label, wall, int(given["rotation"]))

    def _display_of(self, sink: Any) -> _Display:
        for display in self._displays:
            if display.driver is sink:
                return display
        raise LookupError("its sinks have no virtual chips")

    def _place(
        self, driver: Any, name: str, count: int, nets: dict[str, Any], build: Callable[[], Any]
    ) -> _Display:
        """Reuse the chips that have this wiring, or build new ones and remove any that clash."""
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
        if name in DATASHEETS:
            new.light = next(self._lights)
        self._displays.append(new)
        self.chips.append(new.chips)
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
        self.chips.remove(display.chips)
        self._subjects.pop(id(display), None)

    def _remove_panel(self, display: _Display) -> None:
        if display.panel:
            self._unplug(display.panel._rows)
            self.chips.remove(display.panel)
            display.chips._panels.clear()
            display.panel = None

    def _unplug(self, part: object) -> None:
        for net in self._bench._nets.values():
            listeners: list[list[Any]] = [net.inputs, net.afterwards]
            for reactions in listeners:
                reactions[:] = [f for f in reactions if getattr(f, "__self__", None) is not part]


def _in_use(display: _Display) -> bool:
    scanned = getattr(display.driver, "_loan", None) is not None
    return scanned or getattr(display.driver, "_indices", None) is not None
