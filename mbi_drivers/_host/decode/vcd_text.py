"""Turns the text that analysers really write into the strict ASCII that pyvcd reads."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LONGEST_READ = 1 << 16  # a file with no line ends must not be read whole
_VARIABLE = re.compile(r"(\$var\s+\S+\s+\d+\s+\S+\s+)(.+?)(\s+\$end)")
# sigrok-cli mixes these into its VCD: "META samplerate: 1000000" and "A0: -10.0000 V DC".
_SIGROK_ASIDE = re.compile(r"META |FRAME-(BEGIN|END)|[^\s$#][^$#]*: -?(\d+\.?\d*|inf|nan)( |$)")


class VcdText(io.RawIOBase):
    """A byte stream of the same lines, with channel names percent-encoded.

    Users name channels freely ("Channel 0", "/OE µC"); VCD allows one ASCII word.
    """

    def __init__(self, file: io.BufferedReader) -> None:
        self.ends_mid_line = False  # true once a last line with no line end has been handed out
        self.began_with_keyword = False  # as every VCD does
        self._in_header = True
        self._lines = self._clean(
            io.TextIOWrapper(file, _encoding(file.peek(4)[:4]), errors="replace")
        )
        self._rest = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or next(self._lines, b"")
        count = min(len(buffer), len(self._rest))
        buffer[:count] = self._rest[:count]
        self._rest = self._rest[count:]
        return count

    def _clean(self, text: io.TextIOWrapper) -> Iterator[bytes]:
        with text:
            while line := text.readline(_LONGEST_READ):
                if not line.endswith("\n") and len(line) < _LONGEST_READ:
                    self.ends_mid_line = True
                    line = line.removesuffix("\x1a") + "\n"  # DOS's end-of-file mark
                if not line.isascii():
                    line = line.replace("\ufeff", "").replace("\xa0", " ")
                if self._in_header:
                    self.began_with_keyword |= line.lstrip().startswith("$")
                    line = _VARIABLE.sub(lambda var: var[1] + quote(var[2]) + var[3], line)
                    self._in_header = "$enddefinitions" not in line
                if line[0] != "#" and _SIGROK_ASIDE.match(line):
                    line = "\n"
                yield line.encode("ascii", "replace")


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # With no mark, the zero bytes of ASCII characters give UTF-16 away.
    if start[1::2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if start[::2] == b"\0\0" else "utf-8"
