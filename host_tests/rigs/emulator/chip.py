"""The RP2040, run in the caller's thread, with its USB serial port."""

from rp2040py.boards import build_rp2040
from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.device.load_flash import load_uf2
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS, RAM_START_ADDRESS
from rp2040py.peripherals.dma import CHAN_ABORT
from rp2040py.peripherals.usb import MAIN_CTRL
from rp2040py.peripherals.vreg_and_chip_reset import HAD_PSM_RESTART
from rp2040py.usb.cdc import USBCDC
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from .flash import speed_up_writes
from .pio import PacedPIO
from .wiring import Wiring

WAKE_CHECK_NS = 20_000
BOOT_TIMER_READ_NS = 20_000


class Chip:
    def __init__(self, uf2, mend_pio=True):
        self.mcu = mcu = build_rp2040("pico")
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        # rp2040py's run loop reads `rp2040`, `clock` and `stopped` from the chip's owner.
        mcu.simulator = self
        self.rp2040, self.clock, self.stopped = mcu, mcu.clock, False
        mcu.load_bootrom(BOOTROM_B1)
        load_uf2(uf2, mcu)
        speed_up_writes(mcu)
        self.wiring = Wiring(mcu)
        for pio in mcu.pio if mend_pio else ():
            PacedPIO(mcu, pio, self.wiring.sample_inputs)
        self._mend_dma()

        self.received = bytearray()
        self.connected = False
        self._to_send = bytearray()
        self._waiting_read = None
        self._attach_usb()

        self._deadline = self.clock.create_alarm(self._stop)
        self._wake_check = self.clock.create_alarm(self._wake_for_pending_interrupt)
        self._wake_check.schedule(WAKE_CHECK_NS)
        self._dozing = False

    @property
    def now_ns(self):
        return round(self.clock.nanos)

    def running_machines(self):
        return sum(machine.enabled for pio in self.mcu.pio for machine in pio.machines)

    def read_memory(self, address, count):
        return bytes(map(self.mcu.read_uint8, range(address, address + count)))

    def write_memory(self, address, data):
        start = address - RAM_START_ADDRESS
        self.mcu.sram[start : start + len(data)] = data

    def run_briefly(self):
        """One turn of a relay to the serial port; returns the seconds that it may now rest."""
        self.run_for(200_000)
        return 0.001 if self.mcu.core.waiting else 0

    def power_up(self, nanoseconds):
        """Run until USB has connected, hurrying through the firmware's waits; False if it fails."""
        mcu = self.mcu
        # After any other kind of reset, CircuitPython spins for a second to offer safe mode.
        mcu.vreg_and_chip_reset.record_reset_cause(HAD_PSM_RESTART)
        mcu.core.pc = FLASH_START_ADDRESS
        read_timer = mcu.timer.read_uint32

        def read_fast_timer(offset):
            if not mcu.usb_ctrl.read_uint32(MAIN_CTRL):
                self.clock.tick(BOOT_TIMER_READ_NS)
            return read_timer(offset)

        mcu.timer.read_uint32 = read_fast_timer
        self.run_for(nanoseconds, lambda: self.connected)
        del mcu.timer.read_uint32
        return self.connected

    def doze(self, nanoseconds):
        """Let time pass with the CPU asleep between interrupts, for firmware that only polls."""
        self._dozing = True
        self.run_for(nanoseconds)
        self._dozing = self.mcu.core.waiting = False

    def send(self, data):
        self._to_send += data
        self._serve_read()

    def run_for(self, nanoseconds, until=lambda: False):
        """Run until `until()`, which is asked whenever the serial port speaks, or time is up."""
        end = self.clock.nanos + nanoseconds
        self._deadline.schedule(nanoseconds)
        while not until() and self.clock.nanos < end:
            self.stopped = False
            execute_batch(self, 1)
        self._deadline.cancel()
        return bool(until())

    def _stop(self):
        self.stopped = True

    def _wake_for_pending_interrupt(self):
        # Emulator fault: WFI sleeps through an interrupt that was already pending.
        core = self.mcu.core
        if core.waiting and core.pending_interrupts & core.enabled_interrupts:
            core.waiting = not core.check_for_interrupts()
        elif self._dozing and not core.ipsr and not core.pm:
            core.waiting = True
        self._wake_check.schedule(WAKE_CHECK_NS)

    def _mend_dma(self):
        # Emulator fault: CHAN_ABORT reads as all ones, so a wait for an abort never ends.
        read = self.mcu.dma.read_uint32
        self.mcu.dma.read_uint32 = lambda offset: 0 if offset == CHAN_ABORT else read(offset)

    def _attach_usb(self):
        usb = self.mcu.usb_ctrl
        cdc = USBCDC(usb)
        control_read = usb.on_endpoint_read

        def on_connected():
            self.connected = self.stopped = True

        def on_data(data):
            self.received += data
            self.stopped = True

        # Emulator fault: an idle host sends an empty packet every 10 us, which keeps the firmware
        # from sleeping and takes time from every benchmark. A real host sends nothing.
        def on_read(endpoint, size):
            if endpoint == cdc._out_endpoint:
                self._waiting_read = endpoint, size
                self._serve_read()
            else:
                control_read(endpoint, size)

        cdc.on_device_connected, cdc.on_serial_data = on_connected, on_data
        usb.on_endpoint_read = on_read

    def _serve_read(self):
        if self._waiting_read and self._to_send:
            (endpoint, size), self._waiting_read = self._waiting_read, None
            self.mcu.usb_ctrl.endpoint_read_done(endpoint, self._to_send[:size])
            del self._to_send[:size]
