"""A Raspberry Pi Pico 2, on its ARM cores, in rp2350js.

rp2350_mends.js mends that where it differs from the RP2350 in a way that the drivers would feel.
Left as they are: the system clock is always 150 MHz, an instruction's cycles are estimates, flash
has no cache misses, DMA takes no bus time, and hardware SPI moves no pin.
"""

import json
import subprocess
import weakref
from pathlib import Path

from .board import CHUNK, Board, Pads

VERSION = "2.0.1"  # of rp2350js: the mends reach into its private parts
FILES_SIZE = 0x30_0000
_FILES_ADDRESS = 0x1010_0000
_GPIOS = 30
_LEVELS = 0, 1, None


class Pico2(Board):
    description = "Pico 2 at 150 MHz"
    system_hz = 150_000_000

    def __init__(self, target, node, package, filesystem):
        found = json.loads((package / "package.json").read_text(encoding="utf-8"))["version"]
        if found != VERSION:
            raise ValueError(f"{package} holds rp2350js {found}; install rp2350js@{VERSION}")
        super().__init__(target, Rp2350(node, package, target.path))
        self.chip.write_memory(_FILES_ADDRESS, filesystem.rstrip(b"\xff"))
        if not self.chip.run_for(10e9, self.chip.is_connected):
            raise TimeoutError(f"{target.path} did not start; is it MicroPython for the Pico 2?")
        self.enter_raw_repl()

    def close(self):
        self.chip.close()

    def _make_buffer(self):
        program = f"_buffer = bytearray({CHUNK}); print(__import__('uctypes').addressof(_buffer))"
        return int(self.run(program))


class Rp2350:
    """The chip, in a process of its own: see rp2350_process.js."""

    def __init__(self, node, package, uf2):
        self.wiring = Pads(_GPIOS)
        self.received = bytearray()
        self.now_ns = 0
        self._asleep = False
        command = [node, Path(__file__).with_name("rp2350_process.js"), package, uf2]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.close = weakref.finalize(self, _end, self._process)

    def is_connected(self):
        return self._call("isConnected")

    def running_machines(self):
        return self._call("runningMachines")

    def read_memory(self, address, count):
        return bytes.fromhex(self._call("read", address, count))

    def write_memory(self, address, data):
        self._call("write", address, data.hex())

    def send(self, data):
        self._call("send", data.hex())

    def run_for(self, nanoseconds, until=lambda: False):
        """Run until `until()`, which is asked whenever the serial port speaks, or time is up."""
        end = self.now_ns + round(nanoseconds)
        self._call("setHasInputs", bool(self.wiring.inputs))
        while not until() and self.now_ns < end:
            self._asleep = self._call("runUntil", end)
        return bool(until())

    def run_briefly(self):
        """One turn of a relay to the serial port; returns the seconds that it may now rest."""
        self.run_for(200_000)
        return 0.001 if self._asleep else 0

    def _call(self, *message):
        """Give a command, and follow the pins until its result comes."""
        wiring, process = self.wiring, self._process
        while True:
            process.stdin.write(json.dumps(message).encode() + b"\n")
            process.stdin.flush()
            line = process.stdout.readline()
            if not line:
                raise RuntimeError("rp2350js has stopped: its error is on stderr")
            report = json.loads(line)
            self.now_ns = report["ns"]
            self.received += bytes(report["printed"])
            numbers = iter(report["changes"])
            for gpio, level, at_ns in zip(numbers, numbers, numbers):
                wiring.change(gpio, _LEVELS[level], at_ns)
            if not report.get("wantsInputs"):
                return report.get("result")
            message = [
                (gpio, sample(self.now_ns))
                for gpio, sample in wiring.inputs.items()
                if wiring.levels[gpio] is None
            ]


def _end(process):
    process.kill()
    process.communicate()
