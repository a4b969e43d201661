"""sigrok's .sr: a zip archive with a `metadata` file and every sample in chunks."""

import configparser
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import IO

from .capture import EXPORT, Capture, Channel, Sample
from .sampling import stated_rate
from .text import LONGEST_LINE, Damage

LARGEST_UNPACKED = 1 << 34
_WIDEST_SAMPLE = 128  # bytes
_BLOCK = 1 << 16  # samples
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_NOT_ZERO = bytes([0] + [1] * 255)


class SessionCapture(Capture):
    def __init__(self, file: IO[bytes], name: str, sample_rate: float | None) -> None:
        super().__init__(name, sample_rate)
        try:
            self._archive = zipfile.ZipFile(file)
            device = self._read_metadata()
            self._width = int(device.get("unitsize", "1"))
        except (*_ZIP_ERRORS, configparser.Error):
            raise Damage("is a damaged or cut-off archive: save it again")
        if not 1 <= self._width <= _WIDEST_SAMPLE:
            raise Damage(f"has samples of {self._width} bytes, not of 1 to {_WIDEST_SAMPLE}")
        for bit in range(8 * self._width):
            if probe := device.get(f"probe{bit + 1}", "").replace("\\s", " ").strip():
                self.channels.append(Channel(probe, f"{probe}.{bit}", str(bit)))
        chunk_name = re.compile(re.escape(device["capturefile"]) + r"(?:-(\d{1,12}))?")
        numbered = {
            int(match[1] or 0): member
            for member in self._archive.infolist()
            if (match := chunk_name.fullmatch(member.filename))
        }
        self._chunks = [numbered[number] for number in sorted(numbered)]
        if len(numbered) < max(numbered, default=0):
            raise Damage("lacks some of its samples: save it again")
        self._size, self._done = sum(chunk.file_size for chunk in self._chunks), 0
        if self._size > LARGEST_UNPACKED:
            raise Damage(f"unpacks to more than {LARGEST_UNPACKED >> 30} GB: save a part of it")
        self.stated_rate = stated_rate("^", device.get("samplerate", ""))
        self.sample_rate = sample_rate or self.stated_rate
        self.tick_ns = 1e9 / self._need_rate("states no sample rate")

    def share_read(self) -> float:
        return self._done / (self._size or 1)

    def _read_metadata(self) -> configparser.SectionProxy:
        names = self._archive.namelist()
        if "metadata" not in names:
            if "meta.json" in names:
                raise Damage("is a Saleae session: in Logic 2, export the raw data as CSV")
            if "[Content_Types].xml" in names or "content.xml" in names:
                raise Damage("is a spreadsheet's own file: save it as CSV")
            raise Damage(f"is an archive, but not sigrok's: unpack it, or {EXPORT}")
        with self._open(self._archive.getinfo("metadata")) as file:
            text = file.read(LONGEST_LINE + 1)
        if len(text) > LONGEST_LINE:
            raise Damage(f"has more than {LONGEST_LINE:,} bytes of metadata")
        metadata = configparser.ConfigParser(interpolation=None, strict=False, delimiters=["="])
        metadata.read_string(text.decode(errors="replace"))
        for section in metadata.values():
            if "capturefile" in section:
                return section
        raise Damage("holds no digital channel")

    def _open(self, member: zipfile.ZipInfo) -> IO[bytes]:
        # zipfile unpacks the other methods with no bound on memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Damage("is packed in a way that sigrok does not use: save it again")
        return self._archive.open(member)

    def _blocks(self) -> Iterator[bytes]:
        """Whole samples, though a chunk may end inside one."""
        rest = b""
        try:
            for chunk in self._chunks:
                with self._open(chunk) as file:
                    while more := file.read(_BLOCK * self._width):
                        self._done += len(more)
                        block = rest + more
                        whole = len(block) - len(block) % self._width
                        rest = block[whole:]
                        if whole:
                            yield block[:whole]
        except _ZIP_ERRORS:
            raise Damage(f"is damaged in {chunk.filename}")

    def _read(self, codes: Sequence[str], levels: int) -> Iterator[Sample]:
        bits, width = [int(code) for code in codes], self._width
        wanted = sum(1 << bit for bit in bits).to_bytes(width, "little")
        mask = int.from_bytes(wanted * (_BLOCK + 1), "little")

        @cache
        def levels_of(sample: bytes) -> int:
            word = int.from_bytes(sample, "little")
            return sum((word >> bit & 1) << place for place, bit in enumerate(bits))

        count, last = 0, b""
        for block in self._blocks():
            size = len(block)
            if block != last * (size // width):
                # Most samples repeat the one before. One long XOR finds the rest quickly.
                now = int.from_bytes(block, "little") & mask
                before = now << 8 * width | int.from_bytes(last, "little") & mask
                changed = (now ^ before).to_bytes(size + width, "little").translate(_NOT_ZERO)
                masked = now.to_bytes(size, "little")
                at = changed.find(1, 0, size) if count else 0
                while at >= 0:
                    index = at // width
                    end = (index + 1) * width
                    levels = levels_of(masked[end - width : end])
                    yield count + index, levels
                    at = changed.find(1, end, size)
            count, last = count + size // width, block[-width:]
            yield count - 1, levels  # so that a long quiet stretch still shows progress
