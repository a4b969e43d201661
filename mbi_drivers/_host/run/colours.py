"""Notes on a Panel's colours, for the drawing calls that the firmware cannot check."""

import functools
from collections.abc import Callable
from typing import Any

from .board import VirtualBoard
from .program import users_line

__tracebackhide__ = True
# Each call, and the place of the colour among its arguments.
_CALLS = {
    **{"pixel": 2, "hline": 3, "vline": 3, "poly": 3},
    **{"line": 4, "rect": 4, "fill_rect": 4, "ellipse": 4},
}


def watch_colours(board: VirtualBoard, panel_class: type, has_one_colour: set[int]) -> None:
    """`has_one_colour` holds the id of each panel whose LEDs are all of one colour."""

    def watched(draw: Callable[..., Any], place: int) -> Callable[..., Any]:
        @functools.wraps(draw)
        def call(panel: object, *arguments: Any, **keywords: Any) -> Any:
            colour = arguments[place] if place < len(arguments) else keywords.get("color")
            if isinstance(colour, int) and 0xFFFF < colour < 0xFFFFFF:
                board.tell(
                    f"{users_line()} gives {draw.__name__}() a colour of more than 16 bits, "
                    "which loses its red: use panel.rgb(r, g, b)."
                )
            elif isinstance(colour, int) and colour == 1 and id(panel) in has_one_colour:
                board.tell(
                    f"{users_line()} gives {draw.__name__}() the colour 1, "
                    "which is too dark to light an LED: use 0xFFFF."
                )
            return draw(panel, *arguments, **keywords)

        return call

    for name, place in _CALLS.items():
        if name not in vars(panel_class):  # or else the driver checks it
            setattr(panel_class, name, watched(getattr(panel_class, name), place))
