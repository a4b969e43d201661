"""`Matrix.pixel()` in native code: the everyday case here, and the rest in its twin `_pixel`."""

if False:
    from .._contracts import Given
    from .._viper import micropython


@micropython.native
def pixel(self: "Given", x: int, y: int, level: "Given" = None) -> "int | None":
    try:
        if level is None:
            level = self._plot(x, y)
            return level if level is None or level < self._top else self._top
        if 0 <= level <= self._top and not self.auto_write:
            return self._plot(x, y, level)
    except Exception:
        pass
    return self._pixel(x, y, level)
