"""Reads a text file in any encoding as blocks of whole lines, in flat memory."""

import codecs
import io
import re
import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any

LONGEST_LINE = 1 << 20
LONGEST_WORD = 1 << 17  # also the csv module's limit on a cell
_BLOCK = 1 << 16

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# sigrok-cli mixes these into its output: "META samplerate: 1000000" and "A0: -10.0000 V DC".
_SIGROK_ASIDE = re.compile(
    r'^(META .*|FRAME-(BEGIN|END)|[^\s$#;"][^$#\n]{0,80}: -?(\d+\.\d*|inf|nan)( [^$\n]*)?)$',
    re.MULTILINE,
)


def _as_cp1252(error: Any) -> tuple[str, int]:
    """Bytes that are not UTF-8 were most likely saved by Windows."""
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as-cp1252", _as_cp1252)


class Damage(Exception):
    """Reading cannot go on. The message follows the file's name."""


class Text:
    """`start` is the first block, and `blocks` has them all. Each ends in a line feed."""

    def __init__(self, file: io.BufferedReader) -> None:
        self.first_line = 1  # the number of the line that the latest block starts with
        self.ends_mid_line = False  # true once a last line with no line end has been handed out
        self.stated_rate: float | None = None
        blocks = self._read(io.TextIOWrapper(file, _encoding(file.peek(4)[:4]), "as-cp1252"))
        self.start = next(blocks, "")
        self.blocks = chain([self.start], blocks)

    def damage(self, line: int, reason: str) -> Damage:
        if self.ends_mid_line:
            return Damage("is cut off in its last line")
        return Damage(f"is damaged at line {line}: {reason}")

    def _read(self, text: io.TextIOWrapper) -> Iterator[str]:
        rest = ""
        with text:
            while more := text.read(_BLOCK):
                if len(rest) + len(more) > LONGEST_WORD:
                    self._check_length(rest, more.partition("\n")[0])
                lines, line_end, rest = (rest + more).rpartition("\n")
                if line_end:
                    yield self._clean(lines + line_end)
                    self.first_line += lines.count("\n") + 1
        if rest := rest.removesuffix("\x1a"):  # DOS's end-of-file mark
            self.ends_mid_line = True
            yield self._clean(rest + "\n")

    def _check_length(self, start: str, more: str) -> None:
        """Limit the line and the word that continue from one block into the next."""
        where = f"characters at line {self.first_line}, which no analyser writes"
        if len(start) + len(more) > LONGEST_LINE:
            raise Damage(f"has a line of more than {LONGEST_LINE:,} {where}")
        if len(f"{start}.".rsplit(None, 1)[-1] + f".{more}".split(None, 1)[0]) - 2 > LONGEST_WORD:
            raise Damage(f"has a word of more than {LONGEST_WORD:,} {where}")

    def _clean(self, block: str) -> str:
        if not block.isascii():
            block = re.sub("[\ufeff\u200b]", "", block).replace("\xa0", " ").replace("\u2212", "-")
        if ": " in block or "FRAME-" in block:
            if stated := re.search(r"^META samplerate: ([1-9]\d{0,14})$", block, re.MULTILINE):
                self.stated_rate = float(stated[1])
            block = _SIGROK_ASIDE.sub("", block)
        return block


def quoted(text: str) -> str:
    """A piece of the file, short enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def printable_line(text: str) -> str:
    """`text` with its control codes and line ends spelled out, in what stdout can encode."""
    shown = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
    encoding = sys.stdout.encoding or "utf-8"
    return shown.encode(encoding, "backslashreplace").decode(encoding)


def plain_name(name: str) -> str:
    """The name in lower case, without its punctuation."""
    return re.sub(r"[\W_]", "", name).lower()


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # With no byte-order mark, UTF-16 shows as a zero byte beside each ASCII character.
    if start[1::2] == b"\0\0":
        return "utf-16-le"
    return "utf-16-be" if start[::2] == b"\0\0" else "utf-8"
