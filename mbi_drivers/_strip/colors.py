"""The slow paths of setting pixels: slices, lists for load(), and colours in unusual forms."""

from array import array

from .. import _load_viper
from .._checks import whole
from .._colors import checked, size_of
from .._slices import locate, values_for
from .encoder import BAD_INPUT

if False:
    from .._contracts import Encoder, Given, Items

_native = _load_viper("_strip.viper_bulk")


def put(strip: "Items", encoder: "Encoder", index: "Given", value: object) -> None:
    where, store, bits = locate(strip, index), encoder.put, encoder.color_bits
    if isinstance(where, int):
        store(where, checked(value, bits))
        return
    colors = values_for(where, value, 3)
    if len(colors) != len(where):  # r, g, b, r, g, b, as PixelBuf takes them
        colors = [colors[at : at + 3] for at in range(0, len(colors), 3)]
    # Undoing is quicker than checking every colour first.
    encoder.check_length()
    before = encoder.colors[:]
    try:
        if not _stored_natively(encoder, where, colors):
            for at, color in zip(where, colors):
                if not store(at, color):
                    store(at, checked(color, bits))
    except Exception:
        encoder.load(before)
        raise


def _stored_natively(encoder: "Encoder", where: range, colors: "list[Given]") -> bool:
    if encoder.wide or not _native or encoder.packs_ahead:
        return False
    try:
        return _native.put_all(encoder.colors, colors, 3 * where.start, 3 * where.step)
    except BAD_INPUT:
        return False


def checked_frame(buffer: "Given", encoder: "Encoder") -> "array[int]":
    size, given = len(encoder.colors), size_of(buffer)
    if given != size:
        message = "load() takes a flat buffer of %d components, r, g, b a pixel, not %r"
        if given is None:
            raise TypeError(message % (size, buffer))
        raise ValueError(message % (size, given))
    top = (1 << encoder.color_bits) - 1
    parts = [whole("a component", part, 0, top) for part in buffer]
    return array("H" if encoder.wide else "B", parts)
