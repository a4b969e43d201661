"""A board for tests that must run without firmware: MicroPython's unix port behind a terminal."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from mpremote.transport_serial import SerialTransport

from rigs.emulator.firmware import unix_micropython


@contextmanager
def unix_board(blocks=352):
    """Yields the name of its serial port. Its disk is littlefs in RAM, in blocks of 4 KB."""
    micropython = unix_micropython()
    if micropython is None:
        pytest.skip("needs MicroPython's unix port")
    import tty

    board_end, host_end = os.openpty()
    tty.setraw(host_end)
    program = Path(__file__).with_name("raw_repl.py")
    command = [micropython, "-X", "heapsize=8M", program, str(blocks)]
    process = subprocess.Popen(command, stdin=board_end, stdout=board_end)
    try:
        yield os.ttyname(host_end)
    finally:
        process.kill()
        process.wait()
        os.close(board_end)
        os.close(host_end)


def run_on(port, code):
    """What `code` prints on the board, after a soft reset."""
    transport = SerialTransport(port)
    try:
        transport.enter_raw_repl()
        return transport.exec(code).decode().strip()
    finally:
        transport.exit_raw_repl()
        transport.close()
