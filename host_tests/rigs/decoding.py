"""Runs `mbi-drivers decode` on a capture's content."""

import io
import re
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace

from mbi_drivers._host.cli import main


class Terminal(io.StringIO):
    encoding = "utf-8"

    def isatty(self):
        return True


def decode(content, chip="MBI5025", *options, stream=io.StringIO):
    """The file's name has no suffix, so only its content can tell its format."""
    with (
        tempfile.TemporaryDirectory() as folder,
        redirect_stdout(stream()) as out,
        redirect_stderr(stream()) as err,
    ):
        path = Path(folder, "capture")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(["decode", str(path), *(["--chip", chip] if chip else []), *options])
    events = re.findall(r"^ *(-?[\d.]+) us  (.*)", out.getvalue(), re.MULTILINE)
    frames = [event for event in events if not event[1].startswith(("VIOLATION", "skipped"))]
    return SimpleNamespace(
        status=status,
        out=out.getvalue(),
        err=err.getvalue(),
        frames=[text for _, text in frames],
        times_us=[float(time) for time, _ in frames],
        violations=set(re.findall(r"VIOLATION ([\w-]+):", out.getvalue())),
    )
