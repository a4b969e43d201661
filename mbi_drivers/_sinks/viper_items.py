"""The twin of `Sink.__setitem__` in native code, which also takes a list for a slice."""

if False:
    from .._contracts import Given
    from .._viper import micropython
    from .sink import Sink


@micropython.native
def set_item(self: "Sink", index: "Given", value: "Given") -> None:
    try:
        if type(value) is list:
            _set_list(self._settable, self._indices[index], value)
        elif value == 1:
            self._settable[~(index >> 3)] |= 1 << (index & 7)
        elif value == 0:
            self._settable[~(index >> 3)] &= ~(1 << (index & 7))
        else:
            raise ValueError
    except Exception:
        self._set(index, value)
    if self.auto_write:
        self.show()


@micropython.native
def _set_list(frame: bytearray, where: range, bits: "list[Given]") -> None:
    """If anything is wrong, it raises before it has changed the frame."""
    every, at, step = 0, where.start, where.step
    for bit in bits:
        every |= bit
    if every >> 1 or len(bits) != len(where):
        raise ValueError
    for bit in bits:
        if bit:
            frame[~(at >> 3)] |= 1 << (at & 7)
        else:
            frame[~(at >> 3)] &= ~(1 << (at & 7))
        at += step
