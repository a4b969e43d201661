"""Finds out what an unknown HUB75 panel is, by asking what you see, and prints its Panel() line.

Connect one panel, with its input on the right as you face the LEDs. The program reads your
answers, so start it from the REPL or an editor: `mpremote run` passes none on.
"""

import time

import pins

from mbi_drivers import Panel

LOOK_NS = 2_000_000_000
# Dim, since a wrong guess can give a row more than its share of the time.
OPTIONS: dict = dict(pins.PANEL, bits=1, brightness=0.1)

KINDS = ("binary", "SM5368", "SM5266P", "shift-AC", "shift-AB", "direct")
RED, GREEN, WHITE = 0xF800, 0x07E0, 0xFFFF

now_ns = getattr(time, "monotonic_ns", None) or time.time_ns  # CircuitPython's or MicroPython's


class NoFit(Exception):
    pass


def as_lines(width: int, height: int, rows: str) -> "tuple[int, int]":
    """A size at which each row is an address, with clocks enough to fill the panel's chain."""
    if rows in ("binary", "SM5266P", "direct"):
        return 4 * width, 8
    return 2 * width, height  # a register needs a whole turn


def look(panel: Panel) -> None:
    panel.show()
    start = now_ns()
    while now_ns() - start < LOOK_NS:
        panel.refresh()  # scans, unless PIO or a timer does


def ask(panel: "Panel | None", question: str, letters: str = "", count: int = 0) -> list:
    """One of `letters`; or numbers, `count` of them if that is given. Else it asks again."""
    while True:
        if panel:
            look(panel)
        words = input(question + " ").upper().replace(",", " ").split()
        if letters:
            if len(words) == 1 and words[0][0] in letters:
                return [words[0][0]]
        elif words and count in (0, len(words)) and "".join(words).isdigit():
            return [int(word) for word in words]


def find_chip(width: int, height: int) -> str:
    for chip in "MBI5124", "FM6126A":
        print("Watch the panel.")
        for rows in KINDS:
            with Panel(*as_lines(width, height, rows), chip=chip, rows=rows, **OPTIONS) as panel:
                panel.fill(WHITE)
                look(panel)
        if ask(None, "Did any LED light? (y or n)", "YN") == ["Y"]:
            return chip
    raise NoFit(
        "the panel stays dark. Check its 5 V, the ground, /OE, and that the cable is in its input."
        " Then read its chips' names: those with their own PWM, such as MBI5153, ICN2053 and"
        " FM6353, are not driven by this package."
    )


def find_bands(panel: Panel, height: int) -> int:
    """How many rows each half lights at once; 0 if its rows are selected in another way."""
    panel.hline(0, 1, panel.width, RED)
    lit = sorted(ask(panel, "Which rows have light? (1 is the top; 0 for none, or over four)"))
    scan = max(height // 2 // len(lit), 2)
    if lit == list(range(height - 1, height // 2, -scan))[::-1]:
        raise NoFit("the panel hangs upside down. Turn it, and start again.")
    return len(lit) if lit == list(range(2, height // 2 + 1, scan)) else 0


def find_order(panel: Panel) -> str:
    order = ""
    for color in RED, GREEN:
        panel.hline(0, 1, panel.width, color)
        order += ask(panel, "What colour is the light? (r, g, b, or o for other)", "RGBO")[0]
    rest = [name for name in "RGB" if name not in order]
    if len(rest) != 1:
        raise NoFit("R1 and G1 do not light a colour each. Look for a break or a short in them.")
    return order + rest[0]


def spot(mapping: "tuple[int, int, bool]", place: int) -> "tuple[int, int]":
    """The x and the band of the LED that takes the bit at a place in the clocking order."""
    block, first, mirrored = mapping
    band, inside = first ^ place // block % 2, place % block
    left = place // (2 * block) * block
    return left + (block - 1 - inside if mirrored and band == 0 else inside), band


def find_mapping(width: int, height: int, chip: str, rows: str) -> "tuple[int, int, bool]":
    blocks = [block for block in range(2, width + 1) if width % block == 0]
    maps = [(1, 0, False), (1, 1, False)]
    maps += [(block, first, back) for block in blocks for first in (0, 1) for back in (False, True)]
    with Panel(2 * width, height // 2, chip=chip, rows=rows, **OPTIONS) as panel:
        while len(maps) > 1:
            # The place on which the maps that are left disagree the most.
            place = max(range(width + 1), key=lambda at: len({spot(each, at) for each in maps}))
            panel.fill(0)
            panel.pixel(place, 0, WHITE)
            x, y = ask(panel, "Where is the dot? (column and row; 1 1 is the top left)", count=2)
            seen = x - 1, (y - 1) / (height // 4)
            maps = [each for each in maps if spot(each, place) == seen]
    if not maps:
        raise NoFit("its map is not one of blocks. Check the width, or give mapping= a function.")
    return maps[0]


def check(panel: Panel) -> None:
    panel.line(0, 0, panel.height - 1, panel.height - 1, RED)
    panel.rect(0, 0, panel.width, panel.height, WHITE)
    question = "Is there only a white frame, and a red line at 45 degrees from the top left?"
    if ask(panel, question + " (y or n)", "YN") == ["N"]:
        raise NoFit(
            "the rows fit, but not the picture. A missing colour or half is one of R1 to B2;"
            " stray dots call for a level shifter or a shorter cable. Else check the width,"
            " or give mapping= a function."
        )


def identify() -> str:
    width, height = ask(None, "How many LEDs wide and high is it? (such as 64 32)", count=2)
    chip = find_chip(width, height)
    causes = []
    for rows in KINDS:
        try:
            with Panel(*as_lines(width, height, rows), chip=chip, rows=rows, **OPTIONS) as panel:
                bands = find_bands(panel, height)
                if not bands:
                    continue
                order = find_order(panel)
            scan = height // 2 // bands
            if bands > 2:
                raise NoFit("at 1/%d scan, it needs a function of your own as mapping=." % scan)
            mapping = find_mapping(width, height, chip, rows) if bands == 2 else None
            found: dict = dict(OPTIONS, chip=chip, rows=rows, mapping=mapping, order=order)
            with Panel(width, height, **found) as panel:
                check(panel)
            line = "1/%d scan:\nPanel(%d, %d, chip=%r, rows=%r, mapping=%r, order=%r, **pins.PANEL)"
            return line % (scan, width, height, chip, rows, mapping, order)
        except NoFit as cause:  # a wrong kind can light the right rows by chance
            causes.append(cause)
    if causes:
        raise causes[0]
    raise NoFit(
        "no known way selects its rows. Check the height, R1, and A to E: some panels have E on"
        " pin 4 or behind a solder bridge. If its chips have their own PWM, such as MBI5153,"
        " ICN2053 and FM6353, this package does not drive them."
    )


print("Press Enter alone to see a pattern again.")
try:
    print("Found, at", identify())
except (NoFit, ValueError, MemoryError) as cause:
    print("Nothing fits:", cause)
