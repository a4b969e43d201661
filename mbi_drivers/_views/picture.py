"""A still picture or an animation, streamed from a file."""

from builtins import open  # Named, so that `mbi-drivers run` can give it the board's files.

from .._checks import refusal, whole
from .._drawing.canvas import GS8, RGB565, FrameBuffer
from .netpbm import Frame, at_end

if False:
    from typing import BinaryIO

    from .._contracts import Given


class Picture:
    """A file from `mbi-drivers picture`, or any binary PPM, PGM or PBM. len() counts its frames.

    It holds only the part of one frame that is in view, and opens the file for each draw().
    """

    def __init__(self, path: "Given") -> None:
        if not (isinstance(path, str) or hasattr(path, "__fspath__")):
            raise refusal("path", path, (), "a file's name")
        self._path, self._count = path, 0
        self._next = 0  # where the next frame starts
        self._values = bytearray()
        self._top, self._palette = 255, None
        with open(path, "rb") as file:
            try:
                self._survey(file)
            except ValueError as error:
                raise self._unreadable(error)

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return "<Picture %dx%d frames=%d>" % (self.width, self.height, self._count)

    def draw(self, display: "Given", x: int = 0, y: int = 0, *, show: bool = True) -> float:
        """Draw the next frame and return its seconds. After the last frame comes the first.

        With `show=False` the frame waits for `display.show()`, so that you can draw over it.
        """
        if not (hasattr(display, "blit") and hasattr(display, "refresh_rate")):
            raise refusal("display", display, (), "a Matrix or a Panel")
        x, y = whole("x", x, -65535, 65535), whole("y", y, -65535, 65535)
        left, top = max(x, 0), max(y, 0)
        width = max(0, min(x + self.width, display.width) - left)
        height = max(0, min(y + self.height, display.height) - top)
        frame = self._read(left - x, top - y, width, height)
        if width and height:
            paint = self._paint_matrix if hasattr(display, "sink") else self._paint_panel
            paint(display, frame.channels, left, top, width, height)
        if show:
            display.show()
        return frame.milliseconds / 1000

    def _survey(self, file: "BinaryIO") -> None:
        """Check every frame's header now, so that a damaged file fails before it is shown."""
        size = file.seek(0, 2)
        file.seek(0)
        while not (self._count and at_end(file)):
            frame = Frame(file)
            if not self._count:
                self.width, self.height = frame.width, frame.height
            if (frame.width, frame.height) != (self.width, self.height):
                raise ValueError("its frames differ in size; convert it with mbi-drivers picture")
            if frame.end > size:
                raise ValueError("it is cut short; copy it again")
            self._count += 1
            file.seek(frame.end)

    def _read(self, left: int, top: int, width: int, height: int) -> Frame:
        """Put a part of the next frame in `_values`."""
        with open(self._path, "rb") as file:
            file.seek(self._next)
            if at_end(file):
                file.seek(0)
            try:
                frame = Frame(file)
                size = width * height * frame.channels
                if len(self._values) != size:
                    self._values = bytearray()  # Free the old buffer before making the new one.
                    self._values = bytearray(size)
                if size:
                    frame.read(self._values, left, top, width, height)
            except ValueError as error:
                raise self._unreadable(error)
        self._next = frame.end
        return frame

    def _paint_matrix(
        self, matrix: "Given", channels: int, x: int, y: int, width: int, height: int
    ) -> None:
        grays = self._values
        if channels == 3:
            for at in range(width * height):  # Each gray replaces values that were read already.
                red, green, blue = grays[3 * at], grays[3 * at + 1], grays[3 * at + 2]
                grays[at] = (77 * red + 150 * green + 29 * blue + 128) >> 8
        top = (1 << matrix.bits) - 1
        if top != self._top:
            levels = bytearray([(gray * top + 127) // 255 for gray in range(256)])
            self._top, self._palette = top, FrameBuffer(levels, 256, 1, GS8)
        matrix.blit(FrameBuffer(grays, width, height, GS8), x, y, -1, self._palette)

    def _paint_panel(
        self, panel: "Given", channels: int, x: int, y: int, width: int, height: int
    ) -> None:
        colors = self._values
        if channels == 1:
            colors = bytearray(3 * len(colors))
            for at, gray in enumerate(self._values):
                colors[3 * at] = colors[3 * at + 1] = colors[3 * at + 2] = gray
        if (width, height) == (panel.width, panel.height):
            panel.load(colors)
            return
        # Each RGB565 pixel replaces values that were read already.
        for at in range(width * height):
            red, green, blue = colors[3 * at], colors[3 * at + 1], colors[3 * at + 2]
            colors[2 * at] = (green << 3 & 0xE0) | blue >> 3
            colors[2 * at + 1] = (red & 0xF8) | green >> 5
        panel.blit(FrameBuffer(colors, width, height, RGB565), x, y)

    def _unreadable(self, reason: ValueError) -> ValueError:
        return ValueError("cannot read %s: %s" % (self._path, reason))
