"""Offers a Pico's USB serial port to other programs, such as mpremote, on the loopback address."""

import select
import socket
import threading
from contextlib import contextmanager, suppress


@contextmanager
def serve(pico):
    """Yields the port's name. The Pico runs in a thread: leave it alone until the block ends."""
    chip, done = pico.chip, threading.Event()

    def relay(client):
        while not done.is_set():
            if select.select([client], [], [], 0.001 if chip.mcu.core.waiting else 0)[0]:
                data = client.recv(4096)
                if not data:
                    return
                chip.send(data)
            chip.run_for(200_000)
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
    pico.enter_raw_repl()
