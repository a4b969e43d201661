"""Decodes a HUB75 panel into a picture."""

import argparse
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from ...sim import Violation
from ...sim._layouts import Layout
from ...sim._rows import lines_for
from .. import CommandError
from ..view.picture import Rows, on_screen
from ..view.terminal import print_picture
from .capture import Capture, Channel
from .channels import USUAL_NAMES, find_channels, has_channel, listing
from .picture import save_picture
from .pwm_chips import sign_of_pwm_chips
from .refresh import Flash, last_refresh, shares
from .replay import Replay, count_of
from .sinks import survey

RGB = ("r1", "g1", "b1", "r2", "g2", "b2")
ADDRESS = tuple("abcde")
_MOST_FLASHES = 4096  # over two refreshes of 32 rows that are each latched 63 times
_MOST_CLOCKS = 4096
_PRINTED_OF_A_KIND = 3
_COLOURS = {"r": ("r", "red", "dr"), "g": ("g", "green", "dg"), "b": ("b", "blue", "db")}
_ROW_PREFIXES = ("", "addr", "address", "row", "line", "l", "h", "ch")


def _usual_names(capture: Capture) -> dict[str, list[str]]:
    # Some boards number the halves 0 and 1.
    first = 0 if has_channel(capture, ["r0", "g0"]) else 1
    names = {
        role: [f"{colour}{first + line // 3}" for colour in _COLOURS[role[0]]]
        for line, role in enumerate(RGB)
    }
    for place, role in enumerate(ADDRESS):
        numbered = [f"{prefix}{place}" for prefix in ("a", "addr", "row")]
        names[role] = [each + role for each in _ROW_PREFIXES if each + role != "le"] + numbered
    return names | {role: USUAL_NAMES[role] for role in PanelReplay.NEEDS}


def looks_like_a_panel(capture: Capture) -> bool:
    names = _usual_names(capture)
    return any(has_channel(capture, names[role]) for role in RGB)


def panel_channels(capture: Capture, options: argparse.Namespace) -> dict[str, Channel]:
    usual = _usual_names(capture)
    chosen = {role: getattr(options, role) for role in PanelReplay.NEEDS}
    for option, roles in ("rgb", RGB), ("address", ADDRESS):
        if (given := getattr(options, option)) is not None:
            names = [name.strip() for name in given.split(",")]
            if len(names) > len(roles):
                raise CommandError(f"--{option} takes up to {len(roles)} names, not {len(names)}")
            chosen |= dict(zip(roles, names))
            usual |= {role: [] for role in roles}
    found = find_channels(capture, usual, chosen, PanelReplay.NEEDS)
    if not found.keys() & RGB:
        raise CommandError(
            f"say which channels of {capture.name} carry the colours, with "
            f"--rgb R1,G1,B1,R2,G2,B2; {listing(capture)}"
        )
    return found


