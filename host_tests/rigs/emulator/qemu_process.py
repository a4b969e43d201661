"""A program: qemu_process.py SOCKET LIBRARY GPIOS ARGUMENT... runs lcgamboa/qemu's shared library.

QEMU starts once in a process and never returns, so each board has a process. The machine runs only
while the owner, at the other end of the socket, waits for it. Messages are tuples:

    to the owner    (question, now_ns, printed, writes), with no question when it has stopped
    from the owner  (the name of a method of Machine, its arguments...)

QEMU's pin callbacks know nothing of GPIO 32 and up, or of how PWM and SPI are set. So the pins are
worked out from its trace of register writes, each of which is stamped here with the emulated time.
"""

import ctypes
import os
import sys
from ctypes import CFUNCTYPE, c_char_p, c_int, c_int64, c_size_t, c_uint8, c_uint16, c_void_p
from multiprocessing.connection import Connection

VIRTUAL_CLOCK = 1
HALT_REQUEST = 0x20
SPEECH_NS = 100_000  # the machine stops this soon after it has begun to print
INPUTS_WANTED = -1, -1

_Pin = CFUNCTYPE(None, c_int, c_int)
_Spi = CFUNCTYPE(c_uint8, c_uint8, c_uint16)
_Uart = CFUNCTYPE(None, c_uint8, c_uint8)
_Unused = CFUNCTYPE(c_int)
_Timer = CFUNCTYPE(None, c_void_p)
_Write = CFUNCTYPE(c_size_t, c_void_p, c_void_p, c_size_t)
_ReadRegister = CFUNCTYPE(c_int64, c_void_p, c_int64, c_int)
_WriteRegister = CFUNCTYPE(None, c_void_p, c_int64, c_int64, c_int)


class _RegionOps(ctypes.Structure):
    _fields_ = [("read", _ReadRegister), ("write", _WriteRegister), ("defaults", c_int64 * 16)]


class _Callbacks(ctypes.Structure):
    _fields_ = [
        ("write_pin", _Unused),
        ("dir_pin", _Pin),
        ("i2c_event", _Unused),
        ("spi_event", _Spi),
        ("uart_tx_event", _Uart),
        ("pinmap", ctypes.POINTER(ctypes.c_short)),
        ("rmt_event", _Unused),
    ]


class _Stream(ctypes.Structure):
    _fields_ = [("read", c_void_p), ("write", _Write), ("seek", c_void_p), ("close", c_void_p)]


