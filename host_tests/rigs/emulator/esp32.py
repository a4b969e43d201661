"""An ESP32 or ESP32-C3 on lcgamboa/qemu, as its authors ship it, with no network.

Every instruction takes 8 ns. The ESP32's two cores take turns on that one clock, so what one does
delays the other. There is no cache miss and no Wi-Fi. I2S reads as zeros, and the C3's SPI hangs.

Each read of the ESP32's flash makes QEMU translate the firmware afresh, so the files are on a RAM
disk, in the memory of QEMU's own display device. A boot.py on the flash mounts that at /.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import weakref
from pathlib import Path

from .board import CHUNK, Board
from .esp32_pads import LAYOUTS, Esp32Pads
from .flash import fat_drive

_MACHINES = {
    # board: (QEMU's library, where the firmware file goes in the flash)
    "esp32": ("libqemu-xtensa.so", 0x1000),
    "esp32c3": ("libqemu-riscv32.so", 0),
}
_FILES_START, _FLASH_SIZE = 0x20_0000, 0x40_0000
_DISK, DISK_SIZE = 0x2000_0000, 0x10_0000
_SPARE_RAM = _DISK + DISK_SIZE
_STALL_FIRST_CORE = {0x3FF4_8000: 2 << 2, 0x3FF4_80AC: 0x21 << 26}  # in RTC_CNTL

_BYTE_NS = 10e9 / 115_200
_TICK_NS = 10e6  # how often the firmware looks for input
_BURST = 32  # bytes that reach the UART together
_PATIENCE_SECONDS = 600  # of real time, for QEMU's next word

_BOOT_PY = f"""
def mount():
    import uctypes, vfs
    class Disk:
        def readblocks(self, block, data, offset=0):
            data[:] = uctypes.bytearray_at({_DISK} + block * 4096 + offset, len(data))
        def writeblocks(self, block, data, offset=0):
            uctypes.bytearray_at({_DISK} + block * 4096 + offset, len(data))[:] = data
        def ioctl(self, request, block):
            return {DISK_SIZE // 4096} if request == 4 else 4096 if request == 5 else 0
    disk = vfs.VfsLfs2(Disk(), readsize=256, progsize=256)
    vfs.umount("/")
    vfs.mount(disk, "/")
mount()
del mount
"""


class Esp32(Board):
    def __init__(self, target, qemu, filesystem):
        firmware = b"\xff" * _MACHINES[target.board][1] + target.path.read_bytes()
        mounter = fat_drive(_BOOT_PY.encode(), sector=4096, sectors=512)  # littlefs reads far more
        flash = (firmware.ljust(_FILES_START, b"\xff") + mounter).ljust(_FLASH_SIZE, b"\xff")
        super().__init__(target, Qemu(qemu, target.board, flash))
        self.description = f"{target.board.upper().replace('C3', '-C3')}, 8 ns an instruction"
        self.chip.write_memory(_DISK, filesystem)
        if target.board == "esp32":
            self._doze_through_efuse_reads()
        self._read_until(b">>> ")
        self.chip.watch_pins()
        self.enter_raw_repl()

    def close(self):
        self.chip.close()

    def _doze_through_efuse_reads(self):
        """The ROM polls for three times 100 ms, which is slow to emulate: stall it instead."""
        for _ in range(3):
            self.chip.run_for(0.2e6)
            self.chip.stall(True)
            self.chip.run_for(100e6)
            self.chip.stall(False)

    def _make_buffer(self):
        self.run(f"_buffer = __import__('uctypes').bytearray_at({_SPARE_RAM}, {CHUNK})")
        return _SPARE_RAM


class Qemu:
    """The chip, in a process of its own: see qemu_process.py."""

    def __init__(self, folder, board, flash):
        self.wiring = Esp32Pads(LAYOUTS[board])
        self.received = bytearray()
        self._to_send = bytearray()
        self._devices = {}
        self._line_free_ns = self._spoke_ns = self._qemu_ns = 0
        scratch = tempfile.TemporaryDirectory()
        image = Path(scratch.name, "flash.bin")
        image.write_bytes(flash)
        self._connection, theirs = multiprocessing.Pipe()
        program = Path(__file__).with_name("qemu_process.py")
        command = [sys.executable, "-I", "-S", program, theirs.fileno()]
        command += [folder / _MACHINES[board][0], len(self.wiring.levels)]
        command += ["-M", f"{board}-picsimlab", "-drive", f"file={image},if=mtd,format=raw"]
        command += ["-icount", "shift=3,sleep=off", "-nic", "none", "-display", "none"]
        command += ["-monitor", "none", "-serial", f"file:{os.devnull}"]  # "null" mutes the UART
        for roms in folder / "fw", folder.parent / "pc-bios":  # in PICSimLab, or in a source tree
            command += ["-L", roms]
        with theirs:
            process = subprocess.Popen(
                list(map(str, command)), stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()]
            )
        self.close = weakref.finalize(self, _end, process, scratch)
        self._wait()

    @property
    def now_ns(self):
        return self._qemu_ns + self.wiring.spi_ns

    def watch_pins(self):
        self._connection.send(("trace", self.wiring.pages))

    def attach(self, address, size, device):
        """Have `device.read(address)` and `device.write(address, value)` serve those registers."""
        self._devices[address] = device
        self._connection.send(("attach", address, size))

    def read_memory(self, address, count):
        self._connection.send(("read_memory", address, count))
        return self._connection.recv()

    def write_memory(self, address, data):
        self._connection.send(("write_memory", address, bytes(data)))

    def stall(self, stalled):
        """Hold the ESP32's first core still, or let it go."""
        for address, value in _STALL_FIRST_CORE.items():
            self.write_memory(address, (value * stalled).to_bytes(4, "little"))
        self._connection.send(("withdraw_halt",))

    def send(self, data):
        self._to_send += data

    def run_for(self, nanoseconds, until=lambda: False):
        """Run until `until()`, which is asked whenever the serial port speaks, or time is up."""
        end = self.now_ns + round(nanoseconds)
        while not until() and self.now_ns < end:
            if self._to_send and self.now_ns >= self._line_free_ns:
                burst = bytes(self._to_send[:_BURST])
                del self._to_send[:_BURST]
                self._connection.send(("receive", burst))
                self._line_free_ns = self.now_ns + round(len(burst) * _BYTE_NS)
            stop = min(end, self._line_free_ns) if self._to_send else end
            self._connection.send(("run_until", stop - self.wiring.spi_ns))
            self._wait()
        return bool(until())

    def run_briefly(self):
        """One turn of a relay to the serial port; returns the seconds that it may now rest."""
        self.run_for(_TICK_NS, lambda: self.received)
        if self.received or self._to_send:
            self._spoke_ns = self.now_ns
        return _TICK_NS / 1e9 if self.now_ns - self._spoke_ns > 3 * _TICK_NS else 0

    def _wait(self):
        """Follow the machine, and answer its questions, until it stops."""
        while True:
            if not self._connection.poll(_PATIENCE_SECONDS):
                raise TimeoutError("QEMU hangs")
            question, self._qemu_ns, printed, writes = self._connection.recv()
            self.received += printed
            self.wiring.follow(writes, self._qemu_ns)
            if question is None:
                return
            if question[0] == "spi":
                self._connection.send(("answer", self.wiring.transfer(*question[1:])))
            elif question[0] in ("read", "write"):
                action, start, *details = question
                answer = getattr(self._devices[start], action)(*details)
                self._connection.send(("answer", answer or 0))
            else:
                self._connection.send(("set_pins", self.wiring.sample_inputs()))


def _end(process, scratch):
    process.kill()
    process.wait()
    scratch.cleanup()
