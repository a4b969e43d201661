"""Offers a board's serial port to other programs, such as mpremote, on the loopback address."""

import select
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path


def tool(*arguments):
    """Runs `python -m ...` apart, so that it shares no interpreter's lock with the emulator."""
    command = [sys.executable, "-m", *map(str, arguments)]
    return subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)


@contextmanager
def serve(board):
    """Yields the port's name. The board runs in a thread: leave it until the block ends."""
    chip, done = board.chip, threading.Event()

    def relay(client):
        rest = 0
        while not done.is_set():
            if select.select([client], [], [], rest)[0]:
                data = client.recv(4096)
                if not data:
                    return
                chip.send(data)
            rest = chip.run_briefly()
            client.sendall(chip.received)
            chip.received.clear()

    def accept(server):
        while not done.is_set():
            if select.select([server], [], [], 0.02)[0]:
                with server.accept()[0] as client, suppress(ConnectionError):
                    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    relay(client)

    chip.send(b"\x02")  # a board that was just plugged in is at its ordinary prompt
    with socket.create_server(("127.0.0.1", 0)) as server:
        thread = threading.Thread(target=accept, args=(server,))
        thread.start()
        try:
            yield f"socket://127.0.0.1:{server.getsockname()[1]}"
        finally:
            done.set()
            thread.join()
    board.enter_raw_repl()
