"""A booted board, driven through its raw REPL."""

import textwrap
from functools import partial
from pathlib import PurePosixPath

_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
CHUNK = 16_384


class BoardError(Exception):
    """The board's traceback; `printed` is what the program wrote before it."""

    def __init__(self, traceback, printed):
        super().__init__(traceback)
        self.printed = printed


class Pads:
    """A chip's pins, as the outside sees them."""

    def __init__(self, count):
        self.levels = [None] * count  # None: not driven
        self.watchers = [[] for _ in range(count)]  # each called with (level, at_ns)
        self.inputs = {}  # GPIO number: a function of at_ns that gives the level

    def change(self, gpio, level, at_ns):
        if level != self.levels[gpio]:
            self.levels[gpio] = level
            for watcher in self.watchers[gpio]:
                watcher(level, at_ns)


class Board:
    """Time passes only inside these methods. Every time and timeout is emulated time."""

    def __init__(self, target, chip):
        self.target, self.firmware, self.chip = target, target.firmware, chip
        self._busy = False
        self._benches = []

    @property
    def now_ns(self):
        return self.chip.now_ns

    def read_memory(self, address, count):
        """Bytes of RAM, as DMA would read them."""
        return self.chip.read_memory(address, count)

    def close(self):
        """Switch the board off, and free its emulator."""

    def run(self, code, timeout=10.0):
        """Run `code` to its end and return what it printed. Its globals stay for the next."""
        self.start(code)
        return self.finish(timeout)

    def start(self, code):
        """Begin `code`; follow with sleep(), wait_for(), interrupt() or finish()."""
        self.chip.send(textwrap.dedent(code).encode() + b"\n\x04")
        self._read_until(b"OK")
        self._busy = True

    def wait_for(self, text, timeout=10.0):
        """Run until the program has printed `text`; returns its output up to and with that."""
        received, wanted = self.chip.received, text.encode()
        self.chip.run_for(timeout * 1e9, lambda: wanted in received or b"\x04" in received)
        if wanted not in received and b"\x04" in received:
            raise BoardError(f"the program ended without printing {text!r}", self.finish())
        return _text(self._read_until(wanted, 0)) + text

    def finish(self, timeout=10.0):
        printed = _text(self._read_until(b"\x04", timeout))
        traceback = _text(self._read_until(b"\x04>"))
        self._busy = False
        if traceback:
            raise BoardError(traceback, printed)
        return printed

    def interrupt(self, timeout=10.0):
        """Ctrl-C the program that start() began; returns its output. Other errors raise."""
        self.chip.send(b"\x03")
        try:
            return self.finish(timeout)
        except BoardError as error:
            if "KeyboardInterrupt" not in str(error):
                raise
            return error.printed

    def sleep(self, seconds):
        """Let time pass, at the prompt or in a started program."""
        self._pass_time(seconds * 1e9)
        self._advance_benches()

    def soft_reset(self):
        self.chip.send(b"\x04")
        self._read_until(b"soft reboot")
        self._read_until(_RAW_PROMPT)

    def put(self, files):
        """Write {path: bytes} to the board's filesystem, making folders as needed."""
        folders = {str(folder) for path in files for folder in PurePosixPath(path).parents}
        # The bytes go straight into a buffer in RAM: the REPL is far slower.
        address = self._make_buffer()
        self.run(f"""
            import os
            _name = _file = None
            for _name in {sorted(folders - {".", "/"})}:
                try:
                    os.mkdir(_name)
                except OSError:
                    pass
        """)
        for path, data in files.items():
            for start in range(0, len(data) or 1, CHUNK):
                chunk = data[start : start + CHUNK]
                self.chip.write_memory(address, chunk)
                self.run(
                    f"with open({path!r}, {'ab' if start else 'wb'!r}) as _file:\n"
                    f" _file.write(memoryview(_buffer)[:{len(chunk)}])"
                )
        self.run("os.sync(); del _buffer, _name, _file, os")

    def wire(self, bench, outputs, inputs=()):
        """Join GPIOs to the bench's nets of the same number, or as {GPIO: net}.

        From here on the bench keeps the board's time.
        """
        wiring = self.chip.wiring
        bench.advance_to(self.now_ns)
        self._benches.append(bench)
        for gpio, net in _nets(outputs):
            bench.drive(net, wiring.levels[gpio])
            wiring.watchers[gpio].append(partial(bench.drive, net))
        for gpio, net in _nets(inputs):
            wiring.inputs[gpio] = partial(_sample, bench, net)

    def unwire(self):
        """Take every bench and recorder off the pins."""
        self._benches.clear()
        self.chip.wiring.inputs.clear()
        for watchers in self.chip.wiring.watchers:
            watchers.clear()

    def level(self, gpio):
        """0 or 1, or None while the board does not drive that pin."""
        return self.chip.wiring.levels[gpio]

    def record(self, gpio):
        """A list that gains (at_ns, level) whenever that pin changes."""
        changes = []
        self.chip.wiring.watchers[gpio].append(lambda level, at_ns: changes.append((at_ns, level)))
        return changes

    def _make_buffer(self):
        """Give the board a global `_buffer` of CHUNK bytes; returns its address."""
        raise NotImplementedError

    def _pass_time(self, nanoseconds):
        self.chip.run_for(nanoseconds)

    def _advance_benches(self):
        for bench in self._benches:
            bench.advance_to(self.now_ns)

    def enter_raw_repl(self):
        self._busy = False
        # What is sent before the firmware listens is lost, or taken as "press any key".
        for _ in range(100):
            self.chip.send(b"\r\x01")
            if self.chip.run_for(0.05e9, lambda: _RAW_PROMPT in self.chip.received):
                break
        self.chip.send(b"print('in' + 'step')\x04")
        self._read_until(b"instep\r\n\x04\x04>")

    def _read_until(self, ending, timeout=10.0):
        received = self.chip.received
        if not self.chip.run_for(timeout * 1e9, lambda: ending in received):
            raise TimeoutError(f"no {ending!r} in {timeout} emulated s, after {bytes(received)!r}")
        self._advance_benches()
        before = received[: received.index(ending)]
        del received[: len(before) + len(ending)]
        return before


def _nets(pins):
    return pins.items() if isinstance(pins, dict) else zip(pins, pins)


def _sample(bench, net, at_ns):
    bench.advance_to(at_ns)
    return bench._net(net).sample()  # unlike level(), this reports a read that comes too early


def _text(data):
    return data.decode(errors="replace").replace("\r\n", "\n")
