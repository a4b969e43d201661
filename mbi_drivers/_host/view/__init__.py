"""Shows what the virtual chips light: in the terminal, and as a GIF."""

import argparse

_SHORTEST_S = 0.1


def seconds_argument(text: str) -> float:
    """For argparse: a length of time that holds a whole frame after the start-up."""
    try:
        if float(text) >= _SHORTEST_S:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number from {_SHORTEST_S} up, not {text!r}")
