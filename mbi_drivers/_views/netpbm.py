"""Reads binary PBM, PGM and PPM files, whose frames may follow each other.

A frame is a header and then its rows. The header is the kind (P4, P5 or P6), the width, the
height and, but for P4, the highest value. A comment in it may give the frame's time:

    P6
    # duration_ms 100
    64 32
    255
"""

if False:
    from typing import BinaryIO

_SPACE = b" \t\r\n\x0b\x0c"
_DEFAULT_MS = 100


class Frame:
    """The frame whose header is at the file's position. It raises ValueError for a bad one."""

    def __init__(self, file: "BinaryIO") -> None:
        kind = file.read(2)
        if kind in (b"P1", b"P2", b"P3"):
            raise ValueError("it was saved as ASCII; save it as raw, which is also called binary")
        if kind not in (b"P4", b"P5", b"P6"):
            raise ValueError("it is no binary PPM, PGM or PBM; convert it with mbi-drivers picture")
        self._file, self.milliseconds = file, _DEFAULT_MS
        self.width, self.height = self._number(), self._number()
        self.channels = 3 if kind == b"P6" else 1
        self._highest = 1 if kind == b"P4" else self._number()
        self._bits = 1 if kind == b"P4" else 8 if self._highest < 256 else 16
        self._pitch = (self.width * self.channels * self._bits + 7) // 8
        self._start = file.tell()
        self.end = self._start + self._pitch * self.height

    def read(self, out: bytearray, left: int, top: int, width: int, height: int) -> None:
        """Fill `out` with a part of the frame, as `channels` values from 0 to 255 a pixel."""
        first, count = left * self.channels, width * self.channels
        start = self._start + top * self._pitch
        if self._highest == 255 and width == self.width:
            self._read_at(start, out)
        elif self._highest == 255:
            view = memoryview(out)
            for y in range(height):
                self._read_at(start + y * self._pitch + first, view[y * count : (y + 1) * count])
        else:
            row = bytearray(self._pitch)
            for y in range(height):
                self._read_at(start + y * self._pitch, row)
                for at in range(count):
                    out[y * count + at] = self._value(row, first + at)

    def _value(self, row: bytearray, at: int) -> int:
        if self._bits == 1:
            return 0 if row[at >> 3] << (at & 7) & 0x80 else 255  # In a PBM, 1 is black.
        value = row[at] if self._bits == 8 else row[2 * at] << 8 | row[2 * at + 1]
        return min(255, (255 * value + self._highest // 2) // self._highest)

    def _read_at(self, position: int, out: "bytearray | memoryview") -> None:
        self._file.seek(position)
        if self._file.readinto(out) != len(out):  # type: ignore[attr-defined]
            raise ValueError("it is cut short; copy it again")

    def _number(self) -> int:
        """The header's next number. This also reads the one space that follows it."""
        digits = b""
        while len(digits) < 8:
            byte = self._file.read(1)
            if byte.isdigit():
                digits += byte
                continue
            if byte == b"#":
                self._comment()
            elif not byte or byte not in _SPACE:
                break
            if digits:
                if 1 <= int(digits) <= 65535:
                    return int(digits)
                break
        raise ValueError("a frame's header is damaged; convert or copy it again")

    def _comment(self) -> None:
        line = self._file.readline(80)
        words = line.split()
        if len(words) == 2 and words[0] == b"duration_ms" and words[1].isdigit():
            self.milliseconds = int(words[1])
        while line and not line.endswith(b"\n"):
            line = self._file.readline(80)


def at_end(file: "BinaryIO") -> bool:
    """Whether only white space is left. If not, the file is then at the next frame."""
    while True:
        byte = file.read(1)
        if not byte:
            return True
        if byte not in _SPACE:
            file.seek(file.tell() - 1)
            return False
