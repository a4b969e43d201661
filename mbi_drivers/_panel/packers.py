"""Chooses the packer, which turns a panel's pixels into an engine's frame, and its levels."""

from array import array

from .. import _load_viper

if False:
    from collections.abc import Sequence

    from .._contracts import Packer, Pixels, Shape


def packer_for(pixels: "Pixels", shape: "Shape", levels: "array[int]") -> "Packer":
    """The fastest packer of RGB565 that runs here."""
    if _load_viper("_panel.viper_packer"):
        from .viper_packer import ViperPacker

        return ViperPacker(pixels, shape, levels)
    try:
        from .ulab_packer import UlabPacker
    except ImportError:
        from .portable_packer import PortablePacker

        return PortablePacker(pixels, shape, levels)
    return UlabPacker(pixels, shape, levels, None)


def preload() -> None:
    """Load the packer's code now. After the large buffers, it would have less room to compile."""
    if not _load_viper("_panel.viper_packer"):
        try:
            from . import ulab_packer  # noqa: F401
        except ImportError:
            from . import portable_packer  # noqa: F401


def levels_of(bits: int, gamma: float, wide: bool) -> "array[int]":
    """The level on the wire of each 8-bit value if `wide`; else of each 5-bit, then 6-bit, one."""
    values: "Sequence[int]" = range(256)
    if not wide:
        values = [33 * five >> 2 for five in range(32)] + [65 * six >> 4 for six in range(64)]
    return array("H", [int((value / 255) ** gamma * ((1 << bits) - 1) + 0.5) for value in values])
