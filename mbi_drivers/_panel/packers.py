"""Picks what turns a panel's pixels into an engine's frame; see `_contracts.Packer`."""

from array import array

from .. import _load, _load_viper

if False:
    from .._contracts import Given, Packer, Shape

SET_UP_ONLY = True


def packer_for(colors: bytearray, shape: "Shape", shallow: "Packer | None" = None) -> "Packer":
    """The fastest that runs here: for RGB565, or given that one's, for three bytes a pixel."""
    deep = shallow is not None
    levels = levels_of(shape, deep)
    loops = _load_viper("_panel.viper_deep" if deep else "_panel.viper_pack")
    if loops:
        passes = _load("_panel.viper_passes").passes(shape, levels, deep)
        return _load("_panel.viper_packer").ViperPacker(colors, shape, levels, loops, passes)
    ulab = _ulab()
    if ulab:
        return ulab.UlabPacker(colors, shape, levels, shallow)
    return _load("_panel.portable_packer").PortablePacker(colors, shape, levels, deep)


def preload() -> None:
    """Code that loads after the large buffers has less room to compile, and splits the heap."""
    if _load_viper("_panel.viper_pack"):
        _load("_panel.viper_packer")
    else:
        _ulab()


def _ulab() -> "Given":
    try:
        return _load("_panel.ulab_packer")
    except ImportError:
        return None


def levels_of(shape: "Shape", deep: bool) -> "array[int]":
    """The level on the wire of each 8-bit value; or of each 5-bit one and then each 6-bit one."""
    values: "Given" = range(256)
    if not deep:  # as a deep frame widens them
        values = [33 * five >> 2 for five in range(32)] + [65 * six >> 4 for six in range(64)]
    top, gamma = (1 << shape.bits) - 1, shape.gamma
    return array("H", [int((value / 255) ** gamma * top + 0.5) for value in values])