class Machine:
    def __init__(self, owner, library, gpios, arguments):
        self._owner = owner
        self._printed, self._writes, self._pages = bytearray(), [], ()
        self._regions = []
        self._qemu = qemu = ctypes.CDLL(library)
        # These keep the interpreter's lock, which is quicker.
        self._quick = quick = ctypes.PyDLL(library)
        quick.qemu_clock_get_ns.restype = c_int64
        quick.timer_mod_anticipate_ns.argtypes = c_void_p, c_int64

        unused = _Unused(lambda: 0)
        self._callbacks = _Callbacks(
            unused,
            _Pin(self._on_pin),
            unused,
            _Spi(self._on_spi),
            _Uart(self._on_uart),
            (ctypes.c_short * (gpios + 1))(gpios, *range(gpios)),
            unused,
        )
        qemu.qemu_picsimlab_register_callbacks(ctypes.byref(self._callbacks))
        self._start_with_log_to_us([b"qemu", *map(os.fsencode, arguments)])

        self._timer, self._on_timer = ctypes.create_string_buffer(256), _Timer(self._stop)
        qemu.timer_init_full(self._timer, None, VIRTUAL_CLOCK, 1, 0, self._on_timer, None)
        self._has_stopped = False
        self.run_until(1)
        qemu.qemu_main_loop()

    def trace(self, pages):
        """Report the writes to these 4 KB pages from now on."""
        self._pages = {b"%#x" % (page >> 12) for page in pages}
        self._qemu.trace_enable_events(b"memory_region_ops_write")

    def attach(self, start, size):
        """Ask the owner about each access to these addresses, in place of QEMU's own device."""
        qemu, region = self._qemu, ctypes.create_string_buffer(1024)
        ops = _RegionOps(
            _ReadRegister(lambda _, at, __: self._ask(("read", start, start + at))),
            _WriteRegister(lambda _, at, value, __: self._ask(("write", start, start + at, value))),
        )
        self._regions.append((region, ops))
        qemu.get_system_memory.restype = c_void_p
        memory = c_void_p(qemu.get_system_memory())
        qemu.memory_region_init_io(region, None, ctypes.byref(ops), None, b"owner", c_int64(size))
        qemu.memory_region_add_subregion_overlap(memory, c_int64(start), region, 1)

    def receive(self, data):
        self._qemu.qemu_picsimlab_uart_receive(0, data, len(data))

    def set_pins(self, levels):
        for gpio, level in levels:
            self._quick.qemu_picsimlab_set_pin(gpio + 1, level)
        return 0

    def read_memory(self, address, count):
        data = ctypes.create_string_buffer(count)
        self._qemu.cpu_physical_memory_rw(c_int64(address), data, c_int64(count), False)
        self._owner.send(data.raw)

    def write_memory(self, address, data):
        self._qemu.cpu_physical_memory_rw(c_int64(address), data, c_int64(len(data)), True)

    def withdraw_halt(self):
        """A stall from outside leaves a request that would halt the core again once it ends."""
        self._qemu.qemu_get_cpu.restype = c_void_p
        self._qemu.cpu_reset_interrupt(c_void_p(self._qemu.qemu_get_cpu(0)), HALT_REQUEST)

    def run_until(self, at_ns):
        self._quick.timer_mod_anticipate_ns(self._timer, at_ns)
        return 0

    def answer(self, byte):
        return byte

    def _start_with_log_to_us(self, arguments):
        # QEMU logs to whichever stream is stderr as it starts.
        libc = ctypes.CDLL(None)
        libc.fopencookie.restype = c_void_p
        self._stream = _Stream(write=_Write(self._on_log))
        stderr = c_void_p.in_dll(libc, "stderr")
        real, stderr.value = stderr.value, libc.fopencookie(None, b"w", self._stream)
        libc.setlinebuf(stderr)
        self._arguments = (c_char_p * (len(arguments) + 1))(*arguments)
        self._qemu.qemu_init(len(arguments), self._arguments)
        stderr.value = real

    def _ask(self, question):
        """Report, then obey until a command returns something."""
        try:
            self._owner.send((question, self._now_ns(), self._printed, self._writes))
            self._printed, self._writes = bytearray(), []
            while True:
                name, *arguments = self._owner.recv()
                if (answer := getattr(self, name)(*arguments)) is not None:
                    return answer
        except (EOFError, ConnectionError):
            os._exit(0)

    def _now_ns(self):
        return self._quick.qemu_clock_get_ns(VIRTUAL_CLOCK)

    def _stop(self, _):
        if not self._has_stopped:
            self._has_stopped = True
            # Or else Python would build a state for the CPU's thread anew for each callback.
            ctypes.pythonapi.PyGILState_Ensure()
        self._ask(None)

    def _on_log(self, _, text, size):
        words = ctypes.string_at(text, size).split(b" ", 9)
        # memory_region_ops_write cpu 1 mr 0x55d0 addr 0x3ff44008 value 0x4 size 4 name 'esp32.gpio'
        if words[0] == b"memory_region_ops_write" and words[6][:-3] in self._pages:
            self._writes.append((self._now_ns(), int(words[6], 16), int(words[8], 16)))
        return size

    def _on_pin(self, *event):
        if event == INPUTS_WANTED and self._pages:
            self._ask(("inputs",))

    def _on_spi(self, bus, event):
        return 0 if event & 0xFF else self._ask(("spi", bus, event >> 8))

    def _on_uart(self, port, byte):
        if port == 0:
            if not self._printed:
                self.run_until(self._now_ns() + SPEECH_NS)
            self._printed.append(byte)


if __name__ == "__main__":
    Machine(Connection(int(sys.argv[1])), sys.argv[2], int(sys.argv[3]), sys.argv[4:])
