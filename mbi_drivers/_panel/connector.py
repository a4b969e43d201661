"""Checks a panel's pins, and works out its start-up words and how its rows are selected."""

from .._checks import LISTS, refusal, whole
from .._scan.scan import Rows
from .._transports.transport import checked_pins

if False:
    from collections.abc import Sequence

    from .._contracts import Given, Pin
    from .start_up import Command

_ROW_KINDS = ("binary", "direct", "SM5266P", "SM5368", "shift-AB", "shift-AC")
_A, _B, _C = 1, 2, 4  # the address pins' bits in a word
_LANES = ("R1", "G1", "B1", "R2", "G2", "B2")

# A word for red, green and blue, and the clocks under LE that say which register takes it.
_PRECHARGE, _PRECHARGE_CLOCKS = (0x7D6B, 0xF16B, 0xED6B), 4
_FM6126A = (((0x7FFF,) * 3, 11), ((0x0040,) * 3, 12))


class Connector:
    """`lanes` has the data pins. `roles` says what each lights: 0 to 2 are the upper half's red,
    green and blue, and 3 to 5 the lower half's.
    """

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
        if not isinstance(rgb, LISTS) or len(rgb) not in (3, 6) or not _present(rgb):
            allowed = "the pins R1, G1, B1 and, if the panel has them, R2, G2, B2"
            raise refusal("rgb", rgb, LISTS, allowed + ", with None for a missing colour")
        if len(rgb) == 6 and _present(rgb[:3]) != _present(rgb[3:]):
            raise ValueError("rgb must have the same colours in both halves, or only three pins")
        if not isinstance(address, LISTS) or len(address) > 6:
            raise refusal("address", address, LISTS, "a list of up to 6 pins: A, B, ...")
        if not isinstance(order, str) or sorted(order.upper()) != ["B", "G", "R"]:
            raise refusal("order", order, str, 'R, G and B in any order, such as "RBG"')
        self.dark = 1 - whole("oe_active_high", oe_active_high, 0, 1)
        self.inverted = not whole("data_active_high", data_active_high, 0, 1)
        self.halves, lanes = len(rgb) // 3, _present(rgb)
        named = [("rgb's " + _LANES[lane], rgb[lane]) for lane in lanes]
        named += [("address's " + letter, pin) for letter, pin in zip("ABCDEF", address)]
        pins = checked_pins(named + [("clk", clk), ("le", le), ("oe", oe)], [])
        self.lanes, self.address = pins[: len(lanes)], pins[len(lanes) : -3]
        self.clk, self.le, self.oe = pins[-3:]
        self.roles = [lane - lane % 3 + "RGB".index(order.upper()[lane % 3]) for lane in lanes]

    def choose_chip(self, chip: str, precharge: object) -> None:
        name = chip.upper() if isinstance(chip, str) else None
        if name not in ("MBI5124", "FM6126A"):
            raise refusal("chip", chip, str, '"MBI5124", unless the chips are "FM6126A"')
        commands: "Sequence[tuple[Sequence[int], int]]" = _FM6126A if name == "FM6126A" else ()
        if precharge not in (False, None):
            if commands:
                raise ValueError("only an MBI5124 has precharge: leave it out for an FM6126A")
            words = _PRECHARGE if precharge is True else precharge
            if not isinstance(words, (list, tuple)) or len(words) != 3:
                raise refusal("precharge", words, LISTS, "True, or a word each for r, g and b")
            words = [whole("a word of precharge", word, 0, 0xFFFF) for word in words]
            commands = [(words, _PRECHARGE_CLOCKS)]
        if commands and self.inverted:
            raise ValueError("data_active_high=False would invert the words of chip or precharge")
        self.start_up: "list[Command]" = [
            ([words[role % 3] for role in self.roles], clocks) for words, clocks in commands
        ]
        self.blank: "list[Command]" = [([0xFFFF * self.inverted] * len(self.lanes), 0)]


def _present(rgb: "Given") -> "list[int]":
    return [lane for lane, pin in enumerate(rgb) if pin is not None]


def row_selector(kind: str, pins: "list[Pin]", count: int, dead_time_us: float) -> Rows:
    name = kind.lower() if isinstance(kind, str) else None
    if name not in [each.lower() for each in _ROW_KINDS]:
        raise refusal("rows", kind, str, "one of " + ", ".join(_ROW_KINDS))
    steps = [_steps(str(name), row, count) for row in range(count)]
    needed = count if name == "direct" else len(bin(max(map(max, steps))).lstrip("0b"))
    if len(pins) < needed:
        message = "%d rows selected as %r need %d address pins, not %d: add the next pin, "
        advice = "or check whether the panel needs mapping=, tiles= or rows="
        raise ValueError(message % (count, kind, needed, len(pins)) + advice)
    return Rows(pins, (1 << count) - 1 if name == "direct" else 0, steps, dead_time_us)


def _steps(kind: str, row: int, count: int) -> "Sequence[int]":
    if kind == "binary":
        return (row,)
    if kind == "direct":
        return ((1 << count) - 1 ^ 1 << row,)
    if kind == "sm5368":  # rows are scanned in order, so one clock selects the next
        return _clocked([_C * (row == 0)], _B, 0)
    if kind == "sm5266p":  # each register has eight rows, and D and E choose the register
        bank = row >> 3 << 3
        return _clocked([_B * (at == row & 7) for at in range(7, -1, -1)], _C | bank, bank)
    chosen = [at == row for at in range(count - 1, -1, -1)]
    if kind == "shift-ac":
        # C holds its level until A has fallen again, in case the register takes that edge.
        return bytes([_C * each | a for each in chosen for a in (0, _A, 0)] + [0])
    # With shift-AB a low output selects, and the outputs follow one clock late.
    return _clocked([_B * (not each) for each in chosen + chosen[-1:]], 0, 0)


def _clocked(data: "list[int]", meanwhile: int, afterwards: int) -> bytes:
    """The words for a pulse on A with each item of `data`. `meanwhile` stays set throughout."""
    return bytes([meanwhile | each | a for each in data for a in (0, _A)] + [afterwards])
