"""Shows what the virtual chips light: in the terminal, and as a GIF."""

import argparse

from .camera import FRAME_MS


def seconds_argument(text: str) -> float:
    """For argparse: a length of time that holds at least one frame."""
    try:
        if float(text) >= FRAME_MS / 1000:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a number from {FRAME_MS / 1000} up, not {text!r}")
