"""Twins of `Matrix`'s methods in native code, for the calls whose drawing takes least time.

In bytecode, a call with this many arguments takes several times as long as the drawing does.
"""

if False:
    from .._contracts import Given
    from .._viper import micropython
    from .matrix import Matrix


_NUMBERS = 0, 32768, 16  # as objects, since viper will not mix those with its own ints


# A viper function is much quicker to enter than a native one, but takes no keywords.
@micropython.viper
def ink(self, level, a, b, c, d) -> object:  # type: ignore[no-untyped-def]  # noqa: ANN001
    zero, bias, bits = _NUMBERS
    top = self._ink_top
    try:
        if not (a + bias | b + bias | c + bias | d + bias) >> bits and level | zero >= zero:
            return level if level < top else top
    except TypeError:
        pass
    return self._checked_ink(level, a, b, c, d)


@micropython.native
def pixel(self: "Matrix", x: int, y: int, level: "Given" = None) -> "int | None":
    try:
        if level is None:
            level = self._plot(x, y)
            return level if level is None or level < self._top else self._top
        if 0 <= level <= self._top and not self.auto_write:
            return self._plot(x, y, level)
    except Exception:
        pass
    return self._pixel(x, y, level)


@micropython.native
def fill(self: "Matrix", value: int) -> None:
    self._draw_fill(ink(self, value, 0, 0, 0, 0))
    if self.auto_write:
        self.show()


@micropython.native
def hline(self: "Matrix", x: int, y: int, width: int, level: int) -> None:
    self._draw_hline(x, y, width, ink(self, level, x, y, width, 0))
    if self.auto_write:
        self.show()


@micropython.native
def vline(self: "Matrix", x: int, y: int, height: int, level: int) -> None:
    self._draw_vline(x, y, height, ink(self, level, x, y, height, 0))
    if self.auto_write:
        self.show()


@micropython.native
def line(self: "Matrix", x1: int, y1: int, x2: int, y2: int, level: int) -> None:
    self._canvas.line(x1, y1, x2, y2, ink(self, level, x1, y1, x2, y2))
    if self.auto_write:
        self.show()


@micropython.native
def rect(
    self: "Matrix", x: int, y: int, width: int, height: int, level: int, fill: bool = False
) -> None:
    self._canvas.rect(x, y, width, height, ink(self, level, x, y, width, height), 1 if fill else 0)
    if self.auto_write:
        self.show()


@micropython.native
def fill_rect(self: "Matrix", x: int, y: int, width: int, height: int, level: int) -> None:
    self._draw_fill_rect(x, y, width, height, ink(self, level, x, y, width, height))
    if self.auto_write:
        self.show()


@micropython.native
def ellipse(
    self: "Matrix",
    x: int,
    y: int,
    xr: int,
    yr: int,
    level: int,
    fill: bool = False,
    quadrants: int = 15,
) -> None:
    self._canvas.ellipse(x, y, xr, yr, ink(self, level, x, y, xr, yr), 1 if fill else 0, quadrants)
    if self.auto_write:
        self.show()
