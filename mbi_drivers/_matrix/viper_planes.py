"""The twins in native code of `planes.pack` and of `SinkDisplay.__setitem__`."""

if False:
    from .._contracts import Given
    from .._viper import micropython, ptr8, ptr16
    from .sink_display import SinkDisplay


@micropython.native
def set_item(self: "SinkDisplay", index: "Given", level: "Given") -> None:
    try:
        if type(level) is list:
            _set_list(self._frame, self._indices[index], level, self._top)
        elif 0 <= level <= self._top:
            self._frame[self._indices[index]] = level
        else:
            raise ValueError
    except Exception:
        self._set(index, level)
    if self.auto_write:
        self.show()


@micropython.native
def _set_list(frame: "Given", where: range, levels: "list[Given]", top: int) -> None:
    """If anything is wrong, it raises before it has changed the frame. `top` is all ones."""
    every, at, step = 0, where.start, where.step
    for level in levels:
        every |= level
    if not 0 <= every <= top or len(levels) != len(where):
        raise ValueError
    for level in levels:
        frame[at] = level
        at += step


@micropython.viper
def pack(levels: ptr8, sources: ptr16, out: ptr8, curve: ptr16, shape: ptr16) -> object:
    bits = shape[2]
    stride = shape[3]
    wide = shape[4]
    top = shape[5]
    curved = shape[6]
    for row in range(shape[0]):
        for byte in range(shape[1]):
            low = 0
            middle = 0
            high = 0
            for channel in range(8):
                level = ptr16(levels)[sources[channel]] if wide else levels[sources[channel]]
                if level > top:
                    level = top
                if curved:
                    level = curve[level]
                # The product moves each of four bits to a byte of its own.
                low = low << 1 | (level & 15) * 0x204081 & 0x1010101
                middle = middle << 1 | (level >> 4 & 15) * 0x204081 & 0x1010101
                if wide:
                    high = high << 1 | (level >> 8) * 0x204081 & 0x1010101
            sources = ptr16(int(sources) + 16)
            at = row * bits * stride + byte
            for plane in range(bits):
                if plane == 4:
                    low = middle
                elif plane == 8:
                    low = high
                out[at] = low
                low >>= 8
                at += stride
    return None
