"""Tells a capture's format from its content."""

import io
import tempfile
from contextlib import ExitStack

from .. import CommandError
from .capture import EXPORT, Capture
from .session import LARGEST_UNPACKED, SessionCapture
from .table import TableCapture
from .text import Damage, Text
from .vcd import VcdCapture

_FOREIGN = {
    b"<SALEAE>": "is Saleae's binary export: export the raw data as CSV",
    b"\x1f\x8b": "is packed with gzip: unpack it, or pipe it in and give - as its name",
    b"\xd0\xcf\x11\xe0": "is a spreadsheet's own file: save it as CSV",
}


def read_capture(
    file: io.BufferedReader, name: str, sample_rate: float | None, cleanup: ExitStack
) -> Capture:
    start = file.peek(8)
    try:
        for mark, advice in _FOREIGN.items():
            if start.startswith(mark):
                raise Damage(advice)
        if start.startswith(b"PK"):
            if file.seekable():
                return SessionCapture(file, name, sample_rate)
            copy = cleanup.enter_context(tempfile.TemporaryFile())
            while more := file.read(1 << 20):
                if copy.tell() + copy.write(more) > LARGEST_UNPACKED:
                    raise Damage(f"is larger than {LARGEST_UNPACKED >> 30} GB")
            return SessionCapture(copy, name, sample_rate)
        text = Text(file)
        if "\0" in text.start[:1000]:
            raise Damage(f"holds no capture: {EXPORT}")
        if text.start.lstrip().startswith("$"):
            return VcdCapture(text, name, sample_rate)
        return TableCapture(text, name, sample_rate)
    except Damage as damage:
        raise CommandError(f"{name} {damage}")
