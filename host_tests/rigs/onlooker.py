"""Answers the panel's bring-up program as a person would: from what a virtual panel shows."""

import io
from contextlib import redirect_stdout
from unittest.mock import patch

from mbi_drivers._host.view.camera import FRAME_NS
from rigs.board_programs import edited


def answer(question, panel):
    """It reads the light since the last answer."""
    seen = {
        (x, y): "".join(name for name, share in zip("rgb", led) if share)
        for y, row in enumerate(panel.exposure)
        for x, led in enumerate(row)
        if any(led)
    }
    panel.reset_exposure()
    if "wide and high" in question:
        return f"{panel.width} {panel.height}"
    if "Did any LED light" in question:
        return "yes" if seen else "no"
    if "Which rows" in question:
        rows = {y + 1 for _, y in seen}
        return ", ".join(map(str, rows)) if 0 < len(rows) <= 4 else "0"
    if "What colour" in question:
        colours = set(seen.values())
        return colours.pop() if colours in ({"r"}, {"g"}, {"b"}) else "other"
    if "Where is the dot" in question:
        x, y = min(seen, default=(-1, -1))
        return f"{x + 1} {y + 1}"
    assert "white frame, and a red line" in question
    wanted = {(at, at): "r" for at in range(min(panel.width, panel.height))}
    wanted |= {(x, y): "rgb" for x in range(panel.width) for y in (0, panel.height - 1)}
    wanted |= {(x, y): "rgb" for y in range(panel.height) for x in (0, panel.width - 1)}
    return "y" if seen == wanted else "n"


def bring_up(rig, panel, folder, slips=()):
    """What the program prints. `slips` are typed before each good answer."""
    pending = []

    def reply(question):
        if not pending:
            if "Did any" not in question:  # that one is about the whole time
                rig.bench.sleep(FRAME_NS / 1e9)
                panel.reset_exposure()
                rig.bench.sleep(FRAME_NS / 1e9)
            pending.extend([*slips, answer(question, panel)])
        print(question + pending[0])
        return pending.pop(0)

    # Under `run`, PIO scans once in FRAME_NS; a timer is five times as quick.
    script = edited("bring_up_panel.py", folder, LOOK_NS=2 * FRAME_NS)
    with patch("builtins.input", reply), redirect_stdout(io.StringIO()) as printed:
        rig.run(script)
    return printed.getvalue()
