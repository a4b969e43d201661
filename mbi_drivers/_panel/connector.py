"""Checks a panel's pins, and what its chips are told before the scan."""

from .._checks import refusal, whole
from .._transports.set_up import check_pins

if False:
    from .._contracts import Given, Pin
    from .by_hand import Command, Pins

SET_UP_ONLY = True

_LISTS = (list, tuple, range, bytes)
_LANES = ("R1", "G1", "B1", "R2", "G2", "B2")

# A word for red, green and blue, and the clocks under LE that say which register takes it.
_PRECHARGE, _PRECHARGE_CLOCKS = (0x7D6B, 0xF16B, 0xED6B), 4
_FM6126A = (((0x7FFF,) * 3, 11), ((0x0040,) * 3, 12))


class Connector:
    """`lanes` has the data pins that exist, and `roles` for each, 3 * half + its LEDs' colour."""

    def __init__(
        self,
        rgb: object,
        address: object,
        clk: "Pin",
        le: "Pin",
        oe: "Pin",
        order: str,
        oe_active_high: bool,
        data_active_high: bool,
    ) -> None:
        if not isinstance(rgb, _LISTS) or len(rgb) not in (3, 6) or not _present(rgb):
            allowed = "the pins R1, G1, B1 and, if the panel has them, R2, G2, B2"
            raise refusal("rgb", rgb, _LISTS, allowed + ", with None for a missing colour")
        if len(rgb) == 6 and _present(rgb[:3]) != _present(rgb[3:]):
            raise ValueError("rgb must have the same colours in both halves, or only three pins")
        if not isinstance(address, _LISTS) or len(address) > 6:
            raise refusal("address", address, _LISTS, "a list of up to 6 pins: A, B, ...")
        if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
            raise refusal("order", order, str, 'R, G and B in any order, such as "RBG"')
        self.dark = 1 - whole("oe_active_high", oe_active_high, 0, 1)
        self.inverted = not whole("data_active_high", data_active_high, 0, 1)
        self.halves, lanes = len(rgb) // 3, _present(rgb)
        named = [("rgb's " + _LANES[lane], rgb[lane]) for lane in lanes]
        named += [("address's " + letter, pin) for letter, pin in zip("ABCDEF", address)]
        self.oe = check_pins(named + [("clk", clk), ("le", le), ("oe", oe)], [])[-1]
        self.clk, self.le, self.address = clk, le, list(address)
        self.lanes = [rgb[lane] for lane in lanes]
        self.roles = [lane - lane % 3 + "RGB".index(order.upper()[lane % 3]) for lane in lanes]

    def choose_chip(self, chip: str, precharge: object) -> None:
        name = chip.upper() if isinstance(chip, str) else None
        if name not in ("MBI5124", "FM6126A"):
            raise refusal("chip", chip, str, '"FM6126A", or "MBI5124" for any with no start-up')
        commands: "Given" = _FM6126A if name == "FM6126A" else ()
        if precharge not in (False, None):
            if commands:
                raise ValueError("precharge is the MBI5124's: leave it out for an FM6126A")
            words = _PRECHARGE if precharge is True else precharge
            if not isinstance(words, (list, tuple)) or len(words) != 3:
                raise refusal("precharge", words, _LISTS, "True, or a word each for r, g and b")
            words = [whole("a word of precharge", word, 0, 0xFFFF) for word in words]
            commands = [(words, _PRECHARGE_CLOCKS)]
        if commands and self.inverted:
            raise ValueError("data_active_high=False would invert the words of chip or precharge")
        self.start_up: "list[Command]" = [
            ([words[role % 3] for role in self.roles], clocks) for words, clocks in commands
        ]
        self.blank: "list[Command]" = [([0xFFFF * self.inverted] * len(self.lanes), 0)]

    def by_hand(self) -> "Pins":
        return self.oe, self.dark, [self.clk, self.le] + self.lanes


def _present(rgb: "Given") -> "list[int]":
    return [lane for lane, pin in enumerate(rgb) if pin is not None]