class PanelReplay(Replay):
    """Plays the capture into a panel with every possible row, then finds its real size."""

    NEEDS = ("clk", "le", "oe")
    SAMPLING_EDGE = ("clk", 1)
    SAMPLED = (*RGB, "le")
    ORDER = (
        ("oe", 1),
        ("le", 0),
        ("clk", 0),
        *((role, level) for role in (*RGB, *reversed(ADDRESS)) for level in (0, 1)),
        ("clk", 1),
        ("le", 1),
        ("oe", 0),
    )
    UNIT = "latch"

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        if sign := sign_of_pwm_chips(self.look_ahead(), ADDRESS):
            raise CommandError(
                f"this panel has chips that make their own PWM, such as ICN2053 or MBI5153: "
                f"{sign}. Neither decode nor Panel works with such chips"
            )
        options = self.options
        self.chip, self._vdd = options.chip, 5.0 if options.vdd is None else options.vdd
        self._order = (options.order or "RGB").upper()
        self._sets = 2 if self.channels.keys() & RGB[3:] else 1
        self._rows_at_once = 4 if options.mapping else 2
        self._kind = options.rows or "binary"
        self._stated_scan = 0
        if options.size:
            self._tile_width, height = options.size
            self._stated_scan = self._layout(self._tile_width, height, 1).scan
        elif self._kind.lower() not in ("binary", "direct"):
            raise CommandError(
                "a shift register does not show how many rows there are: give --size, such as 64x32"
            )
        self._width = max(survey(self)[0], 1)
        if self._width > _MOST_CLOCKS:
            raise CommandError(
                f"a row has {self._width} clocks, and the limit is {_MOST_CLOCKS}: "
                "check that --clk and --le name the right channels"
            )
        scan = self._stated_scan or (4 if self._kind.lower() == "direct" else 1 << len(ADDRESS))
        self._panel = self.new_bench().panel(
            self._width,
            2 * scan,
            rgb=[role if role in self.channels else None for role in RGB],
            address=ADDRESS,
            clk="clk",
            le="le",
            oe="oe",
            chip="ANY" if self.chip == "HUB75" else self.chip,
            rows=self._kind,
            order=self._order,
            vdd=self._vdd,
            power_up=0,
        )
        self._first_chain = next(filter(None, self._panel.chains))
        self._first_chain.on_frame = self._on_frame
        self.shortest_period_ns = self._first_chain._period_ns
        self._flashes: deque[Flash] = deque(maxlen=_MOST_FLASHES)
        self._flash: Flash | None = None  # none until a whole row has been latched
        self._has_latched = False
        self._began_under_le = bool(self.level("le"))
        self._since_ns: float | None = None  # while the outputs are enabled
        self._notes: list[str] = []
        self.bench._net("oe").afterwards.append(self._add_time)
        self.bench._net("le").afterwards.append(self._after_le)
        self._panel._rows.watchers.append(self._next_flash)

    def describe(self) -> str:
        chips = "" if self.chip == "HUB75" else f" of {self.chip}"
        return f"HUB75 panel{chips} on {self._vdd:g} V, {count_of(self._width, 'clock')} a row"

    def on_violation(self, violation: Violation) -> None:
        # Until a whole row is latched, the chips' state depends on what came before the capture.
        unsure = not self._flash and violation.name in ("bad-command", "two-rows-lit")
        # The capture may also have missed some of the clocks of its first command.
        if not (unsure or self._began_under_le and violation.name == "clock-under-le"):
            super().on_violation(violation)

    def print_violation(self, violation: Violation) -> None:
        # A fault in a scan repeats on every row, so print only the first few.
        if self.violations[violation.name] <= _PRINTED_OF_A_KIND:
            super().print_violation(violation)

    def finish(self) -> None:
        cut_short = not self.level("oe")
        if not (cut_short and self._flashes):
            self._next_flash()
        flashes = list(self._flashes)
        if self.capture.rounded:
            self._notes.append("The colours may be wrong, since they follow from the timing.")
        if not flashes:
            self._notes.append("No row was lit, so there is no picture.")
            self.frames = 0
            return
        refresh = last_refresh(flashes, self.capture.slack_ns)
        picture = self._picture(refresh or flashes, self._scan(flashes, whole=bool(refresh)))
        if not self.options.quiet:
            print_picture(picture, sys.stdout)
        if self.options.image:
            save_picture(picture, self.options.image)

    def remarks(self) -> Iterator[str]:
        missing = [role.upper() for role in RGB if role not in self.channels]
        if missing:
            yield f"Not captured, and so dark or left out: {', '.join(missing)}."
        yield from self._notes
        if self._stated_scan and self._kind.lower() == "binary":
            spare = ADDRESS[lines_for(self._stated_scan) :]
            if moved := [role.upper() for role in spare if self.has_moved(role)]:
                yield (
                    f"A panel of that --size does not use {', '.join(moved)}, but the capture "
                    "does, so rows may be drawn over each other: check the height and --mapping."
                )

    def _on_frame(self, kind: str, value: Any) -> None:
        if kind == "latch":
            self.frames += 1
            self._has_latched = self.clocks >= self._width

    def _after_le(self) -> None:
        if not self.level("le"):
            self._began_under_le = False
            self._next_flash()

    def _add_time(self) -> None:
        if self._flash and self._since_ns is not None:
            self._flash.enabled_ns += self.now_ns - self._since_ns
        self._since_ns = self.now_ns if self._first_chain._enabled else None

    def _next_flash(self) -> None:
        self._add_time()
        if self._flash and self._flash.enabled_ns and self._flash.rows:
            self._flashes.append(self._flash)
        if self._has_latched:
            patterns = [chain.latched if chain else 0 for chain in self._panel.chains]
            self._flash = Flash(self._panel._rows.selected, patterns)

    def _scan(self, flashes: list[Flash], whole: bool) -> int:
        seen = {row for flash in flashes for row in flash.rows}
        scan = self._stated_scan or (max(seen) + 1 if whole else 1 << max(seen).bit_length())
        if len(seen) < scan or len(seen) < 3 and not self._stated_scan:
            self._notes.append(
                f"Only {count_of(len(seen), 'address')} lit: capture for longer, probe every "
                "address line, or give --rows if a shift register selects the rows."
            )
        elif not whole:
            self._notes.append(
                "No refresh repeats, so the levels may be off: capture two refreshes or more."
            )
        return scan

    def _layout(self, width: int, height: int, tiles: int) -> Layout:
        try:
            return Layout(width, height, 2, self.options.mapping, (tiles, 1), None, False)
        except ValueError as error:
            raise CommandError(f"no panel of {width} x {height} fits: {error}")

    def _picture(self, flashes: Sequence[Flash], scan: int) -> Rows:
        width, height = self._width * 2 // self._rows_at_once, scan * self._rows_at_once
        tiles = 1
        if self.options.size:
            if width % self._tile_width:
                self._notes.append(
                    f"The capture has {width} columns, which is not a whole number of panels of "
                    f"{self._tile_width}: check the width in --size, and --mapping."
                )
            tiles, height = max(1, width // self._tile_width), self.options.size[1]
            width = tiles * self._tile_width
        layout = self._layout(width, height, tiles)
        lit = shares(flashes)
        lines = [self._order.index(colour) for colour in "RGB"]
        picture = [
            [
                on_screen([lit.get((3 * half + line, address, channel), 0) for line in lines])
                for half, address, channel in row
            ]
            for row in layout.places[: height * self._sets // 2]
        ]
        self._notes.insert(0, f"The picture is {width} x {len(picture)}, at 1/{scan} scan.")
        return picture
